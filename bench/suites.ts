import { createCipheriv } from 'node:crypto';
import { formatBytes } from '../src/core/wording.ts';
import { type Content, memoryContent } from '../src/io/content.ts';
import { createTar } from '../src/io/tar-writer.ts';
import { type Measurement, medianOf, peer, peerBytes } from './measure.ts';
import { enlargedPair, generatedPair, imagePair } from './pairs.ts';
import { withShipper } from './shipper.ts';

export interface Settings {
  pairs: string[];
  runs: number;
}

/** Each yields a heading row, and then its rows as they are measured. */
export type Suite = (settings: Settings) => AsyncIterable<string[]>;

export const ratio = (ours: number, theirs: number): string => (ours / theirs).toFixed(2);
export const seconds = (cost: { seconds: number }): string => `${cost.seconds.toFixed(2)} s`;
export const count = (bytes: number): string => bytes.toLocaleString('en-US');

function versus(ours: Measurement, theirs: Measurement): string[] {
  return [
    ...[count(ours.bytes), count(theirs.bytes), ratio(ours.bytes, theirs.bytes)],
    ...[seconds(ours), seconds(theirs), ratio(ours.seconds, theirs.seconds)],
    ...[formatBytes(ours.peakBytes), ratio(ours.peakBytes, theirs.peakBytes)],
  ];
}

export const delta: Suite = async function* ({ pairs, runs }) {
  yield [
    'Pair',
    'Bytes',
    '`layerwise`',
    'Ratio',
    'Time',
    '`layerwise`',
    'Ratio',
    'Memory',
    'Ratio',
    'Bytes with xz',
    'Ratio',
  ];
  for (const name of pairs) {
    const pair = imagePair(name);
    const theirs = medianOf(runs, () => peer(pair, 'layerwise'));
    yield withShipper(pair, 'app', (shipper) => {
      const xz = shipper.delta('--compression', 'xz');
      return [
        name,
        ...versus(
          medianOf(runs, () => shipper.delta()),
          theirs,
        ),
        count(xz.bytes),
        ratio(xz.bytes, theirs.bytes),
      ];
    });
  }
};

export const ownModule: Suite = async function* ({ pairs }) {
  yield ['Pair', 'Bytes', '`xdelta3`', 'Ratio', '`zstd`', 'Ratio'];
  for (const name of pairs) {
    const pair = imagePair(name);
    const { bytes } = withShipper(pair, 'deltaship', (shipper) => shipper.delta('--compression', 'xz'));
    const peers = await Promise.all(['xdelta3', 'zstd'].map((each) => peerBytes(pair, each)));
    yield [name, count(bytes), ...peers.flatMap((theirs) => [count(theirs), ratio(bytes, theirs)])];
  }
};

export const full: Suite = async function* ({ pairs, runs }) {
  yield ['Pair', 'Bytes', '`full`', 'Ratio', 'Time', '`full`', 'Ratio', 'Memory', 'Ratio'];
  for (const name of pairs) {
    const pair = imagePair(name);
    const ours = withShipper(pair, 'app', (shipper) => medianOf(runs, () => shipper.full()));
    yield [
      name,
      ...versus(
        ours,
        medianOf(runs, () => peer(pair, 'full')),
      ),
    ];
  }
};

export const large: Suite = async function* () {
  yield ['Artifact', 'runtime-bump', 'Ten times as large', 'Ratio', 'Memory'];
  const measure = (pair: string): Measurement[] =>
    withShipper(pair, 'app', (shipper) => [shipper.delta(), shipper.full()]);
  const [small, big] = [measure(imagePair('runtime-bump')), measure(await enlargedPair('runtime-bump', 10))];
  for (const [index, kind] of ['delta', 'full'].entries()) {
    const [one, ten] = [small[index], big[index]] as [Measurement, Measurement];
    yield [kind, seconds(one), seconds(ten), ratio(ten.seconds, one.seconds), formatBytes(ten.peakBytes)];
  }
};

export const noise = (seed: number, size: number): Buffer =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16)).update(Buffer.alloc(size));

const AWKWARD: Record<string, (seed: number, size: number) => Buffer> = {
  zeros: (seed, size) => Buffer.alloc(size + seed),
  repetitive: (seed, size) => {
    const bytes = Buffer.alloc(size, noise(0, 24));
    const changes = noise(seed, Math.ceil(size / 1000));
    for (const [index, byte] of changes.entries()) bytes[index * 1000 + byte] = byte;
    return bytes;
  },
  new: noise,
};

export const linear: Suite = async function* () {
  yield ['Layer', '16 MiB', '128 MiB', 'Ratio (8 is linear)', 'Update', 'Full artifact'];
  for (const [kind, make] of Object.entries(AWKWARD)) {
    const results: Measurement[] = [];
    for (const mebibytes of [16, 128]) {
      const layer = (seed: number): Content =>
        createTar([{ name: 'data', content: memoryContent(make(seed, mebibytes << 20)) }]);
      const pair = await generatedPair(`${kind}-${mebibytes}`, (side) => [layer(side === 'old' ? 1 : 2)]);
      results.push(...withShipper(pair, 'app', (shipper) => [shipper.delta(), shipper.full()]));
    }
    const [small, , big, whole] = results as [Measurement, Measurement, Measurement, Measurement];
    yield [kind, seconds(small), seconds(big), ratio(big.seconds, small.seconds), count(big.bytes), count(whole.bytes)];
  }
};
