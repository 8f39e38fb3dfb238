// Real compilers and compressors make the inputs, and each architecture's decoder rebuilds the same patches.
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { WorkerPool } from '../../../src/delta/worker-pool.ts';
import { sha256 } from '../../../src/io/hash.ts';
import { DECODER_MACHINES, runDecoder } from '../../support/decoders.ts';
import { pngOf, prose, withEarlyEdit } from '../../support/deflated.ts';
import { provenNativePatch } from '../../support/deltas.ts';
import { layerOf } from '../../support/images.ts';
import { attempt } from '../../support/programs.ts';
import { seededBytes } from '../../support/random.ts';
import { buildProgramTwice, INSTRUCTION_SETS } from '../../support/rebuilt-programs.ts';

const pool = new WorkerPool({ env: {} });
afterAll(() => pool.close());

async function measureOnAllMachines(old, changed) {
  const target = layerOf(changed);
  const { patch, sources } = await provenNativePatch(pool, [layerOf(old)], target);
  for (const machine of DECODER_MACHINES) {
    const { status, bytes } = await runDecoder(machine, 'apply', patch.path, target.length, sources[0].path);
    expect({ machine, status, digest: sha256(bytes) }).toEqual({ machine, status: 0, digest: sha256(target) });
  }
  return patch.size;
}

test.each(Object.entries(INSTRUCTION_SETS))('moved addresses cost next to nothing in %s', async (_name, flags) => {
  const [old, changed] = await buildProgramTwice(flags, 1500);
  const size = await measureOnAllMachines({ program: old }, { program: changed });
  // Without its first byte the same program is not known for one.
  const unknown = await measureOnAllMachines({ program: old.subarray(1) }, { program: changed.subarray(1) });
  expect(size).toBeLessThan(unknown / 4);
});

test('a program inside a gzip file has its addresses guessed too', async () => {
  const [old, changed] = await buildProgramTwice(INSTRUCTION_SETS.ARM, 1500);
  const plain = await measureOnAllMachines({ program: old }, { program: changed });
  const packed = await measureOnAllMachines({ program: gzipSync(old) }, { program: gzipSync(changed) });
  expect(packed).toBeLessThan(plain + gzipSync(changed).length / 20);
});

test('a program that is new, or whose headers are damaged, comes back', async () => {
  const [old, changed] = await buildProgramTwice(INSTRUCTION_SETS['x86-64'], 200);
  expect(await measureOnAllMachines({ other: 'text' }, { program: changed })).toBeLessThan(gzipSync(changed).length);
  for (let seed = 0; seed < 150; seed++) {
    const damage = (bytes, side) => {
      const [low, high, value] = seededBytes(`${seed} ${side}`, 3);
      const at = (low + 256 * high) % 1400;
      return Buffer.from(bytes).fill(
        seed % 3 ? value : 255,
        at < 700 ? at : bytes.length - at + 696,
        at < 700 ? at + 4 : bytes.length - at + 700,
      );
    };
    await provenNativePatch(pool, [damage(old, 'old')], damage(changed, 'new'));
  }
});

const python = (level) => [
  'python3',
  '-c',
  `import sys, zlib; sys.stdout.buffer.write(zlib.compress(sys.stdin.buffer.read(), ${level}))`,
];

test.each([
  ...[1, 6, 9].map((level) => [`gzip -${level}`, ['gzip', `-${level}`]]),
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((level) => [`zlib at level ${level}`, python(level)]),
])('the choices of %s are predicted, so a recipe costs a few bytes', async (_name, [command, ...args]) => {
  const pack = async (input) => (await attempt(command, args, { input })).bytes;
  const text = Buffer.concat([prose('text', 300_000), seededBytes('noise', 40_000), Buffer.alloc(3000)]);
  const size = await measureOnAllMachines({ file: await pack(text) }, { file: await pack(withEarlyEdit(text)) });
  expect(size).toBeLessThan(200);
});

test('stored bytes, noise, new text and a PNG file are rebuilt on each architecture', async () => {
  const text = prose('text', 50_000);
  const weights = seededBytes('weights', 50_000).map((byte, at) => (at % 4 === 3 ? byte & 3 : byte));
  const changed = {
    picture: pngOf(Buffer.from(text).fill(0, 9, 99), 4096),
    noise: seededBytes(1, 50_000),
    weights,
    text,
  };
  expect(await measureOnAllMachines({ picture: pngOf(text, 4096) }, changed)).toBeLessThan(115_000);
});
