import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import zlib from 'node:zlib';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decompress, detectCompression } from '../../src/io/decompress.ts';
import { indexTar } from '../../src/io/tar-index.ts';
import { mutatedBytes, resealed, rightOrRefused } from '../support/mutations.ts';
import { bytesOf, chunksOf, tarBytes, withFirstHeader, XZ, XZ_TEXT } from '../support/samples.ts';
import { scratchFolder } from '../support/scratch.ts';
import { readEveryEntry, TAR_FILES, useZstdDecoder, ZSTD_CHECKSUM, zstdFrames } from './fixtures.ts';

const text = Buffer.from(XZ_TEXT);
const unpack = (bytes) => bytesOf(decompress(chunksOf(bytes), 'The sample'));

describe('tar', async () => {
  const pax = withFirstHeader(await tarBytes({ pax: '12 path=new\n10 size=3\n', ...TAR_FILES }), { type: 'x' });
  const mutated = mutatedBytes(await tarBytes(TAR_FILES), pax);
  const tars = fc.oneof(mutated, mutated.map(resealed));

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

  test('each entry of a mutated tar has the size that it declares', () => rightOrRefused(tars, 300, readEveryEntry));
});

test.each([
  ['gzip', zlib.gzipSync(text)],
  ['xz', XZ],
  ['zstd', zlib.zstdCompressSync(text, ZSTD_CHECKSUM)],
])('mutated %s gives what was compressed', (_, sample) =>
  rightOrRefused(mutatedBytes(sample), 150, async (bytes) => {
    expect((await unpack(bytes)).equals(detectCompression(bytes) === 'none' ? bytes : text)).toBe(true);
  }),
);

describe.each(['with', 'without'])("zstd %s Node's decoder", (mode) => {
  useZstdDecoder(mode);

  // Node 20's decoder checks no checksum, which is left to the digest that names the data.
  test('mutated frames give no more than their blocks can hold', () =>
    rightOrRefused(mutatedBytes(zstdFrames([text, Buffer.alloc(300)])), 150, async (bytes) => {
      expect((await unpack(bytes)).length).toBeLessThanOrEqual((bytes.length / 3) * 2 ** 17);
    }));
});
