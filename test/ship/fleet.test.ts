import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { deploy, plan } from '../../src/index.ts';
import { controlTime, createScript, failureOf, isLook, sizes, writes } from '../rollout/fixtures.ts';
import { testContext } from '../support/context.ts';
import { createFleet as createPlainFleet } from '../support/fleet.ts';

/** A fleet whose devices all reported at one time, so that waves take them in the order in which they were added. */
async function createFleet(serverOptions) {
  const fleet = await createPlainFleet(serverOptions);
  const updated = new Date().toISOString();
  const addDevices = (...settings) => fleet.addDevices(...settings).map((device) => Object.assign(device, { updated }));
  return { ...fleet, addDevices };
}

test.each([false, true])('a mixed fleet reaches a release from an empty cache (4.0 server: %s)', async (legacy) => {
  const { server, release, rollOut, addDevices, installs } = await createFleet({ legacy });
  await release(0);
  await release(1);
  addDevices(700, 1);
  addDevices(450, 0);
  addDevices(150);
  server.keepDevicesPolling();
  const { outcome } = await rollOut(2);
  const expected = { 'shop-1.2.0-from-1.1.0': 700, 'shop-1.2.0-from-1.0.0': 450, 'shop-1.2.0': 150 };
  expect(installs()).toEqual(expected);
  expect(outcome.deployments.map(({ counts }) => counts.success)).toEqual([700, 450, 150]);

  server.requests.length = 0;
  expect(await rollOut(2)).toMatchObject({ deployments: [], fleet: { upToDate: 1300 } });
  expect(await rollOut(1)).toMatchObject({ deployments: [], fleet: { newer: 1300 } });
  expect([writes(server), installs()]).toEqual([[], expected]);
});

test.each(['app', 'deltaship'])('old layers are rebuilt along a chain of %s deltas on the server', async (module) => {
  const { server, release, rollOut, addDevices, installs } = await createFleet();
  for (const minor of [0, 1, 2]) await release(minor, { module, full: minor === 0 });
  expect(server.artifacts.map(({ name }) => name)).toEqual([
    'shop-1.0.0',
    'shop-1.1.0-from-1.0.0',
    'shop-1.2.0-from-1.1.0',
  ]);
  addDevices(1, 2);
  server.keepDevicesPolling();
  expect((await rollOut(3, { module })).artifacts[0].bytes).toBeLessThan(9000);
  expect(installs()).toEqual({ 'shop-1.3.0-from-1.2.0': 1 });
});

test('only the most common bases get a delta, and devices that cannot take the release get nothing', async () => {
  const { server, release, rollOut, addDevices, installs } = await createFleet();
  for (const minor of [0, 1]) await release(minor);
  addDevices(3, 0, { attributes: { device_type: undefined } });
  addDevices(2, 1);
  addDevices(1, 0, { attributes: { artifact_name: 'shop-1.0.0_INCONSISTENT' } });
  addDevices(4, 0, { attributes: { update_modules: ['single-file', 'deb'] } });
  server.keepDevicesPolling();
  const { fleet } = await rollOut(2, { maxBases: 1 });
  expect(fleet.leftOut).toEqual([{ reason: 'lacks the app update module', devices: 4 }]);
  expect(installs()).toEqual({ 'shop-1.2.0-from-1.0.0': 3, 'shop-1.2.0': 3, '': 4 });
});

test('a device with a deployment queued gets the delta from that, and an older job leaves it alone', async () => {
  const { server, release, rollOut, addDevices, installs } = await createFleet();
  await release(0);
  addDevices(2, 0);
  await rollOut(1, { waitForDeploy: false });
  await rollOut(2, { waitForDeploy: false });
  expect(await rollOut(1, { waitForDeploy: false })).toMatchObject({ deployments: [], fleet: { newer: 2 } });
  for (const _ of [1, 2, 3]) await server.runDevices();
  expect(installs()).toEqual({ 'shop-1.1.0-from-1.0.0 shop-1.2.0-from-1.1.0': 2 });
});

test.each([true, false])(
  'where inventory was stale, the full artifact follows the delta (release: %s)',
  async (isRelease) => {
    const { server, release, rollOut, addDevices, providesOf } = await createFleet();
    for (const minor of [0, 1]) await release(minor);
    addDevices(3, 1);
    const [stale] = addDevices(1, 0, { attributes: providesOf(1) });
    server.keepDevicesPolling();
    const { outcome, artifacts } = await rollOut(2, { release: isRelease, waves: '50%' });
    expect(stale.installed).toEqual([artifacts[1].name]);
    expect(outcome.deployments.map(({ counts, resent }) => [counts.success, counts.failure, resent])).toEqual([
      [2, 0, 0],
      [1, 0, 1],
      [1, 0, 0],
    ]);
  },
);

