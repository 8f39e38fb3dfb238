import { expect, test } from 'vitest';
import { PASSING_FAULTS } from '../mender/fixtures.ts';
import { connectToShop, running, sizes } from './fixtures.ts';

test('100,000 devices each get one artifact, within the limits, and a second run sends nothing', {
  timeout: 600_000,
}, async () => {
  const { server, add, deploy, wait } = await connectToShop();
  const devices = Array.from({ length: 100_000 }, (_, index) => add({ provides: index % 10 ? running('1') : {} }));
  const { deployments } = await deploy();
  expect(deployments.map(({ artifact }) => artifact)).toEqual([...Array(4).fill('shop-2-from-1'), 'shop-2']);
  await server.runDevices();
  await wait(deployments);
  expect(devices.every(({ installed }, index) => `${installed}` === (index % 10 ? 'shop-2-from-1' : 'shop-2'))).toBe(
    true,
  );
  expect((await deploy()).deployments).toEqual([]);
});

test('a device that is named twice is listed once', async () => {
  const { server, add, deploy } = await connectToShop();
  for (const id of ['a', 'b']) add({ id, provides: running('1') });
  add({ id: 'c' });
  await deploy({ devices: ['b', 'a', 'b', 'a,c'] });
  expect(server.deployments).toMatchObject([{ devices: ['a', 'b'] }, { devices: ['c'] }]);
});

test('a missing artifact is found before anything is deployed', async () => {
  const { server, add, upload, deploy } = await connectToShop();
  await upload({ name: 'shop-3-from-1', provides: running('3'), depends: running('1') });
  add({ provides: running('1') });
  add();
  await expect(deploy({ releaseName: 'shop-9' })).rejects.toThrow('no release named shop-9');
  await expect(deploy({ releaseName: 'shop-3', waves: '1' })).rejects.toMatchObject({ code: 'BASE_UNAVAILABLE' });
  expect(server.deployments).toEqual([]);
});

test.each(PASSING_FAULTS)('%j at any one call ends in one deployment a step', async (fault) => {
  for (let skip = 0; ; skip++) {
    const { server, add, deploy, wait } = await connectToShop();
    const devices = [add({ provides: running('1') }), add()];
    const planned = server.fail(/./, { ...fault, skip });
    const { deployments } = await deploy();
    await server.runDevices();
    await wait(deployments);
    expect(server.deployments.map(({ id }) => id)).toEqual(deployments.map(({ id }) => id));
    expect(devices.map(({ installed }) => installed)).toEqual([['shop-2-from-1'], ['shop-2']]);
    if (planned.hits === 0) return expect(skip).toBeGreaterThan(10);
  }
});

test('a deployment that finishes before its lost reply is traced is not made again', async () => {
  const { server, add, deploy } = await connectToShop();
  add();
  server.fail('POST /deployments', 'lost-reply');
  server.fail(() => void server.runDevices(), 500);
  await deploy();
  expect(server.deployments).toMatchObject([{ status: 'finished' }]);
});

test('an open deployment is reused, also in place of another artifact of its release', async () => {
  const { server, add, deploy } = await connectToShop();
  const device = add();
  const first = await deploy();
  Object.assign(device.inventory, running('1'));
  expect(await deploy()).toMatchObject({ steps: [{ artifact: 'shop-2' }], deployments: first.deployments });
  add();
  expect((await deploy()).deployments).toHaveLength(2);
  expect(sizes(server)).toEqual([1, 1]);
});

test("another release's deployment is not reused", async () => {
  const { server, add, deploy } = await connectToShop();
  add();
  await deploy({ releaseName: 'shop-1' });
  expect((await deploy()).deployments).toMatchObject([{ id: server.deployments[1].id, artifact: 'shop-2-from-1' }]);
});

test('an open deployment that was made by hand is waited for, and not doubled', async () => {
  const { server, add, sendByHand, when, context, deploy } = await connectToShop();
  const device = add();
  const { id } = await sendByHand('shop-2', [device]);
  when(() => context.lines.includes('shop-2 on 1 device: 1 unfinished.'), server.runDevices);
  expect((await deploy({ waitForDeploy: true })).deployments).toMatchObject([{ id }]);
  expect([sizes(server), device.installed]).toEqual([[1], ['shop-2']]);
});

test('a device that failed in an open deployment is sent a new one, and the old failure does not count', async () => {
  const { server, context, add, when, deploy } = await connectToShop();
  const [, flaky, offline] = [add(), add(), add({ offline: true })];
  const [first] = (await deploy()).deployments;
  await server.runDevices({ install: (device) => device !== flaky });
  const again = (await deploy()).deployments;
  expect(again).toEqual([
    { id: first.id, artifact: 'shop-2', devices: 1 },
    { id: server.deployments[1].id, artifact: 'shop-2', devices: 1 },
  ]);
  expect(server.deployments[1].devices).toEqual([flaky.id]);

  // The devices poll only once the job waits, so that it finds both deployments open.
  offline.offline = false;
  when(() => context.lines.some((line) => line.endsWith('1 unfinished.')), server.runDevices);
  expect((await deploy({ waitForDeploy: true })).deployments).toEqual(again);
  expect([flaky.installed, offline.installed]).toEqual([['shop-2'], ['shop-2']]);
});

test('a success in an open deployment counts only until the device is sent back', async () => {
  const { server, add, deploy } = await connectToShop();
  // Its inventory has yet to show the version that it installed, so only the deployment tells.
  const device = add({ provides: running('0'), inventoryLag: 99 });
  add({ offline: true });
  const devices = [device.id];
  await deploy();
  await server.runDevices();
  await deploy({ devices, waitForDeploy: true, deployTimeout: 0 });
  expect(server.deployments).toHaveLength(1);
  for (const releaseName of ['shop-1', 'shop-2']) {
    await deploy({ devices, releaseName });
    await server.runDevices();
  }
  expect(device.installed).toEqual(['shop-2', 'shop-1', 'shop-2-from-1']);
});

test('a device that reports an older release after its success is sent the release again', async () => {
  const { server, add, deploy } = await connectToShop();
  const device = add({ attributes: running('0') });
  for (const _ of [1, 2]) await deploy().then(() => server.runDevices());
  expect(device.installed).toEqual(['shop-2', 'shop-2']);
});

test('only a device with the same artifact name and other images is forced', async () => {
  const { server, add, deploy, wait } = await connectToShop();
  const impostor = add({ provides: { ...running('2', 'other'), artifact_name: 'shop-2' } });
  const genuine = add({ provides: { ...running('2'), artifact_name: 'shop-2' } });
  const blank = add();
  const { deployments } = await deploy();
  await server.runDevices();
  await wait(deployments);
  expect([impostor.installed, genuine.installed, blank.installed]).toEqual([['shop-2'], [], ['shop-2']]);
  expect(server.deployments.filter(({ force }) => force)).toMatchObject([{ devices: [impostor.id] }]);
});
