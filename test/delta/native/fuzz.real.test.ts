// Fuzzes the decoder with libFuzzer and sanitizers: for a fixed number of runs, or for FUZZ_SECONDS.
import { globSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { WorkerPool } from '../../../src/delta/worker-pool.ts';
import { pngOf, prose, withEarlyEdit, zipOf } from '../../support/deflated.ts';
import { makePatch } from '../../support/deltas.ts';
import { layerOf } from '../../support/images.ts';
import { attempt, run } from '../../support/programs.ts';
import { seededBytes } from '../../support/random.ts';
import { buildProgramTwice, INSTRUCTION_SETS } from '../../support/rebuilt-programs.ts';
import { scratchFolder } from '../../support/scratch.ts';

const [NATIVE, PLAIN_NUMBERS, VCDIFF, EXPAND, PACK, UNWIND_TABLE] = [0, 1, 2, 3, 4, 5];
const pool = new WorkerPool({ env: {} });
afterAll(() => pool.close());

async function buildFuzzer() {
  const folder = scratchFolder({});
  const flags = [
    '-O1',
    '-g',
    '-fwrapv',
    '-fsanitize=fuzzer,address,undefined',
    '-fno-sanitize-recover=all',
    '-fno-sanitize-coverage=trace-cmp',
  ];
  const [numbers, object, fuzzer] = ['device/decoder/native/flags.c', join(folder, 'flags.o'), join(folder, 'fuzzer')];
  await run('clang-14', [
    ...flags,
    '-Dcode_number=modelled_number',
    '-Dcode_signed=modelled_signed',
    '-c',
    numbers,
    '-o',
    object,
  ]);
  const sources = globSync('device/decoder/{deflate,native,vcdiff}/*.c').filter((path) => path !== numbers);
  await run('clang-14', [...flags, ...sources.sort(), object, 'test/delta/native/fuzzer.c', '-o', fuzzer]);
  return fuzzer;
}

function toInput(mode, targetSize, source, patch = Buffer.alloc(0)) {
  const head = Buffer.alloc(7, mode);
  head.writeUIntLE(targetSize, 1, 3);
  head.writeUIntLE(source.length, 4, 3);
  return Buffer.concat([head, source, patch]);
}

async function makeSeeds() {
  const text = prose('text', 2500);
  const weights = seededBytes('weights', 1500).map((byte) => byte & 63);
  const programs = await Promise.all(Object.values(INSTRUCTION_SETS).map((flags) => buildProgramTwice(flags, 70)));
  const pairs = [
    ...programs,
    ...[gzipSync, (bytes) => zipOf({ a: bytes, b: text }), (bytes) => pngOf(bytes, 300)].map((pack) => [
      pack(text),
      pack(Buffer.from(text).fill(9, 50, 60)),
    ]),
    [
      layerOf({ a: text, b: text }),
      layerOf({ a: withEarlyEdit(text), weights, zeros: Buffer.alloc(3000), noise: seededBytes(1, 2500) }),
    ],
  ];
  const seeds = [];
  for (const [source, target] of pairs) {
    for (const [mode, codec] of [
      [NATIVE, 'native'],
      [VCDIFF, 'vcdiff'],
    ]) {
      const { patch } = await makePatch(pool, [source], target, { codec });
      seeds.push(toInput(mode, target.length, source, readFileSync(patch.path)));
    }
  }
  // A part of 900 bytes with no streams, one program of a machine, and two stretches.
  const executable = [0, 0, 0x80, 0x20, 0, 0x80, 0x08, 1, 0, 0];
  const lists = (machine) => [
    0x84,
    7,
    0,
    0,
    1,
    0,
    0x84,
    7,
    0,
    machine,
    0,
    ...executable,
    ...Array(5).fill(0),
    1,
    0,
    0,
    2,
    3,
    0,
    8,
    0xff,
    3,
    9,
    0,
    5,
    0xff,
    1,
  ];
  const anyPart = Buffer.concat([Buffer.from('DSNP\x01\x00\xe8\x07', 'latin1'), seededBytes('part', 1000)]);
  for (const [index, [old]] of programs.entries())
    seeds.push(
      toInput(
        PLAIN_NUMBERS,
        900,
        Buffer.concat([Buffer.from(lists(Math.max(index, 1))), old.subarray(0, 4000)]),
        anyPart,
      ),
    );
  for (const level of [0, 1, 6]) seeds.push(toInput(EXPAND, 6, deflateRawSync(text, { level })));
  for (const type of [0, 1, 2]) seeds.push(toInput(PACK, 0, text, Buffer.of(6, 0, 1 + 2 * type, 0, 0, 0)));
  // A match that is kept for the next token must not outlast a stored block, after which it would run over the end.
  const blocks = [2, 15, 0, 0, 6, 0, 2, 2, 0, 1, 0xff, 0x7f, 0];
  seeds.push(toInput(PACK, 0, Buffer.from('_abc.bcdefgh,abcdefgh'), Buffer.of(6, 0, ...blocks, 0)));
  const table = Uint32Array.of(0, 24, 2, 0, 0, 0, 0, 8, 4, 99, 8, 4, 9);
  return [...seeds, toInput(UNWIND_TABLE, 0, Buffer.from(table.buffer))];
}

test('no input makes the decoder crash, hang, or read or write out of bounds', async () => {
  const [fuzzer, seeds] = await Promise.all([buildFuzzer(), makeSeeds()]);
  const corpus = scratchFolder({ ...seeds });
  const seconds = process.env.FUZZ_SECONDS;
  const length = seconds ? [`-max_total_time=${seconds}`] : ['-runs=2500', '-seed=1'];
  // The input of a finding is kept there.
  mkdirSync('.work', { recursive: true });
  const limits = ['-max_len=40000', '-timeout=300', '-rss_limit_mb=1024', '-artifact_prefix=.work/fuzz-'];
  const { status, stderr } = await attempt(fuzzer, [...length, ...limits, corpus]);
  const [summary, edges] = /DONE +cov: (\d+).*/.exec(stderr) ?? [];
  if (seconds) console.log(summary, /Done \d+ runs.*/.exec(stderr)?.[0]);
  expect(status, stderr.slice(-5000)).toBe(0);
  // Seeds that no longer got past the first checks would reach far less.
  expect(Number(edges)).toBeGreaterThan(1000);
});