describe('waves', () => {
  test('grow as asked, and a stopped run resumes', async () => {
    const { server, env, release, rollOut, addDevices, installs } = await createFleet();
    await release(0);
    addDevices(100, 0);
    const stopper = new AbortController();
    const stopPolling = server.keepDevicesPolling({
      install: () => (server.deployments.length === 2 ? stopper.abort() : undefined),
    });
    const stopped = rollOut(1, { waves: '1,10%,100%' }, { ...testContext(env), signal: stopper.signal });
    await expect(stopped).rejects.toMatchObject({ code: 'INTERRUPTED' });
    await stopPolling();
    expect(sizes(server)).toEqual([1, 9]);

    server.keepDevicesPolling();
    await rollOut(1, { waves: '1,10%,100%' });
    expect([sizes(server), installs()]).toEqual([[1, 9, 90], { 'shop-1.1.0-from-1.0.0': 100 }]);
  });

  test("stop at a bad release, exit 1 and show the device's log", async () => {
    const { server, release, addDevices, cli } = await createFleet();
    await release(0);
    await release(1);
    addDevices(20, 0);
    server.keepDevicesPolling({ install: () => Promise.reject(new Error('web exited with 3')) });
    const { status, stderr } = await cli('deploy', 'shop-1.1.0', '-g', 'fleet', '--waves', '1,10%,100%');
    expect([status, sizes(server)]).toEqual([1, [1]]);
    expect(stderr).toMatch(/Device device-00000: .*web exited with 3[^]*19 devices in later waves got nothing/);
  });

  test('leave out a device that a newer release has reached meanwhile', async () => {
    const { server, release, rollOut, addDevices, providesOf } = await createFleet();
    await release(2);
    const [, late] = addDevices(2);
    server.keepDevicesPolling({ install: () => void Object.assign(late.inventory, providesOf(2)) });
    await rollOut(1, { waves: '1' });
    expect([sizes(server), late.installed]).toEqual([[1], []]);
  });

  test('bear failures up to the threshold, and abort what is open past it', async () => {
    const { server, rollOut, addDevices } = await createFleet();
    const devices = addDevices(10);
    devices[5].offline = true;
    server.keepDevicesPolling({ install: (device) => ![0, 3].includes(devices.indexOf(device)) });
    const error = await rollOut(0, { waves: '2,6,100%', maxFailures: '1' }).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'DEPLOYMENT_FAILED', result: { outcome: { notSent: 4 } } });
    expect(server.deployments.map(({ status }) => status)).toEqual(['finished', 'finished']);
    expect(error.result.outcome.deployments[1].counts).toMatchObject({ failure: 1, aborted: 1 });
  });

  test.each([
    [3, [2, 2, 2]],
    [0, [1]],
  ])('report offline device %i apart, and go on only if another has succeeded', async (index, expected) => {
    const passTime = controlTime();
    const { onRequest, always } = createScript();
    const { server, rollOut, addDevices } = await createFleet({ onRequest });
    addDevices(6)[index].offline = true;
    always((request) => isLook(request) && server.runDevices().then(() => passTime(300)));
    const error = await rollOut(0, { waves: index ? '2,4' : '1' }).catch((thrown) => thrown);
    expect([error.code, sizes(server)]).toEqual(['DEPLOYMENT_TIMEOUT', expected]);
    expect(error.message).toContain('1 of them offline');
  });
});

test('plan shows the saving and a matrix, and changes nothing', async () => {
  const { server, env, release, optionsFor, addDevices } = await createFleet();
  await release(0);
  addDevices(10, 0);
  addDevices(1);
  server.requests.length = 0;
  const options = await optionsFor(1, { deviceGroup: 'fleet' });
  const planned = await plan(options, { env });
  expect([writes(server), readdirSync(options.cacheDir), readdirSync(options.outputDir)]).toEqual([[], [], []]);
  const [delta, full] = planned.artifacts;
  expect(planned).toMatchObject({
    fleetBytes: 10 * delta.bytes + full.bytes,
    savedBytes: 10 * (full.bytes - delta.bytes),
  });

  for (const entry of planned.matrix.include) {
    const { artifacts } = await release(1, {
      previousVersion: entry['previous-version'],
      delta: entry.delta,
      full: entry.full,
    });
    expect(artifacts).toMatchObject([{ name: entry.name, bytes: (entry.delta ? delta : full).bytes }]);
  }
  expect((await deploy({ releaseName: 'shop-1.1.0', deviceGroup: 'fleet' }, { env })).deployments).toMatchObject([
    { artifact: delta.name, devices: 10 },
    { artifact: full.name, devices: 1 },
  ]);
});

test('deploying an older release is the way back', async () => {
  const { server, env, release, addDevices, installs } = await createFleet();
  for (const minor of [0, 1]) await release(minor);
  addDevices(2, 1);
  addDevices(1, 0);
  server.keepDevicesPolling();
  await deploy({ releaseName: 'shop-1.0.0', allDevices: true, waitForDeploy: true }, { env });
  expect(installs()).toEqual({ 'shop-1.0.0': 2, '': 1 });
});

