import { expect, test } from 'vitest';
import { uploadArtifact } from '../../src/mender/upload.ts';
import { createCaller } from '../support/mender/http-api.ts';
import { connect, makeArtifact } from './fixtures.ts';

const VERSION = 'rootfs-image.shop.version';

/** Gives a double with the release shop-1, and a way to deploy that. */
async function connectWithRelease(options) {
  const { server, client, context } = await connect(options);
  await uploadArtifact(client, await makeArtifact({ provides: { [VERSION]: '1' } }), context);
  const call = createCaller(server.url, server.token);
  async function deploy(devices) {
    const name = String(server.deployments.length);
    const body = { name, artifact_name: 'shop-1', devices: devices.map(({ id }) => id) };
    await call('POST', 'management/v1/deployments/deployments', body);
    return server.deployments.at(-1);
  }
  return { server, call, deploy };
}

/** Deploys to one device, and gives a way to run rounds that lists what `look` sees after each. */
async function deployToDevice(fields) {
  const { server, call, deploy } = await connectWithRelease();
  const device = server.addDevice({ deviceType: 'pi', ...fields });
  const deployment = await deploy([device]);
  async function run(rounds, look = () => deployment.attempts.get(device.id).status) {
    const seen = [];
    while (seen.length < rounds) seen.push(await server.runDevices().then(look));
    return seen;
  }
  return { server, call, device, deployment, run };
}

test('a slow device takes its steps', async () => {
  const { device, run } = await deployToDevice({ steps: 4 });
  expect(await run(4)).toEqual(['downloading', 'installing', 'installing', 'success']);
  expect(device.installed).toEqual(['shop-1']);
});

test.each([1, 2])('a slow device that is aborted after %i rounds gives up without installing', async (rounds) => {
  const { server, device, run } = await deployToDevice({ steps: 3 });
  await run(rounds);
  server.abortDevice(device.id);
  await server.runDevices({ install: () => device.installed.push('too late') });
  expect([await run(2), device.installed]).toEqual([['aborted', 'aborted'], []]);
});

test('a silent device stays installing', async () => {
  const { device, run } = await deployToDevice({ silent: true });
  expect([await run(3), device.installed]).toEqual([['installing', 'installing', 'installing'], []]);
});

test('a lagging inventory arrives rounds after the final status, with a later time', async () => {
  const { device, deployment, run } = await deployToDevice({ inventoryLag: 2 });
  const look = () => [device.inventory[VERSION], device.updated > deployment.attempts.get(device.id).finished];
  expect(await run(3, look)).toEqual([
    [undefined, false],
    [undefined, false],
    ['1', true],
  ]);
});

test('a stock client reports no provides', async () => {
  const { device, run } = await deployToDevice({ reportsOnlyName: true });
  await run(1);
  expect([device.inventory, device.provides[VERSION]]).toEqual([{ device_type: 'pi', artifact_name: 'shop-1' }, '1']);
});

test('deployments that are made at once have different times', async () => {
  const { server, deploy } = await connectWithRelease();
  await Promise.all(Array.from({ length: 50 }, (_, index) => deploy([{ id: `device-${index}` }])));
  const times = server.deployments.map(({ created }) => created);
  expect(times).toEqual([...new Set(times)].sort());
});

test('onRequest sees the body, and is awaited before the request is served', async () => {
  const { server, call } = await connectWithRelease({
    async onRequest({ body }) {
      await new Promise(setImmediate);
      if (body?.per_page === 1) server.addDevice({ id: 'late', deviceType: 'pi', tags: { ring: 'canary' } });
    },
  });
  const filters = [{ scope: 'tags', attribute: 'ring', type: '$eq', value: 'canary' }];
  const { body } = await call('POST', 'management/v2/inventory/filters/search', { per_page: 1, filters });
  expect(body).toMatchObject([{ id: 'late' }]);
});

test('the list of attributes is drawn from the first 5,000 devices', async () => {
  const { server, call } = await connectWithRelease();
  for (let count = 0; count < 5000; count++) server.addDevice({ deviceType: 'pi' });
  server.addDevice({ deviceType: 'pi', attributes: { rare: '1' } });
  const { body } = await call('GET', 'management/v2/inventory/filters/attributes');
  expect(body.filter(({ scope }) => scope === 'inventory')).toEqual([
    { scope: 'inventory', name: 'artifact_name', count: 5000 },
    { scope: 'inventory', name: 'device_type', count: 5000 },
  ]);
});
