import { describe, expect, test } from 'vitest';
import { connectToFleet, failureOf, HOUR, sizes, writes } from './fixtures.ts';

/** `turn` runs the job that a schedule would, and gives its state, with the error's code if it failed. */
async function connectToSchedule(options) {
  const shop = await connectToFleet(10);
  const turn = (more) =>
    shop.deploy({ waves: '2,5', oneWave: true, ...options, ...more }).then(
      ({ state }) => state,
      ({ code, result }) => `${result?.state} ${code}`,
    );
  return { ...shop, turn };
}

test('each run opens at most one wave, once the last has ended and the pause is over', async () => {
  const { server, passTime, turn } = await connectToSchedule({ wavePause: 24 * HOUR });
  expect([await turn(), await turn(), sizes(server)]).toEqual(['going-on', 'waiting', [2]]);
  await server.runDevices();
  passTime(23 * HOUR);
  expect([await turn(), sizes(server)]).toEqual(['waiting', [2]]);
  passTime(2 * HOUR);
  expect([await turn(), await turn(), sizes(server)]).toEqual(['going-on', 'waiting', [2, 3]]);
  await server.runDevices();
  expect(await turn()).toBe('waiting');
  passTime(25 * HOUR);
  expect([await turn(), await turn(), sizes(server)]).toEqual(['going-on', 'waiting', [2, 3, 5]]);
  await server.runDevices();
  server.requests.length = 0;
  expect([await turn(), await turn(), writes(server)]).toEqual(['done', 'done', []]);
});

test('a run opens one wave, however fast the devices are', async () => {
  const { server, always, turn } = await connectToSchedule();
  always(() => server.runDevices());
  expect([await turn(), sizes(server)]).toEqual(['going-on', [2]]);
});

test('a dry run gives the state that the run will, and writes nothing', async () => {
  const { server, turn } = await connectToSchedule();
  for (const state of ['going-on', 'going-on', 'going-on', 'done']) {
    server.requests.length = 0;
    expect([await turn({ dryRun: true }), writes(server), await turn()]).toEqual([state, [], state]);
    await server.runDevices();
  }
});

test('a failure within the limit is not retried, and fails the run that is done', async () => {
  const { server, devices, turn } = await connectToSchedule({ maxFailures: '1' });
  for (const _ of [1, 2, 3]) {
    expect(await turn()).toBe('going-on');
    await server.runDevices({ install: (device) => device !== devices[0] });
  }
  expect([await turn(), sizes(server)]).toEqual(['done DEPLOYMENT_FAILED', [2, 3, 5]]);
});

test('an offline device holds a wave up only until its time is over', async () => {
  const { server, devices, passTime, turn } = await connectToSchedule();
  devices[0].offline = true;
  await turn();
  await server.runDevices();
  expect(await turn()).toBe('waiting');
  passTime(2 * HOUR);
  expect([await turn(), sizes(server)]).toEqual(['going-on', [2, 3]]);
});

test('a wave that is all offline is replaced, and that abort does not stop the rollout', async () => {
  const { server, devices, passTime, turn } = await connectToSchedule();
  devices[0].offline = devices[1].offline = true;
  await turn();
  passTime(2 * HOUR);
  expect([await turn(), await turn()]).toEqual(['going-on', 'waiting']);
  await server.runDevices();
  expect([await turn(), sizes(server)]).toEqual(['going-on', [2, 2, 3]]);
});

test('a device that refused its delta gets the full artifact from the next run', async () => {
  const { server, devices, turn } = await connectToSchedule();
  devices[0].provides['rootfs-image.shop.images'] = 'other';
  devices[0].attributes = { 'rootfs-image.shop.images': 'images-1.0.0' };
  await turn();
  await server.runDevices();
  const states = [await turn({ dryRun: true }), await turn()];
  expect(server.deployments.slice(1)).toMatchObject([{ artifact: 'shop-1.1.0', devices: [devices[0].id] }]);
  expect(states).toEqual(['going-on', 'going-on']);
});

describe.each([
  [
    'a failure',
    'DEPLOYMENT_FAILED',
    ({ server, devices }) => server.runDevices({ install: (each) => each !== devices[0] }),
  ],
  ['an abort', 'DEPLOYMENT_FAILED', ({ server, client }) => client.abortDeployment(server.deployments[0].id)],
  [
    'an abort after one success',
    'DEPLOYMENT_FAILED',
    async ({ server, client, devices }) => {
      devices[0].offline = true;
      await server.runDevices();
      await client.abortDeployment(server.deployments[0].id);
      devices[0].offline = false;
    },
  ],
  [
    'the older release',
    'ROLLOUT_SUPERSEDED',
    async ({ server, deploy }) => {
      await server.runDevices();
      await deploy({ releaseName: 'shop-1.0.0' });
    },
  ],
  [
    'a rollback',
    'ROLLOUT_SUPERSEDED',
    async ({ server, rollback }) => {
      await server.runDevices();
      await rollback();
    },
  ],
])('a rollout that %s stopped', (_, code, stop) => {
  async function connectToStopped() {
    const shop = await connectToSchedule();
    await shop.turn();
    await stop(shop);
    return shop;
  }

  test('stays stopped, for weeks', async () => {
    const { server, passTime, turn } = await connectToStopped();
    const before = sizes(server);
    for (const days of [0, 1, 30]) {
      passTime(days * 24 * HOUR);
      expect(await turn()).toBe(`stopped ${code}`);
      await server.runDevices();
    }
    expect(sizes(server)).toEqual(before);
  });

  test('is restarted by a plain run for one device', async () => {
    const { server, devices, deploy, turn, versions } = await connectToStopped();
    await server.runDevices();
    await deploy({ devices: [devices[0].id] });
    for (const _ of [1, 2, 3, 4]) {
      await server.runDevices();
      expect(await turn()).toMatch(/^(going-on|done)$/);
    }
    expect(versions()).toEqual(Array(10).fill('1.1.0'));
  });
});

test('a silent device stops the rollout once its time is over', async () => {
  const { server, devices, passTime, turn } = await connectToSchedule();
  devices[0].silent = true;
  await turn();
  await server.runDevices();
  expect(await turn()).toBe('waiting');
  passTime(2 * HOUR);
  expect([await turn(), sizes(server)]).toEqual(['stopped DEPLOYMENT_TIMEOUT', [2]]);
});

test('a rollout is not done while a device of the last wave is offline', async () => {
  const { server, devices, passTime, turn } = await connectToSchedule({ waves: '2' });
  devices[9].offline = true;
  for (const _ of [1, 2]) await turn().then(() => server.runDevices());
  passTime(30 * 24 * HOUR);
  expect([await turn(), sizes(server)]).toEqual(['waiting', [2, 8]]);
});

test('it cannot go with waiting', async () => {
  const { deploy } = await connectToFleet(1);
  expect((await failureOf(deploy({ oneWave: true, waitForDeploy: true }))).code).toBe('USAGE');
});

test('the command prints the state, and exits 1 only once stopped', async () => {
  const { server, cli } = await connectToFleet(4);
  const run = (...flags) =>
    cli('deploy', 'shop-1.1.0', '-g', 'prod', '--waves', '1,2', '--wave-pause', '1d', '--one-wave', ...flags);
  expect(await run()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('The rollout is going on. Wave 1 of 3'),
  });
  expect(await run('--json')).toMatchObject({ status: 0, json: { state: 'waiting' } });
  await server.runDevices({ install: () => false });
  expect(await run('--json')).toMatchObject({
    status: 1,
    json: { state: 'stopped', error: { code: 'DEPLOYMENT_FAILED' } },
  });
});
