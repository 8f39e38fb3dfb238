import { expect, test } from 'vitest';
import { connectToShop } from './fixtures.ts';

const NONE = { success: 0, failure: 0, noartifact: 0, aborted: 0, decommissioned: 0, unfinished: 0 };
const failure = (code, text) => ({ code, message: expect.stringContaining(text) });

test('logs a line only when the counts change, and waits through an outage', async () => {
  const { server, context, add, deploy, wait, calls } = await connectToShop();
  add();
  const { deployments } = await deploy();
  server.fail('GET /statistics', { status: 503, skip: 3, times: 7 });
  server.fail(() => void (calls('GET', '/statistics').length > 12 && server.runDevices()), 500);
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

test.each(['noartifact', 'aborted', 'decommissioned'])('finished with a device %s is no success', async (result) => {
  const { server, client, add, send, wait } = await connectToShop();
  const devices = [add().id, add({ deviceType: 'nuc', offline: result !== 'noartifact' }).id];
  const deployments = await send([{ artifact: 'shop-2', devices }]);
  await server.runDevices();
  if (result === 'aborted') await client.abortDeployment(deployments[0].id);
  if (result === 'decommissioned') server.decommission(devices[1]);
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
  server.fail('GET /statistics', 401);
  await expect(wait(deployments)).rejects.toMatchObject({ code: 'MENDER_AUTH' });
  const stopper = new AbortController();
  server.fail(({ path }) => void (path.endsWith('/statistics') && stopper.abort()), 500);
  await expect(wait(deployments, {}, stopper.signal)).rejects.toMatchObject({ code: 'INTERRUPTED' });
});
