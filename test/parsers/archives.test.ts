import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import zlib from 'node:zlib';
import * as fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { DeltashipError } from '../../src/core/errors.ts';
import { applyPatch } from '../../src/delta/vcdiff/apply.ts';
import { WorkerPool } from '../../src/delta/worker-pool.ts';
import { decompress, detectCompression } from '../../src/io/decompress.ts';
import { sha256 } from '../../src/io/hash.ts';
import { indexTar } from '../../src/io/tar-index.ts';
import { readTar } from '../../src/io/tar-reader.ts';
import { makePatch } from '../support/deltas.ts';
import { mutatedBytes, resealed, rightOrRefused } from '../support/mutations.ts';
import { seededBytes } from '../support/random.ts';
import { bytesOf, chunksOf, tarBytes, withFirstHeader, XZ, XZ_TEXT } from '../support/samples.ts';
import { scratchFolder } from '../support/scratch.ts';

const refuse = (problem) => new DeltashipError('ARTIFACT_INVALID', problem, '');
const unpack = (bytes) => bytesOf(decompress(chunksOf(bytes), 'The sample'));

describe('tar', async () => {
  const files = { a: 'one', b: { folder: true }, c: { linkTarget: 'a' }, ['n'.repeat(120)]: 'two' };
  const pax = withFirstHeader(await tarBytes({ pax: '12 path=new\n10 size=3\n', ...files }), { type: 'x' });
  const mutated = mutatedBytes(await tarBytes(files), pax);
  const tars = fc.oneof(mutated, mutated.map(resealed));

  async function readAll(tar) {
    for await (const { size, chunks } of readTar(chunksOf(tar), refuse)) {
      expect(await bytesOf(chunks)).toHaveLength(size);
    }
  }

  test('the index of a mutated tar stays within the file', () => {
    const path = join(scratchFolder(), 'tar');
    return rightOrRefused(tars, 300, (tar) => {
      writeFileSync(path, tar);
      let end = 0;
      for (const { start, offset, size } of indexTar(path).entries) {
        expect(end <= start && start < offset && size >= 0).toBe(true);
        end = offset + size;
      }
      expect(end).toBeLessThanOrEqual(tar.length);
    });
  });

  test('each entry of a mutated tar has the size that it declares', () => rightOrRefused(tars, 300, readAll));

  test('a size that is no number is refused', async () => {
    const tar = resealed((await tarBytes(files)).fill(0x81, 124, 125));
    await expect(readAll(tar)).rejects.toThrow('a size is not a number');
  });

  test('a folder that declares a size is refused', async () => {
    await expect(readAll(withFirstHeader(await tarBytes(files), { type: '5' }))).rejects.toThrow('a folder has a size');
  });
});

const text = Buffer.from(XZ_TEXT);
const checked = { params: { [zlib.constants.ZSTD_c_checksumFlag]: 1 } };

test.each([
  ['gzip', zlib.gzipSync(text)],
  ['xz', XZ],
  ['zstd', zlib.zstdCompressSync(text, checked)],
])('mutated %s gives what was compressed', (_, sample) =>
  rightOrRefused(mutatedBytes(sample), 150, async (bytes) => {
    expect((await unpack(bytes)).equals(detectCompression(bytes) === 'none' ? bytes : text)).toBe(true);
  }),
);

describe.each(['with', 'without'])("zstd %s Node's decoder", (mode) => {
  const native = Object.getOwnPropertyDescriptor(zlib, 'createZstdDecompress');
  beforeAll(() => void (mode === 'without' && delete zlib.createZstdDecompress));
  afterAll(() => void Object.defineProperty(zlib, 'createZstdDecompress', native));
  const skippable = Buffer.from('502a4d18020000000102', 'hex');
  const framesOf = (parts) => Buffer.concat(parts.flatMap((part) => [zlib.zstdCompressSync(part, checked), skippable]));

  test('reads every frame, however the input is split', async () => {
    const parts = [text, Buffer.alloc(0), Buffer.alloc(400_000), seededBytes('raw', 200_000), Buffer.from('a')];
    const frames = framesOf(parts);
    async function* split() {
      for (let at = 0; at < frames.length; at += at < 200 ? 1 : 5000)
        yield frames.subarray(at, at + (at < 200 ? 1 : 5000));
    }
    expect(sha256(await bytesOf(decompress(split(), 'The sample')))).toBe(sha256(Buffer.concat(parts)));
  });

  // Node 20's decoder checks no checksum, which is left to the digest that names the data.
  test('mutated frames give no more than their blocks can hold', () =>
    rightOrRefused(mutatedBytes(framesOf([text, Buffer.alloc(300)])), 150, async (bytes) => {
      expect((await unpack(bytes)).length).toBeLessThanOrEqual((bytes.length / 3) * 2 ** 17);
    }));
});

test('a mutated VCDIFF patch gives the target, or what its checksum shows to be something else', async () => {
  const pool = new WorkerPool({ env: {} });
  const source = seededBytes('source', 3000);
  const target = Buffer.concat([source.subarray(1000), text, Buffer.alloc(99), source.subarray(0, 500)]);
  const { patch, sources } = await makePatch(pool, [source], target).finally(() => pool.close());
  const whole = readFileSync(patch.path);
  const output = `${patch.path}.out`;
  await rightOrRefused(mutatedBytes(whole), 300, (bytes) => {
    writeFileSync(patch.path, bytes);
    const result = applyPatch({
      patch: { path: patch.path, size: bytes.length },
      sources,
      size: target.length,
      output,
    });
    expect(result.sha256).toBe(sha256(bytes.equals(whole) ? target : readFileSync(output)));
    expect(result.size).toBeLessThanOrEqual(target.length);
  });
});
