// The module's first version is in the field. Each must take the other's artifacts and state.
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { inspect } from '../../src/index.ts';
import { isRefusedDelta } from '../../src/rollout/device-log.ts';
import { deltaship } from '../support/application.ts';
import { OUR_MODULE } from '../support/installer.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { connectClient } from '../support/mender-client.ts';
import { expectChain, PROJECT } from '../support/own-module.ts';
import { scratchFolder } from '../support/scratch.ts';
import { after, buildShop, CRASHES, differing, FIRST_MODULE, MODULE, oneShot, shopDevice } from '../support/shop.ts';

const services = (revision, web) => ({
  setup: oneShot('true'),
  same: { env_file: '.env', volumes: ['/anonymous'], ...after('setup') },
  web: { revision, volumes: ['./app.conf:/app.conf:ro', '/store'], ...web },
});
const files = (text, more) => ({ files: { '.env': 'WORD=one\n', 'app.conf': text, ...more } });

async function deviceOfFirstVersion(options) {
  const device = await shopDevice(options);
  await device.useModule(FIRST_MODULE);
  return device;
}

test('the first version installs a chain of our deltas', async () => expectChain(await deviceOfFirstVersion(), 2));

test('the first version refuses an artifact that needs ours before it changes anything, and is sent no full one', async () => {
  const device = await deviceOfFirstVersion();
  await device.succeed(services(0), files('one'));
  const before = await device.runs();
  const removal = join(scratchFolder(), 'removal.mender');
  await deltaship(['write', 'removal', '-m', 'shop', '-t', 'test-device', '-o', removal]);
  for (const artifact of [
    await buildShop(services(1), { ...files('two'), settleTime: 2 }),
    await buildShop(services(1), { ...files('two'), lockTimeout: 0 }),
    { path: removal },
  ]) {
    const output = await device.expectStatus(1, artifact);
    expect(output).toMatch(/Update the module[^]*Nothing was changed/);
    expect(isRefusedDelta(output, 'deltaship')).toBe(false);
  }
  expect(await device.runs()).toEqual(before);
});

test('ours refuses an artifact of a later format in the same way', async () => {
  const device = await shopDevice();
  const run = await device.unpack(await buildShop({ web: {} }));
  await device.sh(`sed -i 's/format\\\\":1,\\\\"project/format\\\\":9,\\\\"project/' /data/tree/header/meta-data`);
  expect(await run('Download')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/format 9.*Update the module[^]*Nothing was changed/),
  });
  expect(await run('Cleanup')).toMatchObject({ status: 0 });
  expect(await device.sh('ls /data')).not.toContain('deltaship');
});

test.each(inject('suites'))("each version takes over the other's state (%s)", async (suite) => {
  const device = await deviceOfFirstVersion({ suite });
  await device.succeed(services(0), files('one'));
  await device.inService('web', 'sh', '-c', 'echo precious >/store/file');
  const read = () => device.inService('web', 'cat', '/store/file', '/revision', '/app.conf');
  const before = await device.runs();
  await device.useModule(OUR_MODULE);
  await device.fail(services(1, CRASHES), files('two'));
  expect(await read()).toBe('precious\n0one');
  expect(await device.succeed(services(1), files('two'))).not.toMatch(/is kept/);
  expect(differing(before, await device.runs())).toEqual(['web']);

  await device.useModule(FIRST_MODULE);
  await device.succeed(services(2), files('three'));
  await device.useModule(OUR_MODULE);
  await device.succeed(services(3), files('four'));
  expect(await read()).toBe('precious\n3four');
});

test.each([
  ['an update', true],
  ['a first install', false],
])('ours rolls back %s that the first version left open', async (_what, hasRelease) => {
  const device = await deviceOfFirstVersion();
  if (hasRelease) await device.succeed(services(0), files('one'));
  if (hasRelease) await device.inService('web', 'sh', '-c', 'echo precious >/store/file');
  await device.sh(`mkdir -p ${PROJECT}; echo mine >${PROJECT}/extra`);
  const added = { ...services(1), added: { volumes: ['./extra:/extra'] } };
  const run = await device.unpack(await buildShop(added, files('two', { extra: 'ours' })));
  expect(await run('ArtifactInstall')).toMatchObject({ status: 0 });
  await device.useModule(OUR_MODULE);
  expect(await run('ArtifactRollback', 'Cleanup')).toMatchObject({ status: 0 });
  expect(Object.keys(await device.running()).sort()).toEqual(hasRelease ? ['same', 'web'] : []);
  expect(await device.sh(`cat ${PROJECT}/extra`)).toBe('mine');
  if (hasRelease)
    expect(await device.inService('web', 'cat', '/store/file', '/revision', '/app.conf')).toBe('precious\n0one');
});

test('ours installs the artifacts that the first release built', async () => {
  const device = await shopDevice();
  // Their image has no program, so the device's own settings lend it one.
  const override =
    'services:\n  web:\n    command: [/busybox, sleep, "86400"]\n    stop_signal: SIGKILL\n    volumes: ["/data/busybox:/busybox"]';
  await device.put('/bin/busybox', '/data/busybox');
  await device.sh(
    'mkdir -p /data/deltaship/apps/shop; echo "$1" >/data/deltaship/apps/shop/device.override.yaml',
    override,
  );
  for (const name of ['1.0.0', '1.1.0-from-1.0.0'])
    await device.expectStatus(0, {
      path: join(import.meta.dirname, `../formats/v1/deltaship/shop-${name}-linux-amd64.mender`),
    });
  expect(await device.sh('docker exec shop-web-1 /busybox cat /web/revision')).toBe('1');
});

test.each([
  [
    'its own script, on a client that has none',
    [],
    { deltaship_module_version: '3', deltaship_module_formats: ['1', '2', '3', '4'] },
  ],
  [
    'the stock script, where ours cannot be added',
    ['provides'],
    { 'rootfs-image.deltaship-module.number': '3', 'rootfs-image.deltaship-module.formats': '1,2,3,4' },
  ],
])("the module's version reaches the inventory by %s", async (_way, inventoryScripts, attributes) => {
  const server = await startMenderServer({ acceptInto: 'fleet' });
  onTestFinished(() => server.stop());
  const device = await deviceOfFirstVersion();
  const startDaemon = await connectClient(device, [server.url, server.storageUrl], { serial: 'one', inventoryScripts });
  if (inventoryScripts.length > 0)
    await device.sh('mount --bind -o ro /usr/share/mender/inventory /usr/share/mender/inventory');
  const path = join(scratchFolder(), 'module.mender');
  await deltaship(['module', '--artifact', path, '-t', 'test-device']);
  await device.expectStatus(0, { path });
  await startDaemon();
  await expect.poll(() => [...server.devices.values()][0]?.inventory, { timeout: 60_000 }).toMatchObject(attributes);
  const codecs = (await inspect(path)).provides['rootfs-image.deltaship-module.codecs'];
  // Only the device can know whether the decoder runs on it.
  expect(codecs).not.toContain('native');
  expect(await device.sh(`${MODULE} inventory | sed -n s/.*codecs=//p | paste -sd,`)).toBe(`${codecs},native`);
});
