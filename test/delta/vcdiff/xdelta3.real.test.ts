import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { WorkerPool } from '../../../src/delta/worker-pool.ts';
import { editedPairs, makePatch } from '../../support/deltas.ts';
import { run } from '../../support/programs.ts';
import { seededBytes } from '../../support/random.ts';

const pool = new WorkerPool({ env: {} });
afterAll(() => pool.close());

async function roundTripWithXdelta(source, target) {
  const { patch, sources } = await makePatch(pool, [source], target);
  await run('xdelta3', ['-d', '-s', sources[0].path, patch.path, `${patch.path}.out`]);
  expect(readFileSync(`${patch.path}.out`).equals(target)).toBe(true);
  return patch;
}

test('xdelta3 rebuilds edited, moved and truncated inputs', async () => {
  const property = fc.asyncProperty(
    editedPairs,
    async ({ source, target }) => void (await roundTripWithXdelta(source, target)),
  );
  await fc.assert(property, { seed: 3284, numRuns: 300 });
});

test('xdelta3 with no flags rebuilds a 70 MiB layer whose halves changed places', async () => {
  const source = seededBytes('large', 70 << 20);
  const target = Buffer.concat([source.subarray(35 << 20), Buffer.from('one change'), source.subarray(0, 35 << 20)]);
  const patch = await roundTripWithXdelta(source, target);
  expect(patch.size).toBeLessThan(500);
  const headers = await run('xdelta3', ['printhdrs', patch.path]);
  expect(headers).toMatch(/header indicator:\s+none/);
  expect(headers.match(/VCD_ADLER32/g)).toHaveLength(headers.match(/window number/g).length);
});
