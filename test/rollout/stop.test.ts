import { describe, expect, test } from 'vitest';
import { connectToFleet, failureOf, HOUR, sentTo, sizes } from './fixtures.ts';

describe('failures during a pause', () => {
  test.each([
    [9, [10]],
    [2, [10]],
    [1, [10, 90]],
  ])('of %i in 10, with a tenth to bear, leave the waves at %j', async (failing, expected) => {
    const { server, devices, live, duringPause, deploy } = await connectToFleet(100);
    const late = devices.slice(1, 1 + failing);
    for (const device of late) device.offline = true;
    live({ install: (device) => !late.includes(device) });
    duringPause(() => late.map((device) => Object.assign(device, { offline: false })));
    const error = await failureOf(deploy({ waves: '10%', maxFailures: '10%', wavePause: HOUR }));
    expect([error.code, sizes(server)]).toEqual(['DEPLOYMENT_FAILED', expected]);
    expect(error.result.outcome.deployments[0].counts.failure).toBe(failing);
  });

  test('of an earlier wave abort what is open, without waiting the pause out', async () => {
    const { server, devices, live, when, context, deploy } = await connectToFleet(10);
    devices[1].offline = devices[3].offline = true;
    live({ install: (device) => device !== devices[1] });
    const pauses = () => context.lines.filter((line) => line.startsWith('Pausing')).length;
    when(
      () => pauses() === 2,
      () => Object.assign(devices[1], { offline: false }),
    );
    const error = await failureOf(deploy({ waves: '2,4', wavePause: 2 * HOUR }));
    expect([error.code, sizes(server)]).toEqual(['DEPLOYMENT_FAILED', [2, 2]]);
    expect(server.deployments[1].status).toBe('finished');
    expect(Date.now() - Date.parse(server.deployments[1].created)).toBeLessThan(3000 * HOUR);
  });

  test('and a device that begins then and goes silent, keep the next wave shut', async () => {
    const { server, devices, live, duringPause, deploy } = await connectToFleet(10);
    devices[1].offline = true;
    live();
    duringPause(() => Object.assign(devices[1], { offline: false, silent: true }));
    await failureOf(deploy({ waves: '2', wavePause: HOUR / 2 }));
    expect(sizes(server)).toEqual([2]);
  });
});

describe('an abort stops the job, though --max-failures would bear it', () => {
  const options = { waves: '3', maxFailures: '3', wavePause: HOUR };

  test.each([
    ['that no device has asked for', [{ offline: true }, { offline: true }, { offline: true }]],
    ['with one success', [{}, { offline: true }, { offline: true }]],
    ['with devices under way', [{}, { steps: 99 }, { steps: 99 }]],
  ])('in a wave %s', async (_, kinds) => {
    const { server, client, context, devices, live, when, deploy } = await connectToFleet(10);
    for (const [index, kind] of kinds.entries()) Object.assign(devices[index], kind);
    live();
    when(
      () => context.lines.some((line) => line.endsWith('unfinished.')),
      () => client.abortDeployment(server.deployments[0].id),
    );
    const error = await failureOf(deploy(options));
    expect([error.code, sizes(server)]).toEqual(['DEPLOYMENT_FAILED', [3]]);
    expect(error.message).toContain(`Deployment ${server.deployments[0].id} was aborted.`);
    expect(error.result.outcome.notSent).toBe(7);
  });

  test('during a pause, by the command', async () => {
    const { server, devices, live, duringPause, deploy, cli } = await connectToFleet(10);
    devices[2].offline = true;
    live();
    duringPause(() => cli('abort', server.deployments[0].id));
    expect([(await failureOf(deploy(options))).code, sizes(server)]).toEqual(['DEPLOYMENT_FAILED', [3]]);
  });

  test('and a job that is started afterwards goes on', async () => {
    const { server, client, live, deploy, versions } = await connectToFleet(4);
    await deploy();
    await client.abortDeployment(server.deployments[0].id);
    live();
    await deploy(options);
    expect([sizes(server), versions()]).toEqual([[4, 3, 1], Array(4).fill('1.1.0')]);
  });
});

