import { describe, expect, test } from 'vitest';
import { connectToFleet, failureOf, sentTo, sizes, writes } from './fixtures.ts';

const ids = (devices) => devices.map(({ id }) => id);

test('a job that is run again waits on the deployment that is still open, and sends nothing', async () => {
  const { server, live, deploy, versions } = await connectToFleet(3, { steps: 4 });
  await deploy();
  live();
  await deploy({ waitForDeploy: true });
  expect([sizes(server), versions()]).toEqual([[3], Array(3).fill('1.1.0')]);
});

describe('after three of a first wave failed, a job that is run again', () => {
  async function failFirstWave() {
    const shop = await connectToFleet(20);
    const broken = new Set(shop.devices.slice(0, 3));
    shop.live({ install: (device) => !broken.has(device) });
    await failureOf(shop.deploy({ waves: '5' }));
    return { ...shop, broken, failed: ids([...broken]) };
  }

  test('sends it to them alone, and stops if they fail again', async () => {
    const { server, failed, deploy } = await failFirstWave();
    expect((await failureOf(deploy({ waves: '5' }))).code).toBe('DEPLOYMENT_FAILED');
    expect(server.deployments.slice(1)).toMatchObject([{ devices: failed }]);
  });

  test('goes on once they succeed', async () => {
    const { server, broken, deploy, versions } = await failFirstWave();
    broken.clear();
    await deploy({ waves: '5' });
    expect([sizes(server), versions()]).toEqual([[5, 3, 15], Array(20).fill('1.1.0')]);
  });

  test('does not go on while they are offline', async () => {
    const { server, broken, deploy } = await failFirstWave();
    for (const device of broken) device.offline = true;
    await failureOf(deploy({ waves: '5' }));
    expect(sizes(server)).toEqual([5, 3]);
  });

  test('with a larger first wave, still sends it to them alone', async () => {
    const { server, deploy } = await failFirstWave();
    await failureOf(deploy({ waves: '10' }));
    expect(sizes(server)).toEqual([5, 3]);
  });
});

describe('when the only canary is offline, a job that is run again', () => {
  test('chooses another, and the first still gets the release', async () => {
    const { server, devices, live, deploy, versions } = await connectToFleet(4);
    devices[0].offline = true;
    live();
    expect((await failureOf(deploy({ waves: '1' }))).code).toBe('DEPLOYMENT_TIMEOUT');
    const error = await failureOf(deploy({ waves: '1' }));
    expect(error).toMatchObject({ code: 'DEPLOYMENT_TIMEOUT', message: expect.stringContaining('1 of them offline') });
    expect([sizes(server), server.deployments[1].devices]).toEqual([[1, 1, 3], [devices[1].id]]);
    devices[0].offline = false;
    await server.runDevices();
    expect(versions()).toEqual(Array(4).fill('1.1.0'));
  });

  test('chooses a third if the second is offline too', async () => {
    const { server, devices, live, deploy } = await connectToFleet(4);
    devices[0].offline = devices[1].offline = true;
    live();
    for (const _ of [1, 2, 3]) await failureOf(deploy({ waves: '1' }));
    expect(server.deployments.slice(0, 3).flatMap((each) => each.devices)).toEqual(ids(devices.slice(0, 3)));
  });

  test('keeps it if it has come online since', async () => {
    const { server, devices, live, deploy } = await connectToFleet(4);
    devices[0].offline = true;
    live();
    await failureOf(deploy({ waves: '1' }));
    Object.assign(devices[0], { offline: false, steps: 4 });
    await deploy({ waves: '1' });
    expect(sizes(server)).toEqual([1, 3]);
  });
});

