import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { formatBytes } from '../src/core/wording.ts';
import { imagePair } from './pairs.ts';
import { withShipper } from './shipper.ts';
import { ratio, type Suite, seconds } from './suites.ts';

const MODULES = '/usr/share/mender/modules/v3';
const NAME = `bench-${process.pid}`;

/** Prints the seconds of the install, the peak of extra KiB, and the times at which a container died and one started. */
const INSTALL = `used() { df -Pk /data | awk 'NR == 2 { print $3 }'; }
  sync; before=$(used); (while :; do used; sleep 0.1; done >/run/used) & sampler=$!
  start=$(date +%s.%N)
  mender install /data/delta.mender >&2; mender commit >&2 || [ $? = 2 ]
  end=$(date +%s.%N); kill $sampler
  event() { docker events --since "$start" --until "$end" --filter "event=$1" --format '{{.TimeNano}}' | head -n1; }
  echo "$start $end $(($(sort -n /run/used | tail -n1) - before)) $(event die) $(event start)"`;

function tool(command: string, ...args: string[]): string {
  return execFileSync(resolve('test/support/test-device'), [command, NAME, ...args], { stdio: 'pipe' }).toString();
}

function install(module: string, scripts: Record<string, string>): { seconds: number; downtime: number; disk: number } {
  return withShipper(imagePair('dependency-bump'), module, (shipper) => {
    shipper.delta();
    tool('up');
    try {
      const files = { ...scripts, '/data/old.mender': shipper.files.old, '/data/delta.mender': shipper.files.last };
      for (const [path, file] of Object.entries(files)) tool('put', file, path);
      tool('run', 'sh', '-ec', 'mender install /data/old.mender; mender commit || [ $? = 2 ]');
      const [start = 0, end = 0, disk = 0, died = 0, started = 0] = tool('run', 'sh', '-ec', INSTALL)
        .split(' ')
        .map(Number);
      return { seconds: end - start, downtime: (started - died) / 1e9, disk: disk * 1024 };
    } finally {
      tool('rm');
    }
  });
}

export const device: Suite = async function* () {
  yield ['Module', 'Install', 'Downtime', 'Ours as a share of that', 'Extra disk'];
  const stock = process.env.STOCK_MODULES_DIR;
  const modules: Record<string, Record<string, string>> = {
    deltaship: { [`${MODULES}/deltaship`]: resolve('device/deltaship') },
  };
  if (stock) {
    modules.app = {
      [`${MODULES}/app`]: join(stock, 'app'),
      '/usr/share/mender/app-modules/v1/docker-compose': join(stock, 'app-modules/docker-compose'),
    };
    modules['docker-compose'] = { [`${MODULES}/docker-compose`]: join(stock, 'docker-compose') };
  }
  let ours: number | undefined;
  for (const [module, scripts] of Object.entries(modules)) {
    const cost = install(module, scripts);
    ours ??= cost.downtime;
    yield [
      `\`${module}\``,
      seconds(cost),
      seconds({ seconds: cost.downtime }),
      ratio(ours, cost.downtime),
      formatBytes(cost.disk),
    ];
  }
};
