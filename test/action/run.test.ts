import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runAction } from '../support/action.ts';
import { createApplication, programLayer } from '../support/application.ts';
import { startCacheService } from '../support/cache-service.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { scratchFolder } from '../support/scratch.ts';

const onTag = (name) => ({ GITHUB_REF_TYPE: 'tag', GITHUB_REF_NAME: name });

async function prepare(app, revision) {
  const archive = await writeImageArchive(
    join(scratchFolder(), 'web image.tar'),
    imageOf([programLayer('web', revision)]),
  );
  app.tag(`1.${revision}.0`, { web: archive });
  return {
    'manifest-file': 'compose.yaml',
    'manifest-name': 'shop',
    'device-type': 'one\n two \n',
    platform: 'linux/amd64',
    'service-files': revision % 2 ? `web ${archive}\n` : ` ${JSON.stringify([`web ${archive}`])}\n`,
    'cache-dir': app.cacheDir,
    'output-dir': app.outputDir,
  };
}

test('a tag is a release, with outputs, a masked token and a summary', async () => {
  const server = await startMenderServer();
  onTestFinished(() => server.stop());
  server.addDevice({ group: 'fleet', deviceType: 'two' });
  server.keepDevicesPolling();
  const app = createApplication();
  const deploying = {
    'mender-host': server.url,
    'mender-pat': server.token,
    'device-group': 'fleet',
    'wait-for-deploy': 'true',
  };
  let result;
  for (const revision of [0, 1]) {
    const inputs = { ...(await prepare(app, revision)), ...deploying };
    result = await runAction(app.root, inputs, { ...onTag(`v1.${revision}.0`), DELTASHIP_POLL_MS: '10' });
  }
  expect(result).toMatchObject({ status: 0, outputs: { version: '1.1.0', 'previous-version': '1.0.0' } });
  expect(JSON.parse(result.outputs.artifacts).map(({ name }) => name)).toEqual(['shop-1.1.0-from-1.0.0', 'shop-1.1.0']);
  expect(JSON.parse(result.outputs.deployments)).toMatchObject([{ artifact: 'shop-1.1.0-from-1.0.0', devices: 1 }]);
  expect(server.artifacts[0].deviceTypes).toEqual(['one', 'two']);
  expect(result.stdout.split('\n').filter((line) => line.includes(server.token))).toEqual([
    `::add-mask::${server.token}`,
  ]);
  expect(result.summary).toContain('<td>shop-1.1.0-from-1.0.0</td>');
});

test('a scheduled job opens one wave a run, and another command takes the release back', async () => {
  const server = await startMenderServer();
  onTestFinished(() => server.stop());
  const devices = ['a', 'b'].map((id) => server.addDevice({ id, group: 'fleet', deviceType: 'two' }));
  const running = () => devices.map(({ provides }) => provides.artifact_name);
  const app = createApplication();
  const target = { 'mender-host': server.url, 'mender-pat': server.token, 'device-group': 'fleet' };
  await runAction(app.root, { ...(await prepare(app, 0)), ...target }, onTag('v1.0.0'));
  await server.runDevices();

  const inputs = { ...(await prepare(app, 1)), ...target, waves: '1', 'one-wave': 'true' };
  const turn = async () => (await runAction(app.root, inputs, onTag('v1.1.0'))).outputs['rollout-state'];
  expect([await turn(), await turn()]).toEqual(['going-on', 'waiting']);
  await server.runDevices();
  expect(running().sort()).toEqual(['shop-1.0.0', 'shop-1.1.0-from-1.0.0']);

  const back = await runAction(app.root, { command: 'rollback', ...target });
  expect(back.status, back.stdout).toBe(0);
  expect(JSON.parse(back.outputs.deployments)).toMatchObject([{ artifact: 'shop-1.0.0-from-1.1.0', devices: 1 }]);
  expect(back.summary).toContain('shop-1.0.0-from-1.1.0');
  await server.runDevices();
  expect(running().sort()).toEqual(['shop-1.0.0', 'shop-1.0.0-from-1.1.0']);
});

test('a branch is a development build, and needs no token', async () => {
  const app = createApplication();
  const { status, outputs, summary } = await runAction(app.root, await prepare(app, 0), { GITHUB_REF_TYPE: 'branch' });
  expect([status, outputs.version, outputs.deployments]).toEqual([0, expect.stringMatching(/^1\.0\.0\+/), '[]']);
  expect(summary).toContain('Not uploaded');
});

test('a new runner gets its base from the Actions cache', async () => {
  const service = await startCacheService();
  onTestFinished(() => service.stop());
  const app = createApplication();
  const runner = {
    ACTIONS_CACHE_URL: service.url,
    ACTIONS_RUNTIME_TOKEN: 'runtime',
    GITHUB_SERVER_URL: service.url,
    RUNNER_TEMP: scratchFolder(),
  };
  await runAction(app.root, await prepare(app, 0), { ...runner, ...onTag('v1.0.0') });
  rmSync(app.cacheDir, { recursive: true });
  const { stdout } = await runAction(app.root, await prepare(app, 1), { ...runner, ...onTag('v1.1.0') });
  expect(stdout).toMatch(/its record is from the cache[^]*Wrote .*shop-1\.1\.0-from-1\.0\.0/);
  expect(service.entries).toHaveLength(2);
});

test.each([
  [{ platform: '' }, 'The input platform is required'],
  [{ release: 'maybe' }, 'The input release cannot be "maybe"'],
  [{ 'service-files': '["web"]' }, '"web" is not two values'],
])('a wrong input is one error: %j', async (wrong, message) => {
  const app = createApplication();
  const { status, stdout, summary } = await runAction(app.root, { ...(await prepare(app, 0)), ...wrong });
  expect([status, stdout.match(/^::error::.*/gm)]).toEqual([1, [expect.stringContaining(message)]]);
  expect(summary).toContain('USAGE');
});
