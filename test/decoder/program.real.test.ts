// The Linux program around the codecs, on each architecture.
import { closeSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { MAX_WINDOW } from '../../src/delta/vcdiff/format.ts';
import { WorkerPool } from '../../src/delta/worker-pool.ts';
import { sha256 } from '../../src/io/hash.ts';
import { DECODER_MACHINES, decoderPath, runDecoder } from '../support/decoders.ts';
import { editedPairs, makePatch } from '../support/deltas.ts';
import { attempt } from '../support/programs.ts';
import { seededBytes } from '../support/random.ts';
import { scratchFolder } from '../support/scratch.ts';

const pool = new WorkerPool({ env: {} });
afterAll(() => pool.close());

const ONE_LINE = expect.stringMatching(/^deltaship: .*\.\n$/);
const fileOf = (bytes) => join(scratchFolder({ file: bytes }), 'file');
const untar = (bytes, digest) => attempt('tar', ['-xO', `blobs/sha256/${digest}`], { input: bytes });

async function expectOutput(machine, args, expected) {
  const { status, stderr, bytes } = await runDecoder(machine, ...args);
  expect({ status, stderr, digest: sha256(bytes) }).toEqual({ status: 0, stderr: '', digest: sha256(expected) });
}

/** A layer as the classic store keeps it, with enough files for an index of many pages. */
function splitLayer() {
  const files = {};
  const lines = [];
  const parts = [];
  for (let number = 0; number < 400; number++) {
    const name = `${number}${['', ' "<\\\n\u2028é😀'][number % 2]}`;
    const header = Buffer.concat([seededBytes(name, number % 150), Buffer.alloc(number % 97 ? number % 9 : 40_000)]);
    const content = seededBytes(number, number % 7 ? number * 11 : 0);
    if (content.length > 0) files[`diff/${name}`] = content;
    const named = number % 3 ? { name: `./${name}` } : { name_raw: Buffer.from(name).toString('base64') };
    lines.push({ type: 2, payload: header.toString('base64'), position: 2 * number });
    lines.push({ type: 1, ...named, size: content.length || undefined, payload: content.length ? 'Y3Jj' : null });
    parts.push(header, content);
  }
  const text = lines.map((line) => `${JSON.stringify(line)}\n`).join('');
  const escaped = text.replace(/[^\n -~]|</g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return { folder: scratchFolder({ ...files, 'tar-split.json.gz': gzipSync(escaped) }), tar: Buffer.concat(parts) };
}

describe.each(DECODER_MACHINES)('on %s', (machine) => {
  test.each(['vcdiff', 'native'])('%s rebuilds edited inputs from sources that are joined', async (codec) => {
    const property = fc.asyncProperty(editedPairs, async ({ source, target }) => {
      const half = source.length >> 1;
      const halves = [source.subarray(0, half), source.subarray(half)];
      const { patch, sources } = await makePatch(pool, halves, target, { codec });
      await expectOutput(machine, ['apply', patch.path, target.length, ...sources.map(({ path }) => path)], target);
    });
    await fc.assert(property, { seed: 3284, numRuns: machine === 'amd64' ? 100 : 15 });
  });

  test('a layer becomes an entry of an archive, which a wrong digest cuts short', async () => {
    for (const size of [1, 55, 56, 64, 512, 131_072, 300_001]) {
      const layer = seededBytes('layer', size);
      const { bytes } = await runDecoder(machine, 'layer', sha256(layer), '-', size, fileOf(layer));
      expect(bytes.length).toBe(512 + 512 * Math.ceil(size / 512));
      expect(sha256((await untar(bytes, sha256(layer))).bytes)).toBe(sha256(layer));
      const wrong = await runDecoder(machine, 'layer', sha256('other'), '-', size, fileOf(layer));
      expect(wrong).toMatchObject({ status: 1, stderr: ONE_LINE });
      expect(wrong.bytes.length).toSatisfy((length) => length >= 512 && length < 512 + size);
    }
  });

  test('an unpacked layer is read as its tar, in any order', async () => {
    const { folder, tar } = splitLayer();
    expect(await runDecoder(machine, 'check', sha256(tar), folder)).toMatchObject({ status: 0 });
    const pieces = Array.from({ length: 900 }, (_, index) => (index * 104_729) % tar.length);
    const target = Buffer.concat(pieces.map((start, index) => tar.subarray(start, start + 40 + index * 7)));
    const { patch } = await makePatch(pool, [tar], target);
    expect(patch.size).toBeLessThan(target.length / 50);
    await expectOutput(machine, ['apply', patch.path, target.length, folder], target);

    const refused = { status: 1, stderr: ONE_LINE };
    writeFileSync(join(folder, 'diff/2'), Buffer.alloc(22));
    expect(await runDecoder(machine, 'check', sha256(tar), folder)).toMatchObject(refused);
    rmSync(join(folder, 'diff/2'));
    expect(await runDecoder(machine, 'apply', '-', tar.length, folder)).toMatchObject(refused);
    const list = join(folder, 'tar-split.json.gz');
    writeFileSync(list, readFileSync(list).subarray(0, 9000));
    expect((await runDecoder(machine, 'check', sha256(tar), folder)).stderr).toContain('cannot be read');
  });

  test('a source is read beyond 4 GiB', async () => {
    const source = fileOf('');
    const file = openSync(source, 'w');
    writeSync(file, 'far away', 2 ** 32 + 1);
    closeSync(file);
    // One window, whose source is those eight bytes, and which copies them.
    const patch = Buffer.from('d6c3c40000 01 08 9080808001 07 08 00 000101 18 00'.replaceAll(' ', ''), 'hex');
    await expectOutput(machine, ['apply', fileOf(patch), 8, source], 'far away');
  });
});

test('a damaged VCDIFF patch gives an error or the target, and a wrong size or source an error', async () => {
  const source = seededBytes('source', 9000);
  const target = Buffer.concat([source.subarray(4000), Buffer.alloc(99, 'ab'), Buffer.alloc(99), source]);
  const { patch, sources } = await makePatch(pool, [source], target);
  const bytes = readFileSync(patch.path);
  const apply = (path, size = target.length, from = sources[0].path) => runDecoder('amd64', 'apply', path, size, from);
  const refused = { status: 1, stderr: ONE_LINE };
  for (let at = 0; at < bytes.length; at++) {
    expect(await apply(fileOf(bytes.subarray(0, at))), `cut at ${at}`).toMatchObject(refused);
    for (const mask of [1, 0x40, 0x80]) {
      const result = await apply(fileOf(bytes.map((byte, index) => (index === at ? byte ^ mask : byte))));
      if (!result.bytes.equals(target) || result.status !== 0) expect(result, `byte ${at}`).toMatchObject(refused);
    }
  }
  for (const size of [target.length - 1, target.length + 1])
    expect(await apply(patch.path, size)).toMatchObject(refused);
  for (const other of [fileOf(source.subarray(1)), fileOf(Buffer.alloc(9000)), '/absent'])
    expect(await apply(patch.path, target.length, other)).toMatchObject(refused);
  expect(await runDecoder('amd64', 'apply', patch.path, 'many')).toMatchObject({ status: 2, stderr: ONE_LINE });
});

test.each(['amd64', 'arm64', 'armv7', 'armv6'])('the %s decoder loads with pages of 64 KiB', (architecture) => {
  const elf = readFileSync(decoderPath(architecture));
  const is64 = elf[4] === 2;
  const [table, size, count] = is64 ? [32, 54, 56] : [28, 42, 44];
  const fields = is64 ? [8, 16, 40] : [4, 8, 20];
  const segments = Array.from(
    { length: elf.readUInt16LE(count) },
    (_, index) => elf.readUInt32LE(table) + index * elf.readUInt16LE(size),
  ).filter((start) => elf.readUInt32LE(start) === 1);
  expect(segments.length).toBeGreaterThan(1);
  let lastPage = -1;
  for (const start of segments) {
    const [offset, address, length] = fields.map((field) => elf.readUInt32LE(start + field));
    expect([offset % 65_536, address >> 16 > lastPage]).toEqual([address % 65_536, true]);
    lastPage = (address + length - 1) >> 16;
  }
});

// The decoder has no allocator, and a process that applies a native patch never touches the window of VCDIFF.
test.each(['amd64', 'arm64', 'armv7', 'armv6'])('the %s decoder cannot come to hold 64 MB', async (architecture) => {
  const { stdout } = await attempt('readelf', ['--segments', '--wide', decoderPath(architecture)]);
  const sizes = [...stdout.matchAll(/LOAD(?: +\S+){4} +(\S+)/g)].map(([, size]) => Number(size));
  expect(sizes.length).toBeGreaterThan(1);
  const stack = 1 << 20;
  expect(sizes.reduce((a, b) => a + b) - MAX_WINDOW + stack).toBeLessThan(64_000_000);
});
