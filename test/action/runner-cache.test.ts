import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { sha256 } from '../../src/io/hash.ts';
import { runAction } from '../support/action.ts';
import { CHECKOUT, createApplication, programLayer } from '../support/application.ts';
import { startCacheService } from '../support/cache-service.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Each revision has one layer of this size, which does not compress. So an entry's size counts its layers. */
const LAYER_BYTES = 200_000;

async function setUp() {
  const service = await startCacheService();
  onTestFinished(() => service.stop());
  const app = createApplication();
  app.tag('1.0.0', { web: true });
  const variables = {
    ACTIONS_CACHE_URL: service.url,
    ACTIONS_RUNTIME_TOKEN: 'runtime',
    GITHUB_SERVER_URL: service.url,
    RUNNER_TEMP: scratchFolder(),
  };

  /** Runs the action on a new runner or, with `keepsDisk`, on the last one. */
  async function ship(revision, inputs = {}, { ref = 'refs/heads/main', keepsDisk = false } = {}) {
    if (!keepsDisk) rmSync(app.cacheDir, { recursive: true, force: true });
    const image = imageOf([programLayer(`web${revision}`, 0, LAYER_BYTES)]);
    const archive = await writeImageArchive(join(scratchFolder(), 'web.tar'), image);
    const application = { 'manifest-file': 'compose.yaml', 'manifest-name': 'shop', 'device-type': 'pi' };
    const files = { 'service-files': `web ${archive}`, 'cache-dir': app.cacheDir, 'output-dir': app.outputDir };
    const all = { ...application, platform: 'linux/amd64', ...files, ...inputs };
    const result = await runAction(app.root, all, { ...variables, GITHUB_REF: ref });
    expect([result.status, result.stdout.match(/^::warning.*cache.*/gim)], result.stdout).toEqual([0, null]);
    return result;
  }
  const countLayers = () => service.entries.map(({ parts }) => Math.round(Buffer.concat(parts).length / LAYER_BYTES));
  return { app, variables, ship, countLayers };
}

test('an entry has the layers of the last build, which is the base of the next', async () => {
  const { ship, countLayers } = await setUp();
  let last;
  for (const revision of [0, 1, 2, 1]) {
    const { outputs } = await ship(revision);
    if (last) expect(outputs['previous-version']).toBe(last);
    last = outputs.version;
  }
  expect(countLayers()).toEqual([1, 1, 1, 1]);
});

test('the last release stays beside the development builds, until the next one', async () => {
  const { app, ship, countLayers } = await setUp();
  await ship(0, { release: 'true' });
  for (const revision of [1, 2]) await ship(revision);
  app.tag('1.1.0', { web: true });
  const { stdout, outputs } = await ship(0, { release: 'true' });
  expect(stdout).toContain('Base 1.0.0: its record is from the cache');
  expect(JSON.parse(outputs.artifacts)[0].base).toBe('1.0.0');
  expect(countLayers()).toEqual([1, 2, 2, 1]);
});

test.each([{}, { release: 'true' }])('nothing is saved if nothing changed: %j', async (inputs) => {
  const { ship, countLayers } = await setUp();
  for (const _run of ['first', 'again']) await ship(0, inputs);
  expect(countLayers()).toEqual([1]);
});

test('a build with no new layer is saved only if devices may get it and no target says so', async () => {
  const { app, ship, countLayers } = await setUp();
  const server = await startMenderServer();
  onTestFinished(() => server.stop());
  server.addDevice({ group: 'fleet', deviceType: 'pi' });
  const uploading = { 'mender-host': server.url, 'mender-pat': server.token };
  const isSaved = async (inputs, options) => {
    const before = countLayers().length;
    app.commit({});
    await ship(0, inputs, options);
    return countLayers().length > before;
  };
  const deploying = { ...uploading, 'device-group': 'fleet' };
  expect([await isSaved(), await isSaved(), await isSaved({}, { ref: 'refs/pull/1/merge' })]).toEqual([
    true,
    true,
    false,
  ]);
  expect([await isSaved(uploading), await isSaved(uploading)]).toEqual([true, true]);
  expect([await isSaved(deploying), await isSaved(deploying)]).toEqual([true, false]);
});

test.each(['refs/tags/v1.0.0', 'refs/heads/gh-readonly-queue/main/pr-1-abc'])('%s only restores', async (ref) => {
  const { ship, countLayers } = await setUp();
  const { version } = (await ship(0)).outputs;
  expect((await ship(1, {}, { ref })).outputs['previous-version']).toBe(version);
  expect(countLayers()).toEqual([1]);
});

test("another application's layers on the runner are neither saved nor removed", async () => {
  const { app, ship, countLayers } = await setUp();
  await ship(0, { 'manifest-name': 'api' });
  const theirs = readdirSync(join(app.cacheDir, 'blobs-v1'));
  await ship(1, {}, { keepsDisk: true });
  expect(countLayers()).toEqual([1, 1]);
  expect(readdirSync(join(app.cacheDir, 'blobs-v1'))).toEqual(expect.arrayContaining(theirs));
});

test('an entry that holds the whole cache folder, as the first release saved it, is still restored', async () => {
  const { app, variables, ship } = await setUp();
  const { version } = (await ship(0, { 'actions-cache': 'false' })).outputs;
  const paths = ['blobs-v1', 'records-v1'].map((part) => join(app.cacheDir, part));
  const id = sha256(JSON.stringify(['compose.yaml', 'shop', null, 'linux/amd64'])).slice(0, 16);
  const script = `await (await import('@actions/cache')).saveCache(${JSON.stringify(paths)}, 'deltaship-${id}-old');`;
  const env = { ...process.env, ...variables, GITHUB_WORKSPACE: app.root };
  await run(process.execPath, ['--input-type=module', '--eval', script], { cwd: CHECKOUT, env });
  expect((await ship(1)).outputs['previous-version']).toBe(version);
});
