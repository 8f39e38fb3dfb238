import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { formatBytes } from '../src/core/wording.ts';
import { medianOf, withFolder } from './measure.ts';
import { imagePair, measureChangedLayers, PAIRS } from './pairs.ts';
import { withShipper } from './shipper.ts';
import { ratio, type Suite, seconds } from './suites.ts';

const MODULES = '/usr/share/mender/modules/v3';
const NAME = `bench-${process.pid}`;
/** Its module rebuilt layers with `docker save` and xdelta3, and is the measure of an install's time. */
const FIRST_RELEASE = '5fe00ba';
/** Each pair takes minutes, so others are measured only when they are named. */
const USUAL_PAIRS = ['app-edit', 'runtime-bump'];
const STORES = ['classic', 'containerd'];

/** Has the module refuse the delta on a disk that seems full, and prints the KiB that it asks for. */
const ASK = `mkdir /run/full; printf '#!/bin/sh\\necho; echo full 1 1 0\\n' >/run/full/df; chmod +x /run/full/df
  PATH=/run/full:$PATH mender install /data/delta.mender 2>&1 | sed -n 's/.*the update needs \\([0-9]*\\).*/\\1/p' | head -n1`;

/** Prints the install's start and end, the sectors that the disk took, and when a container died and one started. */
const INSTALL = `sectors() { sync; awk '{ print $7 }' "/sys/dev/block/$(mountpoint -d /data)/stat"; }
  before=$(sectors) start=$(date +%s.%N)
  mender install /data/delta.mender >&2; mender commit >&2 || [ $? = 2 ]
  end=$(date +%s.%N)
  event() { docker events --since "$start" --until "$end" --filter "event=$1" --format '{{.TimeNano}}' | tail -n1; }
  echo "$start $end $(($(sectors) - before)) $(event die) $(event start)"`;

/** The files to put on a device, by their paths there. */
type Files = Record<string, string>;

interface InstallCost {
  seconds: number;
  downtime: number;
  writtenBytes: number;
  askedBytes: number;
}

/** Boots a device whose disk is the image `disk`. `work` gets a function that runs a script on it. */
function onDevice<T>(disk: string, store: string, files: Files, work: (sh: (script: string) => string) => T): T {
  const options = { stdio: 'pipe', env: { ...process.env, TEST_DEVICE_DISK: disk } } as const;
  const tool = (command: string, ...args: string[]): string =>
    execFileSync(resolve('test/support/test-device'), [command, NAME, ...args], options).toString();
  try {
    tool('up', store);
    for (const [path, file] of Object.entries(files)) tool('put', file, path);
    return work((script) => tool('run', 'sh', '-ec', script));
  } finally {
    tool('rm');
  }
}

/** Makes the disk of a device that runs the artifact `old`. */
function prepareDisk(disk: string, store: string, scripts: Files, old: string): void {
  execFileSync('mkfs.ext4', ['-qF', '-E', 'lazy_itable_init=0,lazy_journal_init=0', disk, '8G'], { stdio: 'pipe' });
  onDevice(disk, store, { ...scripts, '/data/old.mender': old }, (sh) =>
    sh('mender install /data/old.mender; mender commit || [ $? = 2 ]; rm /data/old.mender; sync'),
  );
}

/** Installs `delta` on a copy of that disk. */
function install(prepared: string, store: string, scripts: Files, delta: string): InstallCost {
  return withFolder((folder) => {
    const disk = join(folder, 'disk');
    execFileSync('cp', ['--sparse=always', prepared, disk]);
    return onDevice(disk, store, { ...scripts, '/data/delta.mender': delta }, (sh) => {
      const askedBytes = `${MODULES}/deltaship` in scripts ? 1024 * Number(sh(ASK)) : 0;
      const [start = 0, end = 0, sectors = 0, died = 0, started = 0] = sh(INSTALL).split(' ').map(Number);
      return { seconds: end - start, downtime: (started - died) / 1e9, writtenBytes: 512 * sectors, askedBytes };
    });
  });
}

function findStockScripts(): Record<string, Files> {
  const stock = process.env.STOCK_MODULES_DIR;
  if (!stock) return {};
  return {
    app: {
      [`${MODULES}/app`]: join(stock, 'app'),
      '/usr/share/mender/app-modules/v1/docker-compose': join(stock, 'app-modules/docker-compose'),
    },
    'docker-compose': { [`${MODULES}/docker-compose`]: join(stock, 'docker-compose') },
  };
}

/** Measures each way to install a pair's delta. The first is that of the first release. */
function measureWays(pair: string, store: string, runs: number): [string, InstallCost][] {
  return withFolder((folder) => {
    const disk = join(folder, 'disk');
    const firstModule = join(folder, 'first-module');
    writeFileSync(firstModule, execFileSync('git', ['show', `${FIRST_RELEASE}:device/deltaship`]), { mode: 0o755 });
    const measure = (scripts: Files, delta: string): InstallCost =>
      medianOf(runs, () => install(disk, store, scripts, delta));

    const ours = { [`${MODULES}/deltaship`]: resolve('device/deltaship') };
    const ways = withShipper(pair, 'deltaship', ({ files, delta }): [string, InstallCost][] => {
      prepareDisk(disk, store, ours, files.old);
      delta('--codec', 'vcdiff');
      const first = measure({ [`${MODULES}/deltaship`]: firstModule }, files.last);
      const vcdiff = measure(ours, files.last);
      delta('--codec', 'native');
      return [
        [FIRST_RELEASE, first],
        ['vcdiff', vcdiff],
        ['native', measure(ours, files.last)],
      ];
    });
    for (const [module, scripts] of store === 'classic' ? Object.entries(findStockScripts()) : []) {
      withShipper(pair, module, ({ files, delta }) => {
        prepareDisk(disk, store, scripts, files.old);
        delta();
        ways.push([module, measure(scripts, files.last)]);
      });
    }
    return ways;
  });
}

export const device: Suite = async function* ({ pairs, runs }) {
  const times = ['Install', `Ratio to ${FIRST_RELEASE}`, 'Downtime'];
  yield ['Pair', 'Store', 'Way', ...times, 'Changed layers', 'Written', 'Free space asked for'];
  for (const name of pairs === PAIRS ? USUAL_PAIRS : pairs) {
    const pair = imagePair(name);
    const changed = formatBytes(measureChangedLayers(pair));
    for (const store of STORES) {
      let firstSeconds: number | undefined;
      for (const [way, cost] of measureWays(pair, store, runs)) {
        firstSeconds ??= cost.seconds;
        yield [
          ...[name, store, `\`${way}\``],
          ...[seconds(cost), ratio(cost.seconds, firstSeconds), seconds({ seconds: cost.downtime })],
          ...[changed, formatBytes(cost.writtenBytes), cost.askedBytes ? formatBytes(cost.askedBytes) : ''],
        ];
      }
    }
  }
};
