import { expect, test } from 'vitest';
import { createFleet } from '../support/fleet.ts';
import { createKeys } from '../support/keys.ts';
import { createProject } from './project.ts';

const STOCK = { update_modules: ['single-file'] };
const having = (version) => ({
  update_modules: ['deltaship'].concat(version < 3 ? 'single-file' : []),
  deltaship_module_version: String(version),
});
const DEPLOY = ['module', '--deploy', '--json', '--wait-for-deploy'];

test('it goes to the devices that lack it or have an older one, and a second run sends nothing', async () => {
  const project = await createProject();
  const needing = [
    project.addDevice(STOCK),
    project.addDevice({}, { deviceType: 'nuc' }),
    project.addDevice({}, { reportsOnlyName: true }),
    project.addDevice(
      { update_modules: ['deltaship', 'single-file'] },
      { provides: { 'rootfs-image.deltaship-module.version': 'abc' } },
    ),
    project.addDevice(STOCK, { provides: { 'rootfs-image.deltaship-module.number': '2' } }),
  ];
  const others = [
    project.addDevice(having(3)),
    project.addDevice(having(4)),
    project.addDevice(STOCK, { group: 'lab' }),
  ];
  const unable = project.addDevice({ update_modules: ['directory'] });
  project.server.keepDevicesPolling();

  const dry = await project.cli([...DEPLOY, '-g', 'kiosks', '--dry-run']);
  expect([dry.json.steps, project.server.artifacts]).toMatchObject([[{ devices: 5 }], []]);
  const { status, json, stderr } = await project.cli([...DEPLOY, '-g', 'kiosks']);
  expect([status, json.fleet.upToDate, json.outcome.deployments]).toMatchObject([0, 2, [{ counts: { success: 5 } }]]);
  expect(stderr).toContain('1 device left out, as each lacks the single-file update module.');
  for (const { installed } of needing)
    expect(installed).toEqual([expect.stringMatching(/^deltaship-module-[0-9a-f]{12}$/)]);
  for (const { installed } of [...others, unable]) expect(installed).toEqual([]);

  expect((await project.cli([...DEPLOY, '-g', 'kiosks'])).status).toBe(0);
  expect([project.server.deployments.length, project.server.artifacts.length]).toEqual([1, 1]);
});

test('a later target with another device type gets an artifact of its own', async () => {
  const project = await createProject();
  project.addDevice(having(2));
  const later = [
    project.addDevice(STOCK, { group: 'lab' }),
    project.addDevice(STOCK, { group: 'lab', deviceType: 'nuc' }),
  ];
  await project.cli(['module', '--deploy', '-g', 'kiosks']);
  project.server.keepDevicesPolling();
  expect((await project.cli([...DEPLOY, '-g', 'lab'])).status).toBe(0);
  expect(project.server.artifacts.map(({ deviceTypes }) => deviceTypes)).toEqual([['pi'], ['nuc']]);
  expect(later.map(({ installed }) => installed.length)).toEqual([1, 1]);
});

test('it takes its target and key from deltaship.yaml, which a bare "module" does not read', async () => {
  const config = `ship:\n  device-group: kiosks\n  device-type: [pi]\n  wait-for-deploy: true\n  key: ${createKeys().key}\n`;
  const project = await createProject({ 'deltaship.yaml': config });
  project.addDevice(STOCK);
  project.server.keepDevicesPolling({ install: () => false });
  expect((await project.cli(['module'])).stdout).toMatch(/^#!\/bin\/sh/);
  const { status, json } = await project.cli(['module', '--deploy', '--json']);
  expect([status, json.error.code, project.server.artifacts[0].signed]).toEqual([1, 'DEPLOYMENT_FAILED', true]);
});

test('a rollback looks past it, to the last release', async () => {
  const { server, cli, addDevices, rollOut } = await createFleet();
  const [device] = addDevices(1);
  server.keepDevicesPolling();
  for (const minor of [0, 1]) await rollOut(minor);
  await cli(...DEPLOY, '-g', 'fleet');
  expect((await cli('rollback', '-g', 'fleet', '--wait-for-deploy')).status).toBe(0);
  expect(device.installed.slice(2)).toEqual([expect.stringContaining('deltaship-module-'), 'shop-1.0.0-from-1.1.0']);
});

test.each([
  [['--deploy'], 'USAGE'],
  [['-g', 'kiosks'], 'USAGE'],
  [['--deploy', '-g', 'kiosks', '--artifact', 'module.mender'], 'USAGE'],
  [['--deploy', '-g', 'kiosk'], 'TARGET_EMPTY'],
  [['--deploy', '-g', 'kiosks', '-t', 'nuc'], 'TARGET_EMPTY'],
])('module %j is refused before anything is uploaded', async (flags, code) => {
  const project = await createProject();
  project.addDevice(STOCK);
  expect((await project.cli(['module', '--json', ...flags])).json.error.code).toBe(code);
  expect(project.server.artifacts).toEqual([]);
});
