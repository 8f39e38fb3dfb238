import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { compress } from '../../src/io/compress.ts';
import { memoryContent } from '../../src/io/content.ts';
import { decompress } from '../../src/io/decompress.ts';
import { programLayer, runnableImage } from '../support/application.ts';
import { deviceWithModules, expectInstall } from '../support/installer.ts';
import { ownApplication } from '../support/own-module.ts';
import { seededBytes } from '../support/random.ts';
import { bytesOf, chunksOf } from '../support/samples.ts';

const text = (seed, size) => Buffer.from(seededBytes(seed, size / 2).toString('hex'));
const filter = (program, flags, input) => execFileSync(program, flags, { input, maxBuffer: 1 << 26 });
const plainXz = (bytes) =>
  filter('xz', ['-T2', '--check=crc32', '--block-size=96MiB', `--lzma2=preset=9,dict=${bytes.length},pb=0`], bytes);

const MIXED = [text('a', 30_002), seededBytes('b', 1_200_001), Buffer.alloc(9000), seededBytes('c', 1_100_000)];
const INPUTS = [
  ['only random bytes', seededBytes('long', 9 << 20)],
  ['random bytes among others', Buffer.concat([...MIXED, text('d', 1_500_000)])],
  ['random bytes at the end', Buffer.concat(MIXED)],
];

test.each(['xz', 'zstd'].flatMap((program) => INPUTS.map((input) => [program, ...input])))(
  'both %s and we read a stream of %s',
  async (program, _case, bytes) => {
    const compressed = await bytesOf(compress(memoryContent(bytes), program));
    expect(filter(program, ['-d'], compressed).equals(bytes)).toBe(true);
    expect((await bytesOf(decompress(chunksOf(compressed), 'The stream'))).equals(bytes)).toBe(true);
  },
);

test('stored runs make an xz stream no larger', async () => {
  const bytes = Buffer.concat(MIXED);
  const [ours, plain] = [await bytesOf(compress(memoryContent(bytes), 'xz')), plainXz(bytes)];
  expect(ours.equals(plain)).toBe(false);
  expect(ours.length).toBeLessThanOrEqual(plain.length);
});

test('with no run to store, the bytes are those of the xz program', async () => {
  const bytes = Buffer.concat([text('a', 1_000_000), seededBytes('short', 500_000)]);
  expect((await bytesOf(compress(memoryContent(bytes), 'xz'))).equals(plainXz(bytes))).toBe(true);
});

test('the Mender client reads xz in which a layer that does not compress is stored', async () => {
  const images = { web: runnableImage([programLayer('random', 0, 9_000_000), programLayer('web')]) };
  const { full } = await ownApplication('--compression', 'xz').release('1.0.0', images);
  await expectInstall(await deviceWithModules(), full, images);
});
