import { expect, test } from 'vitest';
import { createFleet } from '../support/fleet.ts';

const uuid = (start) => `${start}-0000-4000-8000-000000000000`;
const [KITCHEN, DOOR, TWIN] = ['aaaa1111', 'aaaa2222', 'cafe3333'].map(uuid);

async function createNamedFleet() {
  const fleet = await createFleet();
  await fleet.release(0);
  fleet.addDevices(1, 0, { id: KITCHEN, attributes: { hostname: 'kitchen' } });
  fleet.addDevices(1, 0, { id: DOOR, attributes: { hostname: 'cafe' }, tags: { name: 'Front-door' } });
  fleet.addDevices(1, undefined, { id: TWIN, attributes: { hostname: 'raspberrypi' } });
  fleet.addDevices(1, undefined, { attributes: { hostname: 'raspberrypi' } });
  fleet.addDevices(1, 0, { status: 'rejected', attributes: { hostname: 'kitchen' } });
  return fleet;
}

test('--device takes a hostname, a given name or the start of an id, if that fits one device', async () => {
  const { cli } = await createNamedFleet();
  const find = async (word) => {
    const { json } = await cli('devices', '--json', '--device', word);
    return json.error?.code ?? json.map(({ id }) => id).join();
  };
  const words = ['kitchen', 'front-door', 'aaaa2', 'kitchen,aaaa1', 'aaaa', 'raspberrypi', 'cafe', 'caf', 'cellar'];
  expect(await Promise.all(words.map(find))).toEqual([
    KITCHEN,
    DOOR,
    DOOR,
    KITCHEN,
    'USAGE',
    'USAGE',
    'USAGE',
    'TARGET_EMPTY',
    'TARGET_EMPTY',
  ]);
});

test('ship, deploy and rollback take those names too', async () => {
  const fleet = await createNamedFleet();
  fleet.server.keepDevicesPolling();
  await fleet.release(1, { devices: ['kitchen'], waitForDeploy: true });
  expect((await fleet.cli('deploy', 'shop-1.1.0', '--device', 'aaaa2', '--wait-for-deploy')).status).toBe(0);
  expect((await fleet.cli('rollback', '--device', 'kitchen', '--wait-for-deploy')).status).toBe(0);
  expect(fleet.server.deployments.map(({ devices }) => devices)).toEqual([[KITCHEN], [DOOR], [KITCHEN]]);
});

test('devices shows hostname, release and when each was last seen, and totals by release', async () => {
  const fleet = await createNamedFleet();
  fleet.server.devices.get(DOOR).updated = new Date(Date.now() - 50 * 3_600_000).toISOString();
  fleet.addDevices(1, undefined, { provides: { artifact_name: 'shop-1.0.0-from-0.9.0_m3' } });
  const { stdout } = await fleet.cli('devices');
  expect(stdout).toMatch(
    RegExp(`^${KITCHEN} +kitchen +fleet +pi +shop-1.0.0 +just now\n${DOOR} +cafe .* 2 days ago$`, 'm'),
  );
  expect(stdout).toMatch(/\n\nRELEASE +DEVICES\nshop-1.0.0 +3\nfactory +2\n$/);
  expect((await fleet.cli('devices', '--json')).json[0]).toMatchObject({
    hostname: 'kitchen',
    releases: ['shop-1.0.0'],
    lastSeen: expect.any(String),
  });
});

test('status and abort take the start of an id or a name, and a bare status shows what is open', async () => {
  const { cli, release, server } = await createNamedFleet();
  expect((await cli('status')).stdout).toContain('No deployment is open.');
  expect((await cli('status', '--wait-for-deploy')).status).toBe(1);
  await release(1, { deviceGroup: 'fleet' });
  await release(10, { devices: ['kitchen'] });
  const ids = server.deployments.map(({ id }) => id);
  const shown = async (...args) => {
    const { json } = await cli(...args, '--json');
    return json.error?.code ?? json.deployments.map(({ id }) => ids.indexOf(id)).sort();
  };
  expect((await cli('status')).stdout).toContain(ids[2]);
  expect(await shown('status')).toEqual([0, 1, 2]);
  expect(await shown('status', ids[2].slice(0, 8))).toEqual([2]);
  expect(await shown('status', server.deployments[1].name)).toEqual([1]);
  expect(await shown('status', 'shop-1.1.0-from-1.0.0')).toEqual([0]);
  expect(await shown('abort', 'shop-1.1.0', 'shop-1.1')).toBe('MENDER_FAILED');
  expect(await shown('abort')).toBe('USAGE');
  expect(await shown('status')).toEqual([0, 1, 2]);
  expect(await shown('abort', 'shop-1.1.0')).toEqual([0, 1]);
  expect(await shown('status')).toEqual([2]);
});

test('abort says that a device had begun, and a release that was sent twice counts each device once', async () => {
  const { cli, release, server, addDevices } = await createFleet();
  addDevices(2, undefined, { steps: 2 });
  await release(0, { deviceGroup: 'fleet' });
  await server.runDevices();
  expect((await cli('abort', 'shop-1.0.0')).stderr).toMatch(/^2 devices had begun\. .* goes back by itself/);
  expect((await cli('rollback', '-g', 'fleet')).stderr).toContain('goes back by itself');
  server.keepDevicesPolling();
  await release(0, { deviceGroup: 'fleet', waitForDeploy: true });
  expect((await cli('abort', 'shop-1.0.0', '--json')).json.deployments).toMatchObject([{ counts: { success: 2 } }]);
});
