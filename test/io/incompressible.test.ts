import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { createZlibDeflater, gzip, storeIncompressible } from '../../src/io/compress.ts';
import { findIncompressibleRuns } from '../../src/io/incompressible.ts';
import { seededBytes } from '../support/random.ts';
import { bytesOf } from '../support/samples.ts';
import { inPieces } from './fixtures.ts';

const MIB = 1 << 20;
const text = (seed, size) => Buffer.from(seededBytes(seed, size / 2).toString('hex'));
const noise = seededBytes('noise', 2 * MIB);

function findRuns(parts, reach = 64 * MIB) {
  const bytes = Buffer.concat(parts);
  return findIncompressibleRuns(inPieces(bytes, 70_001), bytes.length, reach);
}

/** Each byte is near the one before it, though all values are as common. */
function walk(size) {
  const bytes = seededBytes('steps', size);
  for (let at = 1; at < size; at++) bytes[at] = bytes[at - 1] + (bytes[at] & 63);
  return bytes;
}

test('finds random bytes between others, to the page', async () => {
  expect(await findRuns([text('before', 8192), noise, Buffer.alloc(5000)])).toEqual([
    { start: 8192, end: 8192 + noise.length },
  ]);
});

test.each([
  ['a short run', [noise.subarray(0, MIB / 2), text('after', MIB)]],
  ['text', [text('all', 2 * MIB)]],
  ['bytes that follow from the one before', [walk(2 * MIB)]],
  ['random bytes that come twice', [noise, Buffer.alloc(777), noise]],
  ['a run between two copies of a file', [text('file', 100_000), noise, text('file', 100_000)]],
])('leaves %s to the compressor', async (_case, parts) => {
  expect(await findRuns(parts)).toEqual([]);
});

test('takes no notice of a repeat that is out of reach', async () => {
  expect(await findRuns([noise, noise], MIB)).toEqual([{ start: 0, end: 2 * noise.length }]);
});

test('a slow deflater gets only the pieces that can shrink', async () => {
  const size = 1 << 16;
  const [random, repeated] = [noise.subarray(0, size), Buffer.alloc(size, noise.subarray(size, size + 20_000))];
  const bytes = Buffer.concat([random, text('piece', size), repeated]);
  let calls = 0;
  const deflate = storeIncompressible((job) => {
    calls++;
    return createZlibDeflater(9)(job);
  });
  const compressed = await bytesOf(gzip(inPieces(bytes, 5000), deflate, size));
  expect(calls).toBe(2);
  expect(gunzipSync(compressed).equals(bytes)).toBe(true);
});
