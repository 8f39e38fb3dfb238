// The cases that the simulation found, cut down. Each is played under all of its rules.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { checkScenario } from '../support/simulation/check.ts';
import { buildReleases } from '../support/simulation/releases.ts';
import { listRunning } from '../support/simulation/world.ts';

let releases;
beforeAll(async () => {
  releases = await buildReleases();
});
afterAll(() => releases.stop());

/** Plays phases on devices that are named d0, d1 and so on. */
function check(devices, phases, pace = 3) {
  const named = devices.map((device, index) => ({ id: `d${index}`, runs: 0, ...device }));
  return checkScenario({ seed: 0, devices: named, phases, pace }, releases);
}

const deploy = (release, options, more) => ({ command: 'deploy', release, target: {}, options, ...more });

test('a job waits for a device that it has sent the release, though a late report takes it out of a filter', async () => {
  const { server } = await check(
    [{ steps: 30, inventoryLag: 12 }],
    [
      { jobs: [deploy(1, { waitForDeploy: true, deployTimeout: 300 }, { target: { ids: ['d0'] } })] },
      { jobs: [deploy(2, { waitForDeploy: true, deployTimeout: 300 }, { target: { on: [0] } })] },
    ],
  );
  expect(listRunning(server)).toEqual({ d0: 2 });
});

test('a rollback returns a device to the release that it finished just as the next one was sent', async () => {
  for (const steps of [5, 6, 7, 8]) {
    const { server } = await check(
      [{ steps }],
      [
        { jobs: [deploy(1)] },
        { jobs: [deploy(3)], rest: 30 },
        { jobs: [{ command: 'rollback', target: {}, options: { waitForDeploy: true, maxBases: 0 } }] },
      ],
    );
    expect(listRunning(server)).toEqual({ d0: 1 });
  }
});

test('a deployment is not aborted for a device that left the group before the job began', async () => {
  const target = { group: 'prod' };
  const { server } = await check(
    [{ offline: true }, { offline: true, failsOn: 1 }, { offline: true }],
    [
      { jobs: [deploy(1, {}, { target })] },
      {
        // This job has nothing to do, and only lets the event happen.
        jobs: [deploy(1, {}, { target })],
        events: [{ at: 1, kind: 'regroup', device: 'd0' }],
      },
      { jobs: [deploy(1, { maxFailures: '0' }, { target })], events: [{ at: 20, kind: 'online', device: 'd1' }] },
    ],
  );
  expect(server.deployments.map(({ status }) => status)).toEqual(['inprogress']);
});

test.each([2, 3])(
  'a schedule goes on after a kill at write %i, as it replaces an offline wave',
  async (killAtWrite) => {
    const job = deploy(1, { waves: '1', oneWave: true }, { killAtWrite });
    const { server } = await check([{ offline: true }, {}, {}], [{ jobs: [job], rest: 5 }]);
    expect(listRunning(server)).toEqual({ d0: 0, d1: 1, d2: 1 });
  },
);

test('a schedule stays stopped after an abort, though a run sent a wave in that instant and was killed', async () => {
  const job = deploy(1, { waves: '2,3', oneWave: true }, { killAtWrite: 2 });
  const { server } = await check(
    [{}, { offline: true }, {}, {}],
    [{ jobs: [job, { command: 'abort', beforeSend: 2 }] }],
  );
  expect(server.deployments).toHaveLength(2);
});

test('a rollback returns a device to the release that another job slipped in just before the last one', async () => {
  const { server } = await check(
    [{ runs: 1 }],
    [
      { jobs: [deploy(3), deploy(0, {}, { beforeSend: 1 })], rest: 3 },
      { jobs: [{ command: 'rollback', target: {}, options: { waitForDeploy: true, maxBases: 0 } }] },
    ],
    1,
  );
  expect(listRunning(server)).toEqual({ d0: 0 });
});
