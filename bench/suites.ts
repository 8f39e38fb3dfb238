import { createCipheriv } from 'node:crypto';
import { formatBytes } from '../src/core/wording.ts';
import { type Content, memoryContent } from '../src/io/content.ts';
import { createTar } from '../src/io/tar-writer.ts';
import { type Measurement, medianOf } from './measure.ts';
import { enlargedPair, generatedPair, imagePair } from './pairs.ts';
import { listAffordablePeers, peer, peerBytes } from './peers.ts';
import { withShipper } from './shipper.ts';

export interface Settings {
  pairs: string[];
  /** Those that the module suite runs beside HDiffPatch. Default: all that are affordable. */
  peers?: string[];
  runs: number;
}

/** Each yields a heading row, and then its rows as they are measured. */
export type Suite = (settings: Settings) => AsyncIterable<string[]>;

export const ratio = (ours: number, theirs: number): string => (ours / theirs).toFixed(2);
export const seconds = (cost: { seconds: number }): string => `${cost.seconds.toFixed(2)} s`;
export const count = (bytes: number): string => bytes.toLocaleString('en-US');

const XZ = ['--compression', 'xz'];
const NATIVE = [...XZ, '--codec', 'native'];
/** What the suites of scaling measure: the defaults, and the smallest deltas. `label` is added to a row's name. */
const SETUPS = [
  { label: '', module: 'app', flags: [] },
  { label: ', native with xz', module: 'deltaship', flags: NATIVE },
];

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
      const xz = shipper.delta(...XZ);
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

export const ownModule: Suite = async function* ({ pairs, peers, runs }) {
  yield [
    ...['Pair', 'Bytes', '`hdiffpatch`', 'Ratio', 'Best peer', 'Its bytes', 'Difference'],
    ...['Time', '`hdiffpatch`', 'Ratio', 'Memory', 'VCDIFF bytes', 'VCDIFF time'],
  ];
  for (const name of pairs) {
    const pair = imagePair(name);
    const theirs = medianOf(runs, () => peer(pair, 'hdiffpatch'));
    const [ours, vcdiff] = withShipper(pair, 'deltaship', (shipper): [Measurement, Measurement] => [
      medianOf(runs, () => shipper.delta(...NATIVE)),
      medianOf(runs, () => shipper.delta(...XZ, '--codec', 'vcdiff')),
    ]);
    const others = (peers ?? listAffordablePeers(pair)).filter((each) => each !== 'hdiffpatch');
    const sizes = await Promise.all(others.map(async (each) => ({ name: each, bytes: await peerBytes(pair, each) })));
    const best = sizes.reduce((a, b) => (b.bytes < a.bytes ? b : a), { name: 'hdiffpatch', bytes: theirs.bytes });
    const difference = (ours.bytes - best.bytes).toLocaleString('en-US', { signDisplay: 'exceptZero' });
    yield [
      ...[name, count(ours.bytes), count(theirs.bytes), ratio(ours.bytes, theirs.bytes)],
      ...[`\`${best.name}\``, count(best.bytes), difference],
      ...[seconds(ours), seconds(theirs), ratio(ours.seconds, theirs.seconds), formatBytes(ours.peakBytes)],
      ...[count(vcdiff.bytes), seconds(vcdiff)],
    ];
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
  const pairs = [imagePair('runtime-bump'), await enlargedPair('runtime-bump', 10)];
  const artifacts = [
    ...SETUPS.map((setup) => ({ ...setup, kind: 'delta' as const })),
    { label: '', module: 'app', flags: [], kind: 'full' as const },
  ];
  for (const { kind, label, module, flags } of artifacts) {
    const measure = (pair: string): Measurement => withShipper(pair, module, (shipper) => shipper[kind](...flags));
    const [one, ten] = pairs.map(measure) as [Measurement, Measurement];
    yield [kind + label, seconds(one), seconds(ten), ratio(ten.seconds, one.seconds), formatBytes(ten.peakBytes)];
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
    const pairs: string[] = [];
    for (const mebibytes of [16, 128]) {
      const layer = (seed: number): Content =>
        createTar([{ name: 'data', content: memoryContent(make(seed, mebibytes << 20)) }]);
      pairs.push(await generatedPair(`${kind}-${mebibytes}`, (side) => [layer(side === 'old' ? 1 : 2)]));
    }
    for (const { label, module, flags } of SETUPS) {
      const [small, , big, whole] = pairs.flatMap((pair) =>
        withShipper(pair, module, (shipper) => [shipper.delta(...flags), shipper.full(...flags)]),
      ) as [Measurement, Measurement, Measurement, Measurement];
      const times = [seconds(small), seconds(big), ratio(big.seconds, small.seconds)];
      yield [kind + label, ...times, count(big.bytes), count(whole.bytes)];
    }
  }
};
