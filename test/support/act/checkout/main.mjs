import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const { env } = process;
const folder = join(env.GITHUB_WORKSPACE, env.INPUT_PATH ?? '');
const git = (...args) => execFileSync('git', ['-c', 'protocol.file.allow=always', ...args], { cwd: folder });

mkdirSync(folder, { recursive: true });
for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
git('init', '--quiet');
if (env.INPUT_REPOSITORY) {
  cpSync(env.STAND_IN_PRODUCT, folder, { recursive: true });
} else {
  const whole = ['+refs/heads/*:refs/remotes/origin/*', '+refs/tags/*:refs/tags/*'];
  git('remote', 'add', 'origin', `file://${env.STAND_IN_REMOTE}`);
  if (env['INPUT_FETCH-DEPTH'] === '0') git('fetch', '--quiet', 'origin', ...whole);
  const depth = env['INPUT_FETCH-DEPTH'] === '0' ? [] : ['--depth=1', '--no-tags'];
  git('fetch', '--quiet', ...depth, 'origin', env.INPUT_REF || env.GITHUB_SHA);
  const branch = !env.INPUT_REF && env.GITHUB_REF.match(/^refs\/heads\/(.+)/)?.[1];
  git('checkout', '--quiet', ...(branch ? ['-B', branch] : ['--detach']), 'FETCH_HEAD');
  if (/^(true|recursive)$/.test(env.INPUT_SUBMODULES)) git('submodule', '--quiet', 'update', '--init');
  console.log(`Checked out with lfs ${env.INPUT_LFS || false}.`);
}
