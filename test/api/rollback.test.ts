import { describe, expect, test } from 'vitest';
import { rollback } from '../../src/index.ts';
import { connectToFleet, failureOf, HOUR, running, sentTo, sizes, writes } from '../rollout/fixtures.ts';
import { testContext } from '../support/context.ts';
import { createFleet } from '../support/fleet.ts';
import { createKeys } from '../support/keys.ts';
import { scratchFolder } from '../support/scratch.ts';

const WAIT = { waitForDeploy: true };

/** The artifacts of these releases have no record, so the way back is always the full artifact. */
async function connectToUpdated(count, fields) {
  const shop = await connectToFleet(count, fields);
  await shop.deploy();
  await shop.server.runDevices();
  return shop;
}

test.each([{}, { reportsOnlyName: true }])('each device returns to its own earlier release, once: %j', async (kind) => {
  const { server, add, publish, passTime, live, deploy, rollback } = await connectToFleet(0);
  await publish('0.9.0');
  const on = (version, fields) =>
    add({ provides: { ...running(version), artifact_name: `shop-${version}` }, ...kind, ...fields });
  const devices = [on('0.9.0'), on('1.0.0'), on('1.1.0'), on('1.0.0', { offline: true }), on('1.1.0'), on('1.2.0')];
  await deploy({ releaseName: 'shop-1.2.0' });
  await server.runDevices({ install: (device) => device !== devices[4] });
  passTime(30 * 24 * HOUR);
  devices[3].offline = false;
  const result = await rollback();
  expect(result).toMatchObject({ release: 'shop-1.2.0', aborted: [expect.any(String)], stranded: [] });
  server.requests.length = 0;
  await rollback();
  live();
  await rollback(WAIT);
  expect(await rollback(WAIT)).toMatchObject({ deployments: [], aborted: [] });
  expect(writes(server)).toEqual([]);
  expect(devices.map(({ installed }) => installed.slice(1))).toEqual([
    ['shop-0.9.0'],
    ['shop-1.0.0'],
    ['shop-1.1.0'],
    [],
    [],
    [],
  ]);
  expect(devices[3].installed).toEqual([]);
});

test('a device in the middle of the update stays on its release', async () => {
  const { live, rollback, versions, server, devices } = await connectToUpdated(2, { steps: 3 });
  expect(await rollback()).toMatchObject({ aborted: [server.deployments[0].id], deployments: [] });
  live();
  await rollback(WAIT);
  expect([versions(), devices[0].installed]).toEqual([['1.0.0', '1.0.0'], []]);
});

test('a deployment that has devices outside the target goes on for those', async () => {
  const { server, devices, deploy, rollback, versions } = await connectToFleet(4);
  for (const { id } of devices.slice(2)) server.setGroup(id, 'lab');
  devices[1].offline = devices[3].offline = true;
  await deploy({ deviceGroup: undefined, allDevices: true });
  await server.runDevices();
  expect((await rollback()).aborted).toEqual([]);
  server.requests.length = 0;
  await rollback();
  expect(writes(server)).toEqual([]);
  devices[1].offline = devices[3].offline = false;
  for (const _ of [1, 2]) await server.runDevices();
  expect([versions(), devices[1].installed]).toEqual([['1.0.0', '1.0.0', '1.1.0', '1.1.0'], []]);
});

test('a release that was deployed again after its rollback can be undone again', async () => {
  const { devices, live, deploy, rollback } = await connectToUpdated(1);
  live();
  for (const job of [rollback, deploy, rollback]) await job(WAIT);
  expect(devices[0].installed).toEqual(['shop-1.1.0-from-1.0.0', 'shop-1.0.0', 'shop-1.1.0-from-1.0.0', 'shop-1.0.0']);
});

test('a target that filters by the bad version is rolled back, and a second run is no error', async () => {
  const { live, rollback, versions } = await connectToUpdated(4);
  live();
  const options = { filters: ['rootfs-image.shop.version=1.1.0'], waves: '1,2' };
  await rollback(options);
  expect([versions(), (await rollback(options)).deployments]).toEqual([Array(4).fill('1.0.0'), []]);
});

test('a dry run writes nothing, and says what the run then does', async () => {
  const { server, add, deploy, rollback } = await connectToUpdated(2);
  add({ offline: true });
  await deploy();
  server.requests.length = 0;
  const { steps, aborted, full } = await rollback({ dryRun: true });
  expect([writes(server), steps, aborted]).toEqual([
    [],
    [{ artifact: 'shop-1.0.0', devices: 2 }],
    [server.deployments[1].id],
  ]);
  expect(await rollback()).toMatchObject({ steps, aborted, full, deployments: steps });
});

describe('--to', () => {
  test.each(['1.0.0', 'v1.0.0', 'shop-1.0.0'])('%s sends every device there, once', async (to) => {
    const { server, add, live, rollback } = await connectToUpdated(1);
    const others = [add(), add({ provides: running('1.2.0') }), add({ provides: running('1.0.0') })];
    live();
    for (const _ of [1, 2]) await rollback({ to, ...WAIT });
    expect([sizes(server), sentTo(server, ...others)]).toEqual([
      [1, 3],
      [['shop-1.0.0'], ['shop-1.0.0'], []],
    ]);
  });

  test.each([
    ['0.1.0', 'ROLLBACK_IMPOSSIBLE'],
    ['1.1.0', 'USAGE'],
    [' ', 'USAGE'],
  ])('%j is refused before anything is aborted', async (to, code) => {
    const { server, rollback } = await connectToUpdated(1, { offline: true });
    expect([(await failureOf(rollback({ to }))).code, server.deployments[0].status]).toEqual([code, 'pending']);
  });
});