describe('devices that report only the name of their last artifact', () => {
  const NAME_ONLY = { reportsOnlyName: true };

  test('get deltas, from a full artifact and from a delta', async () => {
    const { server, devices, live, deploy } = await connectToFleet(1, NAME_ONLY);
    live();
    for (const releaseName of ['shop-1.1.0', 'shop-1.2.0']) await deploy({ releaseName, waitForDeploy: true });
    expect(sentTo(server, ...devices)).toEqual([['shop-1.1.0-from-1.0.0', 'shop-1.2.0-from-1.1.0']]);
  });

  test.each([0, 30])('are sent nothing by the same job or an older one, %i days later', async (days) => {
    const { server, add, passTime, deploy } = await connectToFleet(1, NAME_ONLY);
    add(NAME_ONLY);
    await deploy({ releaseName: 'shop-1.2.0' });
    await server.runDevices();
    passTime(days * 86_400);
    server.requests.length = 0;
    expect((await deploy({ releaseName: 'shop-1.2.0' })).fleet.upToDate).toBe(2);
    expect((await deploy({ downgrade: false })).fleet.newer).toBe(2);
    expect(writes(server)).toEqual([]);
  });

  test.each(['till-1.0.0', 'shop-admin-1.0.0', 'workshop-1.1.0', 'shop-2-1.0.0', 'shop-1.0.0_INCONSISTENT'])(
    'get the full artifact if that name is %s',
    async (name) => {
      const { server, add, deploy } = await connectToFleet(0);
      const device = add({ ...NAME_ONLY, provides: { artifact_name: name } });
      await deploy({ downgrade: false });
      expect(sentTo(server, device)).toEqual([['shop-1.1.0']]);
    },
  );

  test.each([0, 30])('are not downgraded %i days after another artifact has taken the name', async (days) => {
    const { server, devices, passTime, deploy } = await connectToFleet(1, NAME_ONLY);
    await deploy({ releaseName: 'shop-1.2.0' });
    await server.runDevices();
    passTime(days * 86_400);
    Object.assign(devices[0], { updated: new Date(Date.now() + 1000).toISOString() }).inventory.artifact_name = 'os-7';
    expect((await deploy({ downgrade: false })).deployments).toEqual([]);
  });

  test('get the full artifact if the name hid other images', async () => {
    const { server, devices, live, deploy } = await connectToFleet(1, NAME_ONLY);
    devices[0].provides['rootfs-image.shop.images'] = 'other';
    live();
    await deploy({ waitForDeploy: true });
    expect(sentTo(server, ...devices)).toEqual([['shop-1.1.0-from-1.0.0', 'shop-1.1.0']]);
  });
});

describe('an offline device ends on the release that was deployed last', () => {
  test.each([
    [['1.1.0', '1.2.0', '1.1.0']],
    [['1.1.0', '1.0.0']],
    [['1.2.0', '1.1.0', '1.2.0']],
    [['1.1.0', '1.2.0', '1.1.0', '1.2.0']],
  ])('of %j, and a second run adds nothing', async (queue) => {
    const { server, devices, when, deploy, versions } = await connectToFleet(1);
    const endless = new AbortController();
    when(
      () => server.requests.length > 1000,
      () => endless.abort(),
    );
    for (const version of [...queue, queue.at(-1)]) await deploy({ releaseName: `shop-${version}` }, endless.signal);
    for (const _ of queue) await server.runDevices();
    expect([versions(), sizes(server).length, devices[0].installed.length]).toEqual([
      [queue.at(-1)],
      queue.length,
      queue.length,
    ]);
  });

  test('and a job that waits does not take the first success for its own', async () => {
    const { server, when, live, deploy, versions } = await connectToFleet(1);
    for (const releaseName of ['shop-1.1.0', 'shop-1.2.0']) await deploy({ releaseName });
    when(() => server.deployments.length === 3, live);
    await deploy({ waitForDeploy: true });
    expect([versions(), server.deployments[2].status]).toEqual([['1.1.0'], 'finished']);
  });

  test('though the release before it in the queue fails', async () => {
    const { server, when, live, deploy, versions } = await connectToFleet(1);
    await deploy();
    when(
      () => server.deployments.length === 2,
      () => live({ install: (_, { name }) => !name.startsWith('shop-1.1.0') }),
    );
    await deploy({ releaseName: 'shop-1.2.0', waitForDeploy: true });
    expect(versions()).toEqual(['1.2.0']);
  });
});
