import { gunzipSync, gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { WorkerPool } from '../../src/delta/worker-pool.ts';
import { gzip } from '../../src/io/compress.ts';
import { collect, memoryContent } from '../../src/io/content.ts';
import { editedPairs } from '../support/deltas.ts';
import { seededBytes } from '../support/random.ts';

const pool = new WorkerPool({ env: {} });
afterAll(() => pool.close());

const gzipOnPool = (bytes, pieceSize) =>
  collect(
    gzip(memoryContent(bytes).read(), (job) => pool.run('deflate', job), pieceSize),
    Infinity,
    'The output',
  );

test('zlib inflates whatever we deflate', async () => {
  const property = fc.asyncProperty(
    editedPairs,
    fc.integer({ min: 5000, max: 200_000 }),
    async ({ target }, pieceSize) => {
      expect(gunzipSync(await gzipOnPool(target, pieceSize)).equals(target)).toBe(true);
    },
  );
  await fc.assert(property, { seed: 1951, numRuns: 200 });
});

test('symbols whose counts would need codes of over 15 bits still come back', async () => {
  const noise = seededBytes('skew', 4 << 20);
  const skewed = Buffer.from(
    Array.from({ length: 1 << 20 }, (_, at) => 8 * Math.clz32(noise.readUInt32LE(4 * at)) + (noise[at] & 7)),
  );
  const packed = await gzipOnPool(skewed);
  expect(gunzipSync(packed).equals(skewed)).toBe(true);
  expect(packed.length).toBeLessThan(gzipSync(skewed, { level: 9 }).length);
});

test('noise grows by less than a thousandth', async () => {
  expect((await gzipOnPool(seededBytes('noise', 1_000_000))).length).toBeLessThan(1_001_000);
});
