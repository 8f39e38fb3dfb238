import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { pruneCache } from '../../src/cache/prune.ts';
import { withScratch } from '../../src/io/scratch.ts';
import { scratchFolder } from '../support/scratch.ts';

const age = (path, hours) => utimesSync(path, Date.now() / 1000 - hours * 3600, Date.now() / 1000 - hours * 3600);

/** A cache with a layer and a partial file that were last used 29 hours ago, and a layer from long before. */
function createCache() {
  const cache = scratchFolder({ 'blobs-v1/needed': 'x', 'blobs-v1/.copy.partial': 'x', 'blobs-v1/old': 'x' });
  for (const name of ['needed', '.copy.partial', 'old']) age(join(cache, 'blobs-v1', name), name === 'old' ? 90 : 29);
  const prune = async () => {
    await pruneCache(cache, 0);
    return readdirSync(join(cache, 'blobs-v1')).sort();
  };
  return { parent: join(cache, 'scratch'), prune };
}

test.runIf(process.platform === 'linux')('a job of 30 hours keeps its files until it is killed', async () => {
  const { parent, prune } = createCache();
  const script = `const { withScratch } = await import(process.argv[1]);
    await withScratch(process.argv[2], undefined, () => new Promise(() => { console.log(); process.stdin.resume(); }));`;
  const source = new URL('../../src/io/scratch.ts', import.meta.url).href;
  const job = spawn(process.execPath, ['--input-type=module', '-e', script, source, parent]);
  onTestFinished(() => job.kill());
  await once(job.stdout, 'data');
  const folder = join(parent, readdirSync(parent)[0]);
  for (const path of [join(folder, 'owner'), folder]) age(path, 30);
  expect([await prune(), existsSync(folder)]).toEqual([['.copy.partial', 'needed'], true]);
  job.kill('SIGKILL');
  await once(job, 'exit');
  expect([await prune(), existsSync(folder)]).toEqual([[], false]);
});

test('a job on another machine keeps its files for as long as it renews its folder', async () => {
  const { parent, prune } = createCache();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => vi.useRealTimers());
  await withScratch(parent, undefined, async ({ newPath }) => {
    const folder = dirname(newPath());
    writeFileSync(join(folder, 'owner'), 'another-machine 1 1');
    for (const path of [join(folder, 'owner'), folder]) age(path, 30);
    vi.advanceTimersToNextTimer();
    await expect.poll(() => Date.now() - statSync(folder).mtimeMs).toBeLessThan(3_600_000);
    expect([await prune(), existsSync(folder)]).toEqual([['.copy.partial', 'needed'], true]);
    age(folder, 25);
    expect([await prune(), existsSync(folder)]).toEqual([[], false]);
  });
});
