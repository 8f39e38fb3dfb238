import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { applyPatch } from '../../../src/delta/apply.ts';
import { WorkerPool } from '../../../src/delta/worker-pool.ts';
import { sha256 } from '../../../src/io/hash.ts';
import { prose, withEarlyEdit } from '../../support/deflated.ts';
import { provenNativePatch } from '../../support/deltas.ts';
import { layerOf } from '../../support/images.ts';

const pool = new WorkerPool({ env: {} });
afterAll(() => pool.close());

const text = prose('text', 5000);
const source = layerOf({ 'a.gz': gzipSync(text), b: text });
const target = layerOf({ 'a.gz': gzipSync(withEarlyEdit(text)), b: withEarlyEdit(text), c: prose('new', 100) });
const REFUSED = expect.objectContaining({ code: 'DELTA_INVALID' });

test('a patch that is cut, lengthened or changed in any byte is refused, and the next one still works', async () => {
  const { patch, sources } = await provenNativePatch(pool, [source], target);
  const bytes = readFileSync(patch.path);
  const apply = (mutated) => () => {
    writeFileSync(patch.path, mutated);
    return applyPatch({ patch: { path: patch.path, size: mutated.length }, sources, size: target.length });
  };
  for (let at = 0; at < bytes.length; at++) {
    expect(apply(bytes.subarray(0, at)), `cut at ${at}`).toThrow(REFUSED);
    expect(apply(bytes.map((byte, index) => (index === at ? byte ^ (1 << (at % 8)) : byte))), `byte ${at}`).toThrow(
      REFUSED,
    );
  }
  expect(apply(Buffer.concat([bytes, Buffer.of(0)]))).toThrow(REFUSED);
  expect(apply(Buffer.from(bytes).fill(2, 4, 5))).toThrow(/its version is not known/);
  expect(apply(bytes)().sha256).toBe(sha256(target));
});

test('a wrong size of the target, or a source that is too short, is refused', async () => {
  const { patch, sources } = await provenNativePatch(pool, [source], target);
  expect(() => applyPatch({ patch, sources, size: target.length - 1 })).toThrow(/more bytes/);
  expect(() => applyPatch({ patch, sources, size: target.length + 1 })).toThrow(/fewer bytes/);
  expect(() => applyPatch({ patch, sources: [{ ...sources[0], size: 600 }], size: target.length })).toThrow(REFUSED);
});

test('many parts that give nothing are refused for the work that they ask', async () => {
  const { patch, sources } = await provenNativePatch(pool, [source], Buffer.of(1));
  const bytes = readFileSync(patch.path);
  const repeated = Buffer.concat([bytes, ...Array(999).fill(bytes.subarray(6))]);
  writeFileSync(patch.path, repeated);
  expect(() => applyPatch({ patch: { ...patch, size: repeated.length }, sources, size: 1000 })).toThrow(/more work/);
});
