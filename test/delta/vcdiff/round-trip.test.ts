import { readFileSync, writeFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { WorkerPool } from '../../../src/delta/worker-pool.ts';
import { editedPairs, makePatch } from '../../support/deltas.ts';
import { layerOf } from '../../support/images.ts';
import { seededBytes } from '../../support/random.ts';

const MIB = 1 << 20;
const pool = new WorkerPool({ env: {} });
afterAll(() => pool.close());

async function rebuildTarget({ patch, sources }, size) {
  const output = `${patch.path}.out`;
  await pool.run('applyPatch', { patch, sources, size, output });
  return readFileSync(output);
}

test('edited, moved and truncated inputs come back exactly', async () => {
  const property = fc.asyncProperty(editedPairs, async ({ source, target }) => {
    expect((await rebuildTarget(await makePatch(pool, [source], target), target.length)).equals(target)).toBe(true);
  });
  await fc.assert(property, { seed: 20261221, numRuns: 150 });
});

describe('a patch is small for', () => {
  const files = Object.fromEntries(Array.from({ length: 400 }, (_, i) => [`lib/${i}.bin`, seededBytes(i, 30_000 + i)]));
  const old = layerOf(files);

  test('files in another order, across windows', async () => {
    const shuffled = Object.entries(files).sort(([a], [b]) => Buffer.compare(seededBytes(a, 4), seededBytes(b, 4)));
    expect((await makePatch(pool, [old], layerOf(Object.fromEntries(shuffled)))).patch.size).toBeLessThan(400 * 12);
  });

  test('files that were renamed and moved', async () => {
    const renamed = Object.fromEntries(Object.values(files).map((bytes, i) => [`opt/${(i * 7) % 400}/data`, bytes]));
    expect((await makePatch(pool, [old], layerOf(renamed))).patch.size).toBeLessThan(400 * 100);
  });

  test('content from several sources', async () => {
    const [a, b] = [seededBytes('a', MIB), seededBytes('b', MIB)];
    expect((await makePatch(pool, [a, b], Buffer.concat([b, a]))).patch.size).toBeLessThan(100);
  });

  test('a table in which every entry changed a little', async () => {
    const source = seededBytes('table', MIB);
    const target = Buffer.from(source);
    for (let at = 100; at < MIB; at += 12) target[at] ^= 1;
    expect((await makePatch(pool, [source], target)).patch.size).toBeLessThan(0.6 * MIB);
  });

  test('zeros, and new content that repeats', async () => {
    const fresh = seededBytes('fresh', 100_001);
    const target = Buffer.concat([Buffer.alloc(20 * MIB), fresh, fresh, fresh]);
    expect((await makePatch(pool, [seededBytes('other', 1000)], target)).patch.size).toBeLessThan(101_000);
  });
});

test('the patch does not depend on the number of threads', async () => {
  const source = seededBytes('threads', 30 * MIB);
  const target = Buffer.concat([source.subarray(11 * MIB), seededBytes('new', 5000), source.subarray(0, 9 * MIB)]);
  for (let at = 0; at < target.length; at += 9973) target[at] ^= 0x55;
  const patches = [];
  for (const threads of ['1', '3']) {
    const own = new WorkerPool({ env: { DELTASHIP_THREADS: threads } });
    patches.push(readFileSync((await makePatch(own, [source], target)).patch.path));
    await own.close();
  }
  expect(patches[0].equals(patches[1])).toBe(true);
});

test('a patch that does not give the digest is refused', async () => {
  const bytes = seededBytes('digest', 5000);
  await expect(makePatch(pool, [bytes], bytes, { sha256: '0'.repeat(64) })).rejects.toMatchObject({
    code: 'DELTA_INVALID',
  });
});

test('a damaged patch gives a coded error, or still the right bytes', async () => {
  const source = seededBytes('damage', 3000);
  const target = Buffer.concat([source.subarray(1000), Buffer.alloc(500, 7), Buffer.from('new'), source]);
  const made = await makePatch(pool, [source], target);
  const good = readFileSync(made.patch.path);
  let refused = 0;
  for (let at = 0; at < good.length; at++) {
    writeFileSync(made.patch.path, Buffer.from(good).fill(good[at] ^ 0x81, at, at + 1));
    const result = await rebuildTarget(made, target.length).catch((error) => error);
    if (result instanceof Error) refused++;
    expect(result instanceof Error ? result.code : result.equals(target)).toBeOneOf(['DELTA_INVALID', true]);
  }
  expect(refused).toBeGreaterThan(good.length / 2);
});
