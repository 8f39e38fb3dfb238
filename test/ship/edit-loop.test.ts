import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, composeFile, deltaship, programLayer } from '../support/application.ts';
import { imageOf, writeImageArchive } from '../support/images.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { createRepository } from '../support/repository.ts';
import { scratchFolder, writeFiles } from '../support/scratch.ts';

const PATIENCE = { timeout: 60_000, interval: 50 };

async function createLoop(module = 'deltaship') {
  const server = await startMenderServer();
  onTestFinished(() => server.stop());
  const repository = createRepository();
  const compose = composeFile({ web: { image: 'web', volumes: ['./conf:/conf:ro'] } });
  repository.commit({ 'compose.yaml': compose, 'conf/app.conf': 'one', '.gitignore': '*.mender*\n*.log\n' }, 'v1.0.0');
  const archive = join(scratchFolder(), 'web.tar');
  const setImage = (revision) => writeImageArchive(archive, imageOf([programLayer('web', revision)]));
  await setImage(0);
  const add = (hostname, settings) =>
    server.addDevice({ group: 'lab', deviceType: 'pi', attributes: { hostname }, ...settings });
  const fixed = ['-m', 'shop', '-t', 'pi', '-p', 'amd64', '--module', module, '-f', 'web', archive, 'compose.yaml'];
  const env = {
    MENDER_HOST: server.url,
    MENDER_PAT: server.token,
    DELTASHIP_POLL_MS: '5',
    DELTASHIP_CACHE_DIR: scratchFolder(),
  };
  return {
    ...{ server, repository, setImage, add, fixed, env },
    edit: (files) => writeFiles(repository.root, files),
    send: (...flags) => deltaship([...fixed, ...flags], { cwd: repository.root, env }),
  };
}

test.each(['deltaship', 'app', 'docker-compose'])(
  'with %s, a build is sent only if an image or a file has changed',
  async (module) => {
    const { server, repository, setImage, add, edit, send } = await createLoop(module);
    const device = add('desk');
    server.keepDevicesPolling();
    async function turn() {
      const { status, stdout, stderr } = await send(
        '--device',
        'desk',
        '--wait-for-deploy',
        '--allow-warning',
        'MOUNT_BREAKS',
      );
      expect([status, stderr]).toEqual([0, '']);
      return [stdout, device.installed.length];
    }
    const sent = (kind) =>
      expect.stringMatching(
        RegExp(
          `^Sent shop 1\\.0\\.0\\+\\w{7}\\+\\w{8} to 1 device, as a ${kind} of .*\\.\nInstalled on 1 device\\.\n$`,
        ),
      );
    const idle = 'Nothing has changed for 1 device, so nothing was sent there.\n';
    expect(await turn()).toEqual([sent('full artifact'), 1]);
    repository.commit({ 'README.md': 'It does not ship.' });
    expect(await turn()).toEqual([idle, 1]);
    expect([server.artifacts.length, server.deployments.length]).toEqual([1, 1]);
    edit({ 'conf/app.conf': 'two' });
    expect(await turn()).toEqual([sent('delta'), 2]);
    await setImage(1);
    expect(await turn()).toEqual([sent('(delta|full artifact)'), 3]);
    expect(await turn()).toEqual([idle, 3]);
  },
);

test('of several devices, only those that differ are sent it, whatever the cache holds', async () => {
  const { server, add, edit, send } = await createLoop();
  const [first, second] = [add('a', { reportsOnlyName: true }), add('b')];
  server.keepDevicesPolling();
  await send('--release', '--device', 'a', '--wait-for-deploy');
  const { json } = await send('-g', 'lab', '--wait-for-deploy', '--json');
  expect([json.unchanged, first.installed.length, second.installed.length]).toEqual([1, 1, 1]);
  // The cache now has other files under the version that the first device runs.
  edit({ 'conf/app.conf': 'two' });
  await send('--release', '--no-upload');
  await send('-g', 'lab', '--wait-for-deploy');
  expect([first.installed.length, second.installed.length]).toEqual([2, 2]);
});

test('a build that is on its way is not sent twice, is waited for, and is sent again once it has failed', async () => {
  const { server, add, send } = await createLoop();
  const device = add('desk');
  await send('--device', 'desk');
  const waiting = await send('--device', 'desk', '--wait-for-deploy', '--deploy-timeout', '0.1s', '--json');
  expect([waiting.json.error.code, server.deployments.length]).toEqual(['DEPLOYMENT_TIMEOUT', 1]);
  const fail = () => {
    throw new Error('web exited with 3');
  };
  await server.runDevices({ install: fail });
  server.keepDevicesPolling({ install: fail });
  const failed = await send('--device', 'desk', '--wait-for-deploy');
  expect([failed.status, server.deployments.length]).toEqual([1, 2]);
  expect(failed.stderr).toMatch(RegExp(`Device ${device.id}: .*web exited with 3`));
});

test.each([[['--build-id', '0b1f6c1e-52a7-4c55-9d0e-3f4a5b6c7d8e']], [['--no-deploy']], [['--full']]])(
  'with %j the artifacts are wanted, and are built although nothing has changed',
  async (flags) => {
    const { server, add, send } = await createLoop();
    add('desk');
    server.keepDevicesPolling();
    await send('--device', 'desk', '--wait-for-deploy');
    expect((await send('--device', 'desk', '--json', ...flags)).json).toMatchObject({
      uploaded: true,
      artifacts: expect.toSatisfy(({ length }) => length > 0),
    });
  },
);

test('--watch sends each change, outlives a broken edit, and ends well at Ctrl-C', async () => {
  const { server, repository, add, edit, setImage, fixed, env } = await createLoop();
  const device = add('desk');
  server.keepDevicesPolling();
  const child = spawn(process.execPath, [CLI, ...fixed, '--device', 'desk', '--watch'], {
    cwd: repository.root,
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stderr.on('data', (chunk) => (output += chunk));
  const rounds = () => output.split('Watching for changes').length - 1;
  async function after(change) {
    const before = rounds();
    await change();
    await expect.poll(rounds, PATIENCE).toBe(before + 1);
    return device.installed.length;
  }
  expect(await after(() => {})).toBe(1);
  expect(
    await after(() => edit({ 'conf/debug.log': 'ignored', 'README.md': 'not shipped', 'conf/new.conf': 'new' })),
  ).toBe(2);
  expect(output).toContain('Changed: conf/new.conf.');
  expect(await after(() => setImage(1))).toBe(3);
  expect(await after(() => edit({ 'compose.yaml': 'services: [' }))).toBe(3);
  expect(output).toContain('[COMPOSE_INVALID]');
  expect(await after(() => repository.git('checkout', 'compose.yaml'))).toBe(3);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect([rounds(), output.match(/Nothing has changed/g).length]).toEqual([5, 1]);
});

test.each([[[]], [['--device', 'desk', '--release']], [['--device', 'desk', '--dry-run']], [['--device', 'cellar']]])(
  '--watch with %j ends at once',
  async (flags) => {
    const { add, send } = await createLoop();
    add('desk');
    expect((await send('--watch', '--json', ...flags)).json.error.code).toMatch(/USAGE|TARGET_EMPTY/);
  },
);
