import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect } from 'vitest';
import { encodePatch, indexLayer } from '../../src/delta/encode.ts';
import { sha256 } from '../../src/io/hash.ts';
import { layerOf } from './images.ts';
import { seededBytes } from './random.ts';
import { scratchFolder } from './scratch.ts';

/** Encodes `target` from `sources`, and gives the files. */
export async function makePatch(pool, sources, target, { codec = 'vcdiff', ...overrides } = {}) {
  const folder = scratchFolder({ target, ...sources });
  const file = (name, bytes) => ({ path: join(folder, String(name)), size: bytes.length });
  const files = sources.map((bytes, index) => file(index, bytes));
  let paths = 0;
  const request = {
    target: await indexLayer(file('target', target), pool),
    sources: await Promise.all(files.map((each) => indexLayer(each, pool))),
    sha256: sha256(target),
    compression: 'gzip',
    scratch: { newPath: () => join(folder, `scratch-${paths++}`) },
  };
  const { path, size, check } = await encodePatch(codec, { ...request, ...overrides }, pool);
  await check();
  return { patch: { path, size }, sources: files };
}

const KINDS = {
  random: seededBytes,
  zeros: (_seed, length) => Buffer.alloc(length),
  periodic: (seed, length) => Buffer.alloc(length, seededBytes(seed, 1 + (seed % 40))),
  fewSymbols: (seed, length) => Buffer.from(seededBytes(seed, length).map((byte) => 97 + (byte & 3))),
};

const piece = fc
  .tuple(fc.constantFrom(...Object.values(KINDS)), fc.nat(50), fc.oneof(fc.nat(40), fc.nat(60_000)))
  .map(([make, seed, length]) => make(seed, length));

const EDITS = {
  insert: (bytes, from, _to, extra) => Buffer.concat([bytes.subarray(0, from), extra, bytes.subarray(from)]),
  remove: (bytes, from, to) => Buffer.concat([bytes.subarray(0, from), bytes.subarray(to)]),
  move: (bytes, from, to) => Buffer.concat([bytes.subarray(from, to), bytes.subarray(0, from), bytes.subarray(to)]),
  repeat: (bytes, from, to) => Buffer.concat([bytes, bytes.subarray(from, to)]),
  truncate: (bytes, _from, to) => bytes.subarray(0, to),
  speckle: (bytes, from, to, extra) =>
    bytes.map((byte, at) => (at >= from && at < to && at % (5 + (extra.length % 30)) === 0 ? ~byte : byte)),
};

const edit = fc
  .tuple(fc.constantFrom(...Object.values(EDITS)), fc.nat(1000), fc.nat(1000), piece)
  .map(([apply, a, b, extra]) => (bytes) => {
    const [from, to] = [Math.min(a, b), Math.max(a, b)].map((share) => Math.floor((bytes.length * share) / 1000));
    return apply(bytes, from, to, extra);
  });

/** A source and what some edits make of it: plain bytes, a tar of edited files, or a tar that was edited as bytes. */
export const editedPairs = fc
  .tuple(fc.array(piece, { maxLength: 8 }), fc.array(edit, { maxLength: 6 }), fc.constantFrom('plain', 'files', 'tar'))
  .map(([pieces, edits, shape]) => {
    const tar = (contents) => layerOf(Object.fromEntries(contents.map((bytes, index) => [`file-${index}`, bytes])));
    const source = shape === 'plain' ? Buffer.concat(pieces) : tar(pieces);
    if (shape === 'files')
      return { source, target: tar(pieces.map((bytes, index) => edits[index]?.(bytes) ?? bytes).reverse()) };
    return { source, target: edits.reduce((bytes, apply) => apply(bytes), source) };
  });

/** Makes a native patch, applies the whole of it, and gives it if the target came back. */
export async function provenNativePatch(pool, sources, target) {
  const made = await makePatch(pool, sources, target, { codec: 'native' });
  expect(await pool.run('applyPatch', { ...made, size: target.length })).toEqual({
    sha256: sha256(target),
    size: target.length,
  });
  return { ...made, size: made.patch.size };
}
