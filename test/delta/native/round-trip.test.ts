import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { WorkerPool } from '../../../src/delta/worker-pool.ts';
import { sha256 } from '../../../src/io/hash.ts';
import { prose, withEarlyEdit, zipOf } from '../../support/deflated.ts';
import { editedPairs, makePatch, provenNativePatch } from '../../support/deltas.ts';
import { layerOf } from '../../support/images.ts';
import { seededBytes } from '../../support/random.ts';

const MIB = 1 << 20;
const pool = new WorkerPool({ env: {} });
afterAll(() => pool.close());

const measure = async (source, target) => (await provenNativePatch(pool, [source], target)).size;

/** Reads the lengths of a patch's stored bytes and of its parts. */
function listSections(path) {
  const bytes = readFileSync(path);
  const lengths = [];
  for (let at = 5; at < bytes.length; at += lengths.at(-1)) {
    lengths.push(0);
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      byte = bytes[at++];
      lengths[lengths.length - 1] += (byte & 127) * scale;
    }
  }
  return { stored: lengths[0], parts: lengths.slice(1) };
}

test('edited, moved and truncated inputs come back exactly', async () => {
  const property = fc.asyncProperty(editedPairs, async ({ source, target }) => {
    await provenNativePatch(pool, [source], target);
  });
  await fc.assert(property, { seed: 20261224, numRuns: 150 });
});

test.each([
  ['an empty target', Buffer.from('old'), Buffer.alloc(0)],
  ['an empty source', Buffer.alloc(0), prose('new', 5000)],
  ['one byte', Buffer.of(1), Buffer.of(2)],
])('%s comes back', async (_name, source, target) => {
  expect(await measure(source, target)).toBeLessThan(target.length + 30);
});

describe('a patch is small for', () => {
  test('a table in which every entry grew by the same number', async () => {
    const source = seededBytes('table', MIB);
    const target = Buffer.from(source);
    for (let at = 0; at + 4 <= MIB; at += 12) target.writeUInt32LE((source.readUInt32LE(at) + 0x130) >>> 0, at);
    expect(await measure(source, target)).toBeLessThan(3000);
  });

  test('files that only have another time, and so another checksum', async () => {
    const source = layerOf(
      Object.fromEntries(Array.from({ length: 3000 }, (_, i) => [`${i}.js`, seededBytes(i, 1 + (i % 512))])),
    );
    const target = Buffer.from(source);
    for (let at = 0; at < 3000 * 1024; at += 1024) {
      target.write('15123456701', at + 136);
      const sum = target
        .fill(' ', at + 148, at + 156)
        .subarray(at, at + 512)
        .reduce((a, b) => a + b);
      target.write(`${sum.toString(8).padStart(6, '0')}\0 `, at + 148);
    }
    // That is under three bits for each file.
    expect(await measure(source, target)).toBeLessThan(1100);
  });

  test.each([
    ['noise', seededBytes('new', MIB), 1.01],
    ['text', prose('new', MIB), 1.02],
  ])('new %s that the target has twice, far apart', async (_name, bytes, limit) => {
    const filler = seededBytes('filler', 9 * MIB);
    const { patch } = await provenNativePatch(pool, [filler], layerOf({ a: bytes, filler, b: bytes }));
    expect(listSections(patch.path).stored).toBeGreaterThan(0.9 * MIB);
    expect(patch.size).toBeLessThan(limit * MIB);
  });

  test('a small new file that the target has very many times', async () => {
    const file = prose('header', 9000);
    const copies = Array.from({ length: 600 }, (_, index) => [file, seededBytes(index, 40)]);
    const { patch } = await provenNativePatch(pool, [Buffer.from('old')], Buffer.concat(copies.flat()));
    expect(listSections(patch.path).stored).toBe(0);
    expect(patch.size).toBeLessThan(600 * 50 + 4 * file.length);
  });

  test('numbers of which only the highest byte can be guessed', async () => {
    const weights = seededBytes('weights', MIB).map((byte, at) => (at % 4 === 3 ? 0x3c + (byte & 3) : byte));
    expect(await measure(Buffer.alloc(9), weights)).toBeLessThan((26.2 / 32) * MIB);
  });

  test('a long run of zeros', async () => {
    expect(await measure(Buffer.from('old'), Buffer.alloc(20 * MIB))).toBeLessThan(300);
  });
});

test('new bytes that do not compress are stored, and not modelled', async () => {
  const { patch } = await provenNativePatch(pool, [prose('old', MIB)], seededBytes('new', 5 * MIB));
  expect(listSections(patch.path).stored).toBe(5 * MIB);
  expect(patch.size).toBeLessThan(5 * MIB + 100);
});

test('a patch of several parts is the same for any number of threads, whatever they did before', async () => {
  const text = (name) => prose(name, 150_000);
  const archive = (edit) => zipOf(Object.fromEntries(['a', 'b', 'c'].map((name) => [name, edit(text(name))])));
  const source = layerOf({ 'a.zip': archive((bytes) => bytes), kept: seededBytes('kept', 3 * MIB) });
  const target = layerOf({
    'a.zip': archive(withEarlyEdit),
    new: prose('new', 3 * MIB),
    kept: seededBytes('kept', 3 * MIB),
  });
  const { patch } = await provenNativePatch(pool, [source], target);
  expect(listSections(patch.path).parts.length).toBeGreaterThan(1);
  for (const threads of ['1', '5']) {
    const other = new WorkerPool({ env: { DELTASHIP_THREADS: threads } });
    const made = await makePatch(other, [source], target, { codec: 'native' }).finally(() => other.close());
    expect(sha256(readFileSync(made.patch.path))).toBe(sha256(readFileSync(patch.path)));
  }
});

test('the check fails if the target is not the one of the digest', async () => {
  const made = makePatch(pool, [prose('old', 999)], prose('new', 999), { codec: 'native', sha256: sha256('other') });
  await expect(made).rejects.toMatchObject({ code: 'DELTA_INVALID' });
});

test("a part's check fails if the decoder gives other bytes, or too few", async () => {
  const [source, target] = [prose('old', 9000), withEarlyEdit(prose('old', 9000))];
  const { patch, sources } = await provenNativePatch(pool, [source], target);
  const [right, wrong] = (await makePatch(pool, [target, Buffer.from(target).fill(0, 77, 78)], target)).sources;
  const check = (file, end) => pool.run('checkPart', { patch, sources, offset: 6, target: file, start: 0, end });
  expect(await check(right, target.length)).toBeLessThan(1);
  await expect(check(wrong, target.length)).rejects.toMatchObject({ code: 'DELTA_INVALID' });
  await expect(check(right, target.length + 1)).rejects.toMatchObject({ code: 'DELTA_INVALID' });
});

test("a patch's bytes are charged to the ranges that cost them", async () => {
  const kept = seededBytes('kept', MIB);
  const pieces = [kept, prose('new', 100_000), kept, seededBytes('new', 50_000)];
  const target = Buffer.concat(pieces);
  const { patch, sources } = await provenNativePatch(pool, [kept], target);
  const ends = Float64Array.of(MIB, MIB + 100_000, 2 * MIB + 100_000, target.length);
  const [first, text, second, noise] = await pool.run('measurePatchCosts', {
    patch,
    sources,
    size: target.length,
    ends,
  });
  expect(first + second).toBeLessThan(1500);
  expect(Math.abs(noise - 50_000)).toBeLessThan(1000);
  expect(Math.abs(text - (patch.size - 50_000))).toBeLessThan(1500);
});