test('devices that cannot go back are named, and the others still do', async () => {
  const { server, add, live, deploy, rollback, versions } = await connectToFleet(1);
  add({ id: 'blank' });
  add({ id: 'ancient', provides: running('0.1.0') });
  await deploy();
  await server.runDevices();
  live();
  const error = await failureOf(rollback(WAIT));
  expect(error).toMatchObject({
    code: 'ROLLBACK_IMPOSSIBLE',
    message: expect.stringMatching(/no shop-0\.1\.0: ancient.*is known: blank/),
  });
  expect([error.result.stranded.map(({ devices }) => devices), versions()]).toEqual([
    [['ancient'], ['blank']],
    ['1.0.0'],
  ]);
  await rollback({ to: '1.0.0', devices: ['blank', 'ancient'], ...WAIT });
  expect((await rollback(WAIT)).stranded).toEqual([]);
});

test('a target that was never sent a release has nothing to undo', async () => {
  const { rollback } = await connectToFleet(1);
  expect((await failureOf(rollback())).code).toBe('ROLLBACK_IMPOSSIBLE');
});

test('of two applications, the one that was sent last is undone, or the one named', async () => {
  const { server, devices, upload, deploy, rollback } = await connectToUpdated(1);
  const till = (version) => ({ 'rootfs-image.till.version': version, 'rootfs-image.till.images': version });
  for (const version of ['3.0.0', '3.1.0']) await upload({ name: `till-${version}`, provides: till(version) });
  // The light artifacts all clear the provides of "shop".
  for (const artifact of server.artifacts.slice(-2)) artifact.clears = ['rootfs-image.till.*'];
  for (const releaseName of ['till-3.0.0', 'till-3.1.0']) await deploy({ releaseName }).then(() => server.runDevices());
  for (const manifestName of [undefined, 'shop', undefined])
    await rollback({ manifestName }).then(() => server.runDevices());
  expect(devices[0].installed.slice(3)).toEqual(['till-3.0.0', 'shop-1.0.0']);
});

describe('waves', () => {
  test('count the devices that go back, and stop at a failure', async () => {
    const { server, add, live, rollback } = await connectToUpdated(10);
    for (const _ of [1, 2, 3]) add({ provides: running('1.0.0') });
    const stop = live({ install: ({ id }) => id !== server.deployments[2]?.devices[0] });
    expect([(await failureOf(rollback({ waves: '1,50%' }))).code, sizes(server)]).toEqual([
      'DEPLOYMENT_FAILED',
      [10, 1, 4],
    ]);
    stop();
    live();
    await rollback({ waves: '1,50%' });
    expect(sizes(server)).toEqual([10, 1, 4, 1, 5]);
  });

  test('can be opened one at a time', async () => {
    const { server, rollback } = await connectToUpdated(4);
    const states = [];
    for (const _ of [1, 2, 3]) {
      states.push((await rollback({ waves: '1', oneWave: true })).state);
      await server.runDevices();
    }
    expect([states, sizes(server)]).toEqual([
      ['going-on', 'going-on', 'done'],
      [4, 1, 3],
    ]);
  });
});

describe('with releases that were built', () => {
  async function createUpdatedFleet(options) {
    const fleet = await createFleet();
    await fleet.release(0, options);
    const devices = fleet.addDevices(2, 0);
    fleet.server.keepDevicesPolling();
    await fleet.rollOut(1, options);
    const undo = (more) =>
      rollback({ deviceGroup: 'fleet', cacheDir: scratchFolder(), ...WAIT, ...more }, testContext(fleet.env));
    return { ...fleet, devices, undo };
  }

  test('the way back is a delta, and the full artifact follows where that is refused', async () => {
    const { server, devices, undo } = await createUpdatedFleet();
    server.requests.length = 0;
    const { steps } = await undo({ dryRun: true });
    expect([steps, writes(server)]).toEqual([[{ artifact: 'shop-1.0.0-from-1.1.0', devices: 2 }], []]);
    expect((await undo({ dryRun: true, maxBases: 0 })).full).toMatchObject([{ reason: '--max-bases is 0' }]);
    devices[1].provides['rootfs-image.shop.images'] = 'other';
    const { full } = await undo();
    expect(devices.map(({ installed }) => installed.slice(1))).toEqual([['shop-1.0.0-from-1.1.0'], ['shop-1.0.0']]);
    expect(full).toEqual([{ artifact: 'shop-1.0.0', reason: 'the delta did not fit', devices: [devices[1].id] }]);
    server.requests.length = 0;
    await undo();
    expect(writes(server)).toEqual([]);
  });

  test('a signed release gets a delta only with its own key', async () => {
    const { key } = createKeys();
    const { server, devices, undo } = await createUpdatedFleet({ key });
    expect((await undo({ dryRun: true, key: createKeys().key })).full).toMatchObject([
      { reason: 'the key is not the one that signed 1.0.0' },
    ]);
    expect((await undo({ devices: [devices[0].id] })).full).toMatchObject([
      { reason: '1.0.0 is signed, and no --key was given' },
    ]);
    expect((await undo({ key })).full).toEqual([]);
    expect(devices.map(({ installed }) => installed.slice(1))).toEqual([['shop-1.0.0'], ['shop-1.0.0-from-1.1.0']]);
    expect(server.artifacts.at(-1)).toMatchObject({ name: 'shop-1.0.0-from-1.1.0', signed: true });
  });
});
