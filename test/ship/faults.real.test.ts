import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { inspect } from '../../src/index.ts';
import { sha256 } from '../../src/io/hash.ts';
import { CLI, createApplication, programLayer } from '../support/application.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const web = (revision) => ({ web: imageOf([programLayer('os', revision, 6_000_000), programLayer('web', revision)]) });
const finished = (folder) => readdirSync(folder).filter((name) => !name.endsWith('.partial'));

async function releasedOnce(flags = []) {
  const app = createApplication();
  await app.release('1.0.0', web(0), { flags });
  app.tag('1.1.0', web(1));
  return app;
}

async function expectNothingHalfWritten({ cacheDir, outputDir }) {
  for (const name of finished(outputDir)) await inspect(join(outputDir, name));
  for (const name of finished(join(cacheDir, 'blobs-v1')))
    expect(sha256(readFileSync(join(cacheDir, 'blobs-v1', name)))).toBe(name);
  for (const name of finished(join(cacheDir, 'records-v1')))
    JSON.parse(readFileSync(join(cacheDir, 'records-v1', name), 'utf8'));
}

test.each(['SIGKILL', 'SIGINT'])('after %s at any point, a second run gives the same release', async (signal) => {
  const app = await releasedOnce();
  const archive = await writeImageArchive(join(scratchFolder(), 'web.tar'), web(1).web);
  const args = [
    '-r',
    '-m',
    'shop',
    '-t',
    'test-device',
    '-p',
    'linux/amd64',
    '-f',
    'web',
    archive,
    '--cache-dir',
    app.cacheDir,
    '--output-dir',
    app.outputDir,
  ];
  let stops = 0;
  for (let delay = 0, status; status !== 0; delay += 60 + delay / 4, stops++) {
    const job = spawn(process.execPath, [CLI, ...args, 'compose.yaml'], {
      cwd: app.root,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    let log = '';
    job.stderr.on('data', (text) => {
      log += text;
    });
    await once(job.stderr, 'data');
    const timer = setTimeout(() => job.kill(signal), delay);
    [status] = await once(job, 'close');
    clearTimeout(timer);
    await expectNothingHalfWritten(app);
    if (signal === 'SIGKILL' || status === 0) continue;
    if (status !== null) expect(log).toMatch(/\[INTERRUPTED\]\n$/);
    expect([readdirSync(join(app.cacheDir, 'scratch')), readdirSync(app.outputDir)]).toEqual([
      [],
      finished(app.outputDir),
    ]);
  }
  expect(stops).toBeGreaterThan(2);
  const undisturbed = await (await releasedOnce()).ship(web(1), ['-r']);
  for (const { path, sha256: expected } of undisturbed.json.artifacts) {
    expect(sha256(readFileSync(join(app.outputDir, path.split('/').at(-1))))).toBe(expected);
  }
});

test.each([
  ['cacheDir', 8],
  ['cacheDir', 15],
  ['outputDir', 8],
])('a full %s of %i MB is one clear error, and the next run works', async (place, megabytes) => {
  const app = createApplication();
  await run('mount', ['-t', 'tmpfs', 'small', app[place]]);
  onTestFinished(() => run('umount', [app[place]]));
  const resize = (size) => run('mount', ['-o', `remount,size=${size}m`, app[place]]);
  await app.release('1.0.0', web(0));
  app.tag('1.1.0', web(1));
  await resize(megabytes);
  const before = readdirSync(app.outputDir);
  expect((await app.run(web(1), ['-r'])).json.error).toMatchObject({
    code: 'FILE_SYSTEM',
    hint: expect.stringContaining('Free some disk space'),
  });
  expect(readdirSync(app.outputDir)).toEqual(before);
  await expectNothingHalfWritten(app);

  await resize(100);
  expect((await app.ship(web(1), ['-r'])).delta.base).toBe('1.0.0');
});
