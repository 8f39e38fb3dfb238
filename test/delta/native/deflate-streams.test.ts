import { constants, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { WorkerPool } from '../../../src/delta/worker-pool.ts';
import { createZlibDeflater, gzip } from '../../../src/io/compress.ts';
import { pngOf, prose, withEarlyEdit, zipOf } from '../../support/deflated.ts';
import { provenNativePatch } from '../../support/deltas.ts';
import { layerOf } from '../../support/images.ts';
import { seededBytes } from '../../support/random.ts';

const pool = new WorkerPool({ env: {} });
afterAll(() => pool.close());

const text = prose('text', 200_000);
const measure = async (old, changed) => (await provenNativePatch(pool, [layerOf(old)], layerOf(changed))).size;

async function gzipWith(deflater, bytes) {
  return Buffer.concat(await Array.fromAsync(gzip([bytes], deflater, 30_000)));
}

test.each([
  ...[1, 4, 6, 9].map((level) => [`gzip at level ${level}`, (bytes) => gzipSync(bytes, { level })]),
  ['gzip with fixed codes', (bytes) => gzipSync(bytes, { strategy: constants.Z_FIXED })],
  ['gzip that was flushed often', (bytes) => gzipWith(createZlibDeflater(6), bytes)],
  [
    'several gzip members',
    (bytes) => Buffer.concat([gzipSync(bytes.subarray(0, -99_000)), gzipSync(bytes.subarray(-99_000))]),
  ],
  ['gzip of a compressor unlike zlib', (bytes) => gzipWith((piece) => pool.run('deflate', piece), bytes)],
  ['a zlib stream inside a file', (bytes) => Buffer.concat([seededBytes('head', 70_001), deflateSync(bytes), text])],
  ['a zip archive', (bytes) => zipOf({ first: prose('first', 9000), edited: bytes, last: prose('last', 9000) })],
  ['a jar inside a jar', (bytes) => zipOf({ 'lib/inner.jar': zipOf({ 'A.class': bytes }) })],
])('an edit inside %s costs a small share of the file', async (name, pack) => {
  const [old, changed] = [await pack(text), await pack(withEarlyEdit(text))];
  // Another compressor's choices differ wherever its blocks begin elsewhere.
  const share = name.includes('unlike') ? 0.2 : 0.03;
  expect(await measure({ file: old }, { file: changed })).toBeLessThan(share * gzipSync(text).length);
});

test.each([1 << 20, 8192, 1000])(
  'an edit inside a PNG file with chunks of %i bytes costs little',
  async (chunkBytes) => {
    const changed = pngOf(Buffer.from(text).fill(7, 300, 320), chunkBytes);
    expect(await measure({ 'a.png': pngOf(text, chunkBytes) }, { 'a.png': changed })).toBeLessThan(changed.length / 50);
  },
);

test('an archive is followed through a new version in its name and in those of its entries', async () => {
  const wheel = (version, bytes) => ({
    [`shop-${version}.whl`]: zipOf({ [`shop-${version}.dist-info/RECORD`]: bytes }),
  });
  expect(await measure(wheel('1.9', text), wheel('1.10', withEarlyEdit(text)))).toBeLessThan(1500);
});

test('a file is followed to a name that has nothing of its old one', async () => {
  const other = gzipSync(prose('other', 20_000));
  const old = { 'index-BxY3k9aZ.js.gz': gzipSync(text), 'about-Qq_7LmZw.js.gz': other };
  const changed = { 'index-Zt-w0PqK.js.gz': gzipSync(withEarlyEdit(text)), 'about-Hh2xWyTn.js.gz': other };
  expect(await measure(old, changed)).toBeLessThan(1500);
});

test("a project's file is looked into, though it is in no tar", async () => {
  expect((await provenNativePatch(pool, [gzipSync(text)], gzipSync(withEarlyEdit(text)))).size).toBeLessThan(1500);
});

test('streams that together exceed the memory of one part are all looked into', async () => {
  const long = (index) => Buffer.alloc(3 << 20, prose(index, 40_000));
  const files = (edit) =>
    Object.fromEntries([1, 2, 3, 4, 5].map((index) => [`${index}.gz`, gzipSync(edit(long(index)), { level: 1 })]));
  const changed = files(withEarlyEdit);
  expect(
    await measure(
      files((bytes) => bytes),
      changed,
    ),
  ).toBeLessThan(changed['1.gz'].length / 4);
});

test('a stream that is too large to expand still comes back', async () => {
  const large = Buffer.alloc(13 << 20, prose('large', 9000));
  const changed = gzipSync(withEarlyEdit(large));
  expect(await measure({ file: gzipSync(large) }, { file: changed })).toBeLessThan(changed.length + 500);
});

test('any settings of zlib, and any damage to its streams, come back exactly', async () => {
  const settings = fc.record({
    level: fc.nat(9),
    strategy: fc.nat(4),
    memLevel: fc.integer({ min: 1, max: 9 }),
    windowBits: fc.integer({ min: 9, max: 15 }),
  });
  const damage = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })), { maxLength: 2 });
  const property = fc.asyncProperty(
    settings,
    settings,
    damage,
    fc.nat(40_000),
    async (before, after, flips, length) => {
      const plain = Buffer.concat([
        text.subarray(0, length),
        seededBytes(length, length % 3000),
        Buffer.alloc(length % 999),
      ]);
      const pack = (bytes, options) =>
        Buffer.concat([gzipSync('').subarray(0, 10), deflateRawSync(bytes, options), Buffer.alloc(length % 40)]);
      const changed = pack(withEarlyEdit(plain), after);
      for (const [at, mask] of flips) changed[at % changed.length] ^= mask;
      await provenNativePatch(pool, [pack(plain, before)], changed);
    },
  );
  await fc.assert(property, { seed: 1951, numRuns: 200 });
});