test('deploy refuses to leave devices behind for want of a full artifact', async () => {
  const { server, env, release, addDevices } = await createFleet();
  for (const minor of [0, 1]) await release(minor, { full: minor === 0 });
  addDevices(1, 0);
  addDevices(1);
  await expect(deploy({ releaseName: 'shop-1.1.0', allDevices: true }, { env })).rejects.toThrow(
    'would need a full artifact',
  );
  expect(server.deployments).toEqual([]);
});

test('with --same-name, a release is one name and one deployment', async () => {
  const { server, release, rollOut, addDevices } = await createFleet();
  await release(0);
  addDevices(2, 0);
  addDevices(1);
  const { artifacts, deployments } = await rollOut(1, { sameName: true, waitForDeploy: false });
  expect(server.artifacts.slice(1).map(({ name }) => name)).toEqual(['shop-1.1.0', 'shop-1.1.0']);
  expect(new Set(artifacts.map(({ path }) => path)).size).toBe(2);
  expect(deployments).toMatchObject([{ artifact: 'shop-1.1.0', devices: 3 }]);
});

test.each([
  ['has installed it', true],
  ['has it queued', false],
])('a device that gets 1.1.0 while 1.2.0 builds, and %s, gets a delta from 1.1.0', async (_, isOnline) => {
  const { onRequest, when } = createScript();
  const { server, env, release, rollOut, addDevices, installs } = await createFleet({ onRequest });
  for (const minor of [0, 1]) await release(minor);
  const [{ id }] = addDevices(2, 0);
  when(
    ({ method, path }) => method === 'POST' && path.endsWith('/artifacts'),
    async () => {
      await deploy({ releaseName: 'shop-1.1.0', devices: [id] }, { env });
      if (isOnline) await server.runDevices();
    },
  );
  await rollOut(2, { waitForDeploy: false });
  for (const _ of [1, 2]) await server.runDevices();
  expect(installs()).toEqual({ 'shop-1.1.0-from-1.0.0 shop-1.2.0-from-1.1.0': 1, 'shop-1.2.0-from-1.0.0': 1 });
});

test('plan, a dry run and the run agree, for devices that report only a name too', async () => {
  const { server, env, release, optionsFor, addDevices, providesOf } = await createFleet();
  for (const minor of [0, 1]) await release(minor);
  addDevices(3, 1, { reportsOnlyName: true, provides: { ...providesOf(1), artifact_name: 'shop-1.1.0' } });
  addDevices(2, 0);
  addDevices(1);
  const target = { deviceGroup: 'fleet' };
  const expected = [
    ['shop-1.2.0-from-1.1.0', 3],
    ['shop-1.2.0-from-1.0.0', 2],
    ['shop-1.2.0', 1],
  ];
  const planned = await plan(await optionsFor(2, target), { env });
  const context = testContext(env);
  const dry = await release(2, { ...target, dryRun: true }, context);
  const real = await release(2, target);
  expect(planned.artifacts.map(({ name, devices }) => [name, devices])).toEqual(expected);
  expect(real.deployments.map(({ artifact, devices }) => [artifact, devices])).toEqual(expected);
  expect([dry.fleet, planned.fleet]).toEqual([real.fleet, real.fleet]);
  for (const [name] of expected) expect(context.lines.join('\n')).toContain(name);
  await server.runDevices();
  expect((await release(2, target)).deployments).toEqual([]);
  expect(await release(1, target)).toMatchObject({ deployments: [], fleet: { newer: 6 } });
});

test('with --one-wave, each run of ship opens one wave, until it is done or stopped', async () => {
  const { server, release, addDevices } = await createFleet();
  await release(0);
  addDevices(3, 0);
  const options = { deviceGroup: 'fleet', waves: '1', oneWave: true };
  const turn = async () => (await release(1, options)).state;
  expect([await turn(), await turn()]).toEqual(['going-on', 'waiting']);
  await server.runDevices({ install: () => false });
  expect(await failureOf(turn())).toMatchObject({ code: 'DEPLOYMENT_FAILED', result: { state: 'stopped' } });
  await release(1, { devices: server.deployments[0].devices });
  await server.runDevices();
  expect(await turn()).toBe('going-on');
  await server.runDevices();
  expect([await turn(), sizes(server)]).toEqual(['done', [1, 1, 2]]);
});

test('--one-wave refuses a development build, which would be a new rollout at each run', async () => {
  const { server, release, addDevices } = await createFleet();
  addDevices(3);
  const error = await failureOf(release(0, { deviceGroup: 'fleet', waves: '1', oneWave: true, release: false }));
  expect([error.code, writes(server)]).toEqual(['USAGE', []]);
  expect(error.message).toContain('--one-wave needs a release');
});
