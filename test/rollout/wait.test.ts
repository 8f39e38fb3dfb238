import { expect, test } from 'vitest';
import { connectToShop } from './fixtures.ts';

const NONE = { success: 0, failure: 0, noartifact: 0, aborted: 0, decommissioned: 0, rejected: 0, unfinished: 0 };
const failure = (code, text) => ({ code, message: expect.stringContaining(text) });

test('logs a line only when the counts change, and waits through an outage', async () => {
  const { server, context, add, deploy, wait, when } = await connectToShop();
  add();
  const { deployments } = await deploy();
  const outage = server.fail(`GET /${deployments[0].id}`, { status: 503, retryAfter: 0, skip: 3, times: 7 });
  when(() => outage.hits === 7, server.runDevices);
  await wait(deployments);
  expect(context.lines.filter((line) => line.startsWith('shop-2 on'))).toEqual([
    'shop-2 on 1 device: 1 unfinished.',
    'shop-2 on 1 device: 1 succeeded.',
  ]);
  expect(context.warnings).toEqual([expect.stringContaining('Still waiting')]);
});

test('failures give the end of a few logs, as plain text', async () => {
  const { server, add, deploy, wait } = await connectToShop();
  for (let count = 0; count < 8; count++) add();
  const { deployments } = await deploy();
  const log = `${'noise\n'.repeat(5000)}\u001b[31mno\u0007space left`;
  await server.runDevices({ install: () => Promise.reject(new Error(log)) });
  server.fail('GET /log', 404);
  const error = await wait(deployments).catch((thrown) => thrown);
  const [{ counts, logs }] = error.result.deployments;
  expect(counts).toEqual({ ...NONE, failure: 8 });
  expect(logs.map(({ lines }) => lines.length)).toEqual([20, 20, 20, 20, 20]);
  expect(logs[0].lines.at(-1)).toMatch(/ error: no space left$/);
  expect(error).toMatchObject(failure('DEPLOYMENT_FAILED', '8 failed'));
});

test('logs that cannot be read do not hide the failure', async () => {
  const { server, context, add, deploy, wait } = await connectToShop();
  const { id } = add();
  const { deployments } = await deploy();
  await server.runDevices({ install: () => false });
  server.fail('GET /log', 403);
  await expect(wait(deployments)).rejects.toMatchObject({
    code: 'DEPLOYMENT_FAILED',
    result: { deployments: [{ counts: { failure: 1 }, logs: [{ device: id }] }] },
  });
  expect(context.warnings).toHaveLength(1);
});

test.each(['noartifact', 'aborted'])('finished with a device %s is no success', async (result) => {
  const { server, client, add, sendByHand, wait } = await connectToShop();
  const devices = [add(), add({ deviceType: 'nuc', offline: result !== 'noartifact' })];
  const deployments = [await sendByHand('shop-2', devices)];
  await server.runDevices();
  if (result === 'aborted') await client.abortDeployment(deployments[0].id);
  const error = await wait(deployments).catch((thrown) => thrown);
  expect(server.deployments[0].status).toBe('finished');
  expect(error.result.deployments[0].counts).toEqual({ ...NONE, success: 1, [result]: 1 });
  expect(error).toMatchObject(failure('DEPLOYMENT_FAILED', '1 device did not'));
});

test('an offline device is a timeout, and its deployment stays open', async () => {
  const { server, add, deploy, wait } = await connectToShop();
  add();
  add({ offline: true });
  const { deployments } = await deploy();
  await server.runDevices();
  const error = await wait(deployments, { deployTimeout: 0 }).catch((thrown) => thrown);
  expect(error).toMatchObject(failure('DEPLOYMENT_TIMEOUT', '1 succeeded, 1 unfinished'));
  expect(server.deployments[0].status).toBe('inprogress');
});

test('a refused token or a signal ends the wait', async () => {
  const { server, add, deploy, wait } = await connectToShop();
  add();
  const { deployments } = await deploy();
  const poll = `GET /${deployments[0].id}`;
  server.fail(poll, { status: 401, skip: 1 });
  await expect(wait(deployments)).rejects.toMatchObject({ code: 'MENDER_AUTH' });
  const stopper = new AbortController();
  server.fail(({ path }) => void (path.endsWith(deployments[0].id) && stopper.abort()), 500);
  await expect(wait(deployments, {}, stopper.signal)).rejects.toMatchObject({ code: 'INTERRUPTED' });
});

test('a job that deploys waits through an outage too', async () => {
  const { server, context, add, when, deploy } = await connectToShop();
  const device = add();
  when(
    () => context.lines.includes('shop-2 on 1 device: 1 unfinished.'),
    () => {
      const outage = server.fail(/./, { status: 503, retryAfter: 0, times: 7 });
      when(() => outage.hits === 7, server.runDevices);
    },
  );
  await deploy({ waitForDeploy: true });
  expect([device.installed, context.warnings]).toEqual([['shop-2'], [expect.stringContaining('Still waiting')]]);
});
