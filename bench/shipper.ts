import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { ShipResult } from '../src/index.ts';
import { type Measurement, timed, withFolder } from './measure.ts';

export const CLI = resolve('dist/cli.js');

export interface Shipper {
  /** The full artifact of the new image. */
  full(...flags: string[]): Measurement;
  /** What a device on the old image gets. */
  delta(...flags: string[]): Measurement;
  /** The files of the old image's artifact and of the last one measured. */
  files: { old: string; last: string };
}

function platformOf(archive: string): string {
  const read = (name: string): string => execFileSync('tar', ['-xOf', archive, name]).toString();
  const { architecture, variant } = JSON.parse(read(JSON.parse(read('manifest.json'))[0].Config));
  return ['linux', architecture, variant].filter(Boolean).join('/');
}

/** Releases a pair's old image from a git repository. Each measured run then starts from the cache that this left. */
export function withShipper<T>(pair: string, module: string, work: (shipper: Shipper) => T): T {
  return withFolder((folder) => {
    const repository = join(folder, 'shop');
    mkdirSync(repository);
    writeFileSync(
      join(repository, 'compose.yaml'),
      'services:\n  web:\n    image: shop/web\n    restart: always\n    network_mode: none\n',
    );
    const identity = ['-c', 'user.name=Bench', '-c', 'user.email=bench@example.com'];
    for (const args of ['init', 'add .', 'commit -m Start', 'tag v1.0.0']) {
      execFileSync('git', [...identity, ...args.split(' ')], { cwd: repository, stdio: 'pipe' });
    }
    const fixed = [
      '--json',
      '--no-upload',
      '-t',
      'test-device',
      '-p',
      platformOf(join(pair, 'new.tar')),
      '--module',
      module,
    ];
    const files = { old: join(folder, 'old.mender'), last: join(folder, 'last.mender') };
    function ship(image: string, cache: string, flags: string[]): Measurement {
      rmSync(files.last, { force: true });
      const places = ['-f', 'web', join(pair, image), '--cache-dir', cache, '-a', files.last];
      const run = timed([process.execPath, CLI, ...fixed, ...places, ...flags, 'compose.yaml'], repository);
      return { ...run, bytes: (JSON.parse(run.output) as ShipResult).artifacts[0]?.bytes as number };
    }
    const primed = join(folder, 'cache');
    ship('old.tar', primed, ['--release', '--compression', 'none', '-a', files.old]);
    const fromPrimed = (flags: string[]): Measurement =>
      withFolder((copy) => {
        execFileSync('cp', ['-al', primed, copy]);
        return ship('new.tar', join(copy, 'cache'), flags);
      });
    return work({
      files,
      full: (...flags) => fromPrimed(['--no-delta', ...flags]),
      delta: (...flags) => fromPrimed(flags),
    });
  });
}
