// Builds two releases of examples/shop with the real command, on a machine with no Docker and no account.

import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { formatBytes } from '../src/core/wording.ts';
import type { ShipResult } from '../src/index.ts';
import { writeDemoImage } from './demo-image.ts';

const output = resolve('demo-output');
const repository = join(output, 'shop');
const image = join(output, 'web.tar');

function git(...args: string[]): void {
  const settings = [
    'user.name=Demo',
    'user.email=demo@example.com',
    'commit.gpgsign=false',
    'tag.gpgsign=false',
    'core.hooksPath=none',
  ];
  execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], { cwd: repository, stdio: 'pipe' });
}

async function release(version: string, note: string): Promise<ShipResult> {
  writeFileSync(join(repository, 'VERSION'), `${version}\n`);
  git('add', '--all');
  git('commit', '--message', note);
  git('tag', `v${version}`);
  await writeDemoImage(image, readFileSync(join(repository, 'web/server.mjs')), version);
  const args = [
    '--release',
    '-m',
    'shop',
    '-t',
    'raspberrypi4',
    '-p',
    'linux/arm64',
    '-f',
    'web',
    '../web.tar',
    'compose.yaml',
  ];
  console.log(`\n# ${note}\n$ deltaship ${args.join(' ')}`);
  const local = ['--json', '--no-upload', '--output-dir', output, '--cache-dir', join(output, 'cache')];
  const json = execFileSync(process.execPath, [resolve('dist/cli.js'), ...args, ...local], {
    cwd: repository,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return JSON.parse(json.toString());
}

rmSync(output, { recursive: true, force: true });
cpSync('examples/shop', repository, { recursive: true });
git('init');
const first = await release('1.0.0', 'The first release');
const server = join(repository, 'web/server.mjs');
writeFileSync(server, readFileSync(server, 'utf8').replace('Welcome to the shop', 'Welcome back to the shop'));
const second = await release('1.1.0', 'One line changes, and the layer with the runtime is built again');
for (const leftover of [image, join(output, 'cache')]) rmSync(leftover, { recursive: true });

console.log();
for (const { kind, bytes, path } of [...first.artifacts, ...second.artifacts]) {
  console.log(`${kind.padEnd(6)}${formatBytes(bytes).padStart(9)}  ${relative('.', path)}`);
}
const [delta, full] = second.artifacts;
if (delta && full)
  console.log(`\nA device on 1.0.0 downloads ${Math.round(full.bytes / delta.bytes)} times less with the delta.`);
