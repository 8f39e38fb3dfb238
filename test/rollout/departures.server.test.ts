import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { deploy, rollback, status } from '../../src/index.ts';
import { MenderClient } from '../../src/mender/client.ts';
import { uploadArtifact } from '../../src/mender/upload.ts';
import { makeArtifact } from '../mender/fixtures.ts';
import { testContext } from '../support/context.ts';
import { joinDevice } from '../support/mender/http-device.ts';
import { startRealServer } from '../support/mender/real-server.ts';
import { scratchFolder } from '../support/scratch.ts';
import { failureOf, running } from './fixtures.ts';

const PATIENCE = { timeout: 120_000, interval: 50 };
let server;

beforeAll(async () => {
  server = await startRealServer();
  const client = new MenderClient({ host: server.url, token: server.token }, testContext());
  for (const version of ['1.0.0', '1.1.0'])
    await uploadArtifact(
      client,
      await makeArtifact({ name: `shop-${version}`, provides: running(version) }),
      testContext(),
    );
});
afterAll(() => server?.stop());

const createContext = () => testContext({ MENDER_HOST: server.url, MENDER_PAT: server.token, DELTASHIP_POLL_MS: '50' });
const inventory = (version) => ({ device_type: 'pi', artifact_name: `shop-${version}`, ...running(version) });

/** Gives devices on 1.0.0 in the order in which waves take them, which is the last to report first. */
async function joinGroup(group, count) {
  const devices = [];
  while (devices.length < count) {
    devices.unshift(await joinDevice(server, inventory('1.0.0')));
    await server.setGroup(devices[0].id, group);
  }
  return devices;
}

/** Has a device wait for its next deployment, and install it. */
async function install(device, from, to) {
  const poll = () => device.poll({ artifactName: `shop-${from}` });
  const { id, artifact } = await vi.waitUntil(
    async () => poll().then(({ status, body }) => status === 200 && body),
    PATIENCE,
  );
  expect(artifact.artifact_name).toBe(`shop-${to}`);
  for (const step of ['downloading', 'installing', 'success']) await device.report(id, step);
  await device.sendInventory(inventory(to));
}

test.each([
  ['decommissioned', 'decommission'],
  ['rejected', 'reject'],
])('an offline device that is %s while a job waits is named, and the next wave opens', async (departure, method) => {
  const [canary, leaver, last] = await joinGroup(departure, 3);
  const [context, watcher] = [createContext(), createContext()];
  const job = deploy({ releaseName: 'shop-1.1.0', deviceGroup: departure, waves: '2' }, context);
  await install(canary, '1.0.0', '1.1.0');
  const id = await vi.waitUntil(() => /as deployment (\S+)\./.exec(context.lines.join('\n'))?.[1], PATIENCE);
  const watch = status({ ids: [id], waitForDeploy: true }, watcher);
  const isWaiting = ({ lines }) => lines.some((line) => line.endsWith('1 succeeded, 1 unfinished.'));
  await vi.waitUntil(() => isWaiting(context) && isWaiting(watcher), PATIENCE);
  await server[method](leaver.id);
  await install(last, '1.0.0', '1.1.0');

  const first = { counts: { success: 1, [departure]: 1, unfinished: 0 } };
  expect((await job).outcome.deployments).toMatchObject([first, { counts: { success: 1 } }]);
  expect((await watch).deployments).toMatchObject([first]);
  expect(context.lines).toContain(`Device ${leaver.id} was ${departure}, and is not waited for.`);
});

test('a scheduled rollout is rolled back, and stays stopped', async () => {
  const [first, second, offline, last] = await joinGroup('scheduled', 4);
  const turn = () =>
    deploy({ releaseName: 'shop-1.1.0', deviceGroup: 'scheduled', waves: '1,3', oneWave: true }, createContext());
  const undo = () => rollback({ deviceGroup: 'scheduled', cacheDir: scratchFolder() }, createContext());
  expect([(await turn()).state, (await turn()).state]).toEqual(['going-on', 'waiting']);
  await install(first, '1.0.0', '1.1.0');
  const { state, deployments } = await turn();
  expect([state, deployments.map(({ devices }) => devices)]).toEqual(['going-on', [1, 2]]);
  await install(second, '1.0.0', '1.1.0');

  expect(await undo()).toMatchObject({
    aborted: [deployments[1].id],
    deployments: [{ artifact: 'shop-1.0.0', devices: 2 }],
  });
  for (const device of [first, second]) await install(device, '1.1.0', '1.0.0');
  expect(await undo()).toMatchObject({ aborted: [], deployments: [] });
  expect(await failureOf(turn())).toMatchObject({ code: 'ROLLOUT_SUPERSEDED', result: { state: 'stopped' } });
  for (const device of [offline, last]) expect((await device.poll({ artifactName: 'shop-1.0.0' })).status).toBe(204);
});
