import { describe, expect, test } from 'vitest';
import { connectToFleet, failureOf, HOUR, running, SOFTWARE, sizes } from './fixtures.ts';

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

test('devices that ran the release before the rollout do not stand in for a wave that is offline', async () => {
  const { server, add, devices, live, deploy } = await connectToFleet(3);
  add({ provides: running('1.1.0') });
  devices[0].offline = true;
  live();
  await expect(deploy({ waves: '2' })).rejects.toMatchObject({ code: 'DEPLOYMENT_TIMEOUT' });
  expect(sizes(server)).toEqual([1]);
});

test('the next wave waits for the pause, and the last is followed by none', async () => {
  const { server, live, deploy } = await connectToFleet(2);
  live();
  await deploy({ waves: '1', wavePause: 3 * HOUR });
  const [first, second] = server.deployments;
  expect(Date.parse(second.created) - Date.parse(first.finished)).toBeGreaterThanOrEqual(3000 * HOUR);
  expect(Date.now() - Date.parse(second.finished)).toBeLessThan(3000 * HOUR);
});

test('the devices that reported most recently go first', async () => {
  const { server, devices, live, deploy } = await connectToFleet(4);
  for (const [index, days] of [30, 1, 9, 2].entries())
    devices[index].updated = new Date(Date.now() - days * 24_000 * HOUR).toISOString();
  live();
  await deploy({ waves: '1,2,3' });
  expect(server.deployments.map((each) => each.devices)).toEqual([1, 3, 2, 0].map((index) => [devices[index].id]));
});

test.each([{ steps: 3 }, { inventoryLag: 5 }, { reportsOnlyName: true }])(
  'devices with %j get the release once, in the waves that were asked for',
  async (kind) => {
    const { server, devices, live, deploy } = await connectToFleet(10, kind);
    live();
    await deploy({ waves: '1,50%' });
    expect(sizes(server)).toEqual([1, 4, 5]);
    expect(devices.map(({ installed }) => installed)).toEqual(Array(10).fill(['shop-1.1.0-from-1.0.0']));
  },
);

describe.each([`${SOFTWARE}.version=1.0.0`, `${SOFTWARE}.version!=1.1.0`])('devices that leave %s', (filter) => {
  const options = { filters: [filter], waves: '10%,50%' };

  test('still count towards the waves and the outcome', async () => {
    const { server, live, deploy } = await connectToFleet(20);
    live();
    const { outcome } = await deploy(options);
    expect(sizes(server)).toEqual([2, 8, 10]);
    expect(outcome.deployments.map(({ counts }) => counts.success)).toEqual([2, 8, 10]);
    expect(await deploy(options)).toMatchObject({ deployments: [] });
  });

  test('still count among those of which a share may fail', async () => {
    const { server, devices, live, deploy } = await connectToFleet(20);
    live({ install: (device) => device !== devices[5] });
    const error = await failureOf(deploy({ ...options, maxFailures: '10%' }));
    expect([error.code, sizes(server)]).toEqual(['DEPLOYMENT_FAILED', [2, 8, 10]]);
  });

  test('still count for a job that runs one wave', async () => {
    const { server, deploy } = await connectToFleet(20);
    const states = [];
    for (let run = 0; run < 4; run++) {
      states.push((await deploy({ ...options, oneWave: true })).state);
      await server.runDevices();
    }
    expect([states, sizes(server)]).toEqual([
      ['going-on', 'going-on', 'going-on', 'done'],
      [2, 8, 10],
    ]);
  });
});

describe('a device that goes silent while installing', () => {
  test.each([
    ['0', [3]],
    ['1', [3, 7]],
  ])('counts against --max-failures %s', async (maxFailures, expected) => {
    const { server, devices, live, deploy } = await connectToFleet(10);
    devices[1].silent = true;
    live();
    const error = await failureOf(deploy({ waves: '3', maxFailures }));
    expect([error.code, sizes(server)]).toEqual(['DEPLOYMENT_TIMEOUT', expected]);
    expect(error.message).toContain('0 of them offline');
  });

  test('keeps the next wave shut when the job is run again', async () => {
    const { server, devices, live, deploy } = await connectToFleet(10);
    devices[1].silent = true;
    live();
    for (const _ of [1, 2]) await failureOf(deploy({ waves: '3' }));
    expect(sizes(server)).toEqual([3]);
  });

  test('in a later wave keeps the one after it shut', async () => {
    const { server, devices, live, deploy } = await connectToFleet(10);
    devices[2].silent = true;
    live();
    await failureOf(deploy({ waves: '1,4' }));
    expect(sizes(server)).toEqual([1, 3]);
  });

  test('counts together with one that failed', async () => {
    const { server, devices, live, deploy } = await connectToFleet(10);
    devices[1].silent = true;
    live({ install: (device) => device !== devices[0] });
    await failureOf(deploy({ waves: '3', maxFailures: '1' }));
    expect(sizes(server)).toEqual([3]);
  });
});

test('a wave in which every device failed opens no other, whatever the limit', async () => {
  const { server, live, deploy } = await connectToFleet(10);
  live({ install: () => false });
  const error = await failureOf(deploy({ waves: '2', maxFailures: '3' }));
  expect([error.code, sizes(server)]).toEqual(['DEPLOYMENT_FAILED', [2]]);
});