describe('another release, deployed during a pause,', () => {
  const options = { waves: '2', wavePause: HOUR };

  test.each([
    ['shop-1.0.0', 'all', undefined],
    ['shop-1.0.0', 'a device that has the release', ['device-00000']],
    ['shop-1.2.0', 'all', undefined],
    ['shop-1.2.0', 'a device of a later wave', ['device-00005']],
  ])('stops the job: %s to %s', async (releaseName, _, devices) => {
    const { server, live, duringPause, deploy } = await connectToFleet(6);
    live();
    duringPause(() => deploy({ releaseName, devices }));
    const error = await failureOf(deploy(options));
    expect(error).toMatchObject({ code: 'ROLLOUT_SUPERSEDED', message: expect.stringContaining(releaseName) });
    expect(server.deployments.filter(({ artifact }) => artifact.startsWith('shop-1.1.0'))).toHaveLength(1);
  });

  test('stops the job if it was sent by hand, or by a rollback', async () => {
    for (const interrupt of [(shop) => shop.sendByHand('shop-1.0.0', shop.devices), (shop) => shop.rollback()]) {
      const shop = await connectToFleet(6);
      shop.always((request) => request.path.endsWith('/v2/deployments/deployments') && shop.server.runDevices());
      shop.duringPause(() => interrupt(shop));
      expect((await failureOf(shop.deploy(options))).code).toBe('ROLLOUT_SUPERSEDED');
    }
  });

  test('does not stop it if it goes to other devices', async () => {
    const { add, live, duringPause, deploy, versions } = await connectToFleet(4);
    add({ group: 'lab' });
    live();
    duringPause(() => deploy({ releaseName: 'shop-1.2.0', deviceGroup: 'lab' }));
    await deploy(options);
    expect(versions()).toEqual(Array(4).fill('1.1.0'));
  });
});

test("of two jobs that look in the same instant, the older release's takes back what it sent", async () => {
  const { server, when, deploy, versions } = await connectToFleet(2);
  when(
    ({ method, path }) => method === 'POST' && path.endsWith('/deployments'),
    () => deploy({ releaseName: 'shop-1.2.0' }),
  );
  expect((await failureOf(deploy({ downgrade: false }))).code).toBe('ROLLOUT_SUPERSEDED');
  expect(server.deployments.map(({ status }) => status)).toEqual(['pending', 'finished']);
  for (const _ of [1, 2]) await server.runDevices();
  expect(versions()).toEqual(['1.2.0', '1.2.0']);
});

describe('a job for the lab, which finds an open deployment to all devices,', () => {
  async function connectToLab() {
    const shop = await connectToFleet(5, { offline: true });
    const lab = shop.devices.slice(0, 2);
    for (const { id } of lab) shop.server.setGroup(id, 'lab');
    await shop.deploy({ deviceGroup: undefined, allDevices: true });
    const wake = (devices) =>
      shop.when(
        () => shop.context.lines.some((line) => line.endsWith('unfinished.')),
        () => devices.map((device) => Object.assign(device, { offline: false })),
      );
    return {
      ...shop,
      lab,
      wake,
      deployToLab: (options) => shop.deploy({ deviceGroup: 'lab', maxFailures: '0', ...options }),
    };
  }

  test('leaves it open when a lab device fails, and says so', async () => {
    const { server, context, lab, live, wake, deployToLab } = await connectToLab();
    live({ install: () => false });
    wake([lab[0]]);
    const error = await failureOf(deployToLab());
    expect(error).toMatchObject({ code: 'DEPLOYMENT_FAILED', result: { outcome: { deployments: [{ devices: 2 }] } } });
    expect(server.deployments).toMatchObject([{ status: 'inprogress' }]);
    expect(context.warnings).toContainEqual(expect.stringContaining('stays open'));
  });

  test('is not failed or held up by devices outside the lab', async () => {
    const { server, devices, lab, live, wake, deployToLab } = await connectToLab();
    live({ install: (device) => lab.includes(device) });
    wake(devices.slice(0, 4));
    expect((await deployToLab()).outcome.deployments).toMatchObject([
      { devices: 2, counts: { success: 2, failure: 0 } },
    ]);
    expect(server.deployments).toMatchObject([{ status: 'inprogress' }]);
  });

  test('does not abort it to replace a canary that is offline', async () => {
    const { server, devices, add, passTime, live, deployToLab } = await connectToLab();
    add({ group: 'lab' });
    passTime(2 * HOUR);
    live();
    await failureOf(deployToLab({ waves: '1' }));
    expect([server.deployments[0].status, sentTo(server, devices[4])[0].length]).toEqual(['pending', 1]);
  });
});
