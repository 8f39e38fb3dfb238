import { expect, test } from 'vitest';
import { connectToShop, running } from './fixtures.ts';

const sizes = ({ deployments }) => deployments.map(({ devices }) => devices.length);

/** A shop whose devices wait to be sent release 2. Waves take them in the order of the list. */
async function connectToFleet(count) {
  const shop = await connectToShop();
  const devices = Array.from({ length: count }, (_, index) => shop.add({ id: `device-${100 + index}` }));
  return { ...shop, devices };
}

test('a share of the devices is rounded up, so a small fleet has a first wave too', async () => {
  const { server, deploy } = await connectToFleet(5);
  server.keepDevicesPolling();
  await deploy({ waves: '10%,50%' });
  expect(sizes(server)).toEqual([1, 2, 2]);
});

test.each([
  ['25%', 'goes on', [4, 16]],
  ['24%', 'stops', [4]],
])('with one failure in a wave of four, and %s to bear, the rollout %s', async (maxFailures, _result, expected) => {
  const { server, devices, deploy } = await connectToFleet(20);
  server.keepDevicesPolling({ install: (device) => device !== devices[0] });
  await expect(deploy({ waves: '4', maxFailures })).rejects.toMatchObject({ code: 'DEPLOYMENT_FAILED' });
  expect(sizes(server)).toEqual(expected);
});

test('a device that the server has no artifact for counts as a failure', async () => {
  const { server, devices, deploy } = await connectToFleet(4);
  // Inventory still shows the old type.
  devices[0].deviceType = 'nuc';
  server.keepDevicesPolling();
  await expect(deploy({ waves: '2' })).rejects.toMatchObject({ result: { outcome: { notSent: 2 } } });
  expect(sizes(server)).toEqual([2]);
});

test('devices that run the release already show that it works, so an offline wave holds nothing back', async () => {
  const { server, add, devices, deploy } = await connectToFleet(3);
  add({ provides: running('2') });
  devices[0].offline = true;
  server.keepDevicesPolling();
  await expect(deploy({ waves: '2', deployTimeout: 0.3 })).rejects.toMatchObject({ code: 'DEPLOYMENT_TIMEOUT' });
  expect(sizes(server)).toEqual([1, 2]);
});

test('the next wave waits for the pause', async () => {
  const { server, deploy } = await connectToFleet(2);
  server.keepDevicesPolling();
  await deploy({ waves: '1', wavePause: 1 });
  const [first, second] = server.deployments.map(({ created }) => Date.parse(created));
  expect(second - first).toBeGreaterThanOrEqual(1000);
});
