import { describe, expect, test } from 'vitest';
import { connectToFleet, failureOf, HOUR, sizes } from './fixtures.ts';

// The clock stands still in these tests, so a job that waited for the device would never end.
describe.each([
  ['decommissioned', 'decommission'],
  ['rejected', 'reject'],
])('a device that is %s', (departure, method) => {
  /** The device at `index` leaves once a job is seen to wait for it alone. */
  async function connectWithLeaver(count, index, kind = { offline: true }) {
    const shop = await connectToFleet(count);
    const { server, context, devices, always, when } = shop;
    const leaver = Object.assign(devices[index], kind);
    always(() => server.runDevices());
    when(
      () => context.lines.some((line) => line.endsWith(' 1 unfinished.')),
      () => server[method](leaver.id),
    );
    return { ...shop, leaver };
  }

  test.each([{ offline: true }, { silent: true }])('while %j is named, and the next wave opens', async (kind) => {
    const { server, context, leaver, deploy } = await connectWithLeaver(6, 1, kind);
    const { outcome } = await deploy({ waves: '3' });
    expect(outcome.deployments[0]).toMatchObject({ counts: { success: 2, [departure]: 1, unfinished: 0 }, offline: 0 });
    expect(context.lines).toContain(`Device ${leaver.id} was ${departure}, and is not waited for.`);
    expect([...server.devices.values()].filter(({ installed }) => installed.length === 1)).toHaveLength(5);
  });

  test('as the only canary is replaced by one other', async () => {
    const { server, deploy } = await connectWithLeaver(5, 0);
    await deploy({ waves: '1' });
    expect(sizes(server)).toEqual([1, 1, 3]);
  });

  test('after it was named with --device does not fail the job', async () => {
    const { devices, deploy } = await connectWithLeaver(2, 0);
    const { outcome } = await deploy({
      deviceGroup: undefined,
      devices: devices.map(({ id }) => id),
      waitForDeploy: true,
    });
    expect(outcome.deployments).toMatchObject([{ counts: { success: 1, [departure]: 1 } }]);
  });

  test('as the only device of the target fails the job, which still says why', async () => {
    const { context, leaver, deploy } = await connectWithLeaver(1, 0);
    const error = await failureOf(deploy({ waitForDeploy: true }));
    expect([error.message, ...context.lines.filter((line) => line.startsWith('Device'))].join('\n')).toMatch(
      new RegExp(`${leaver.id} was ${departure}|1 ${departure}`),
    );
  });

  test('is not waited for by status', async () => {
    const { deploy, wait } = await connectWithLeaver(3, 1);
    const { deployments } = await wait((await deploy()).deployments);
    expect(deployments).toMatchObject([{ counts: { success: 2, [departure]: 1, unfinished: 0 }, offline: 0 }]);
  });

  test('as the only device of a deployment fails status', async () => {
    const { deploy, wait } = await connectWithLeaver(1, 0);
    const error = await failureOf(wait((await deploy()).deployments));
    expect(error).toMatchObject({ code: 'DEPLOYMENT_FAILED', message: expect.stringContaining(`1 ${departure}`) });
  });

  test('while another is accepted, so that the fleet keeps its size, is not waited for until the time limit', async () => {
    const { server, context, devices, add, live, when, deploy } = await connectToFleet(2);
    devices[1].offline = true;
    live();
    when(
      () => context.lines.some((line) => line.endsWith(' 1 unfinished.')),
      () => [server[method](devices[1].id), add({ group: 'lab' })],
    );
    await deploy({ waitForDeploy: true, deployTimeout: 6 * HOUR });
    expect(Date.now() - Date.parse(server.deployments[0].created)).toBeLessThan(6000 * HOUR);
  });

  test('before its wave is sent nothing', async () => {
    const { server, devices, live, duringPause, deploy } = await connectToFleet(4);
    live();
    duringPause(() => server[method](devices[3].id));
    await deploy({ waves: '1', wavePause: HOUR });
    expect(sizes(server)).toEqual([1, 2]);
  });
});

test('a failure still counts once the device is decommissioned', async () => {
  const { server, devices, deploy } = await connectToFleet(6);
  const options = { waves: '3', oneWave: true };
  await deploy(options);
  await server.runDevices({ install: (device) => device !== devices[0] });
  await failureOf(deploy(options));
  server.decommission(devices[0].id);
  await deploy(options).catch(() => {});
  expect(sizes(server)).toEqual([3]);
});
