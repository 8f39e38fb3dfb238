import { expect, onTestFinished, test } from 'vitest';
import { deltaship } from '../support/application.ts';
import { deviceWithModules, diffIdsByService } from '../support/installer.ts';
import { startRealServer } from '../support/mender/real-server.ts';
import { connectClient } from '../support/mender-client.ts';
import { ownApplication, statefulFiles, statefulImages } from '../support/own-module.ts';
import { scratchFolder } from '../support/scratch.ts';

const PATIENCE = { timeout: 120_000, interval: 500 };
const MINUTE = 60_000;

test('three real devices go through three waves, a failed release and a rollback by delta', {
  timeout: 20 * MINUTE,
}, async () => {
  const server = await startRealServer();
  onTestFinished(() => server.stop());
  const env = { MENDER_HOST: server.url, MENDER_PAT: server.token, DELTASHIP_POLL_MS: '500' };
  const cli = (...args) => deltaship([...args, '--json'], { env, cwd: scratchFolder() });

  const devices = [];
  // The last reports only the name of its artifact, as a stock Debian client does.
  for (const [serial, inventoryScripts] of [
    ['a', ['provides', 'update-modules']],
    ['b', ['provides']],
    ['c', []],
  ]) {
    const device = await deviceWithModules();
    await (await connectClient(device, [server.url], { serial, inventoryScripts }))();
    let id;
    await expect
      .poll(async () => (id = await server.accept({ serial }).catch(() => undefined)), PATIENCE)
      .toBeDefined();
    await server.setGroup(id, 'fleet');
    devices.push(device);
  }
  const reported = async () =>
    (await cli('devices', '-g', 'fleet')).json.map(({ inventory }) => inventory.artifact_name);
  await expect.poll(async () => (await reported()).filter(Boolean), PATIENCE).toHaveLength(3);

  const app = ownApplication('-g', 'fleet', '--wait-for-deploy', '--deploy-timeout', '4m', '--health-timeout', '10s');
  async function release(revision, flags = [], settings = {}) {
    app.tag(`1.${revision}.0`, statefulImages(revision), statefulFiles(revision, settings));
    return (await app.run(statefulImages(revision), ['--release', '--cache-dir', scratchFolder(), ...flags], env)).json;
  }
  async function expectRunning(revision) {
    for (const device of devices) {
      expect(await device.running()).toEqual(diffIdsByService(statefulImages(revision)));
      expect(await device.inService('web', 'cat', '/app.conf')).toBe(`conf ${revision}`);
    }
  }
  const sent = ({ outcome }) =>
    outcome.deployments.map(({ artifact, devices, counts }) => [artifact, devices, counts.success]);

  expect(sent(await release(0))).toEqual([['shop-1.0.0', 3, 3]]);
  await expectRunning(0);

  expect(sent(await release(1, ['--waves', '1,2,100%']))).toEqual(Array(3).fill(['shop-1.1.0-from-1.0.0_m3', 1, 1]));
  await expectRunning(1);

  // A release that crashes reaches one device, which goes back by itself.
  const crashed = await release(2, ['--waves', '1,2,100%'], { command: ['/bin/busybox', 'false'] });
  expect(crashed).toMatchObject({ error: { code: 'DEPLOYMENT_FAILED' }, outcome: { notSent: 2 } });
  expect(crashed.error.hint).toContain('The one that failed is as before the update.');
  expect(sent(crashed)).toEqual([['shop-1.2.0-from-1.1.0_m3', 1, 0]]);
  await expectRunning(1);
  expect(await cli('rollback', '-g', 'fleet')).toMatchObject({
    status: 0,
    json: { release: 'shop-1.2.0', deployments: [] },
  });

  // One that installs and then proves wrong is undone from the server alone, with no checkout and an empty cache.
  expect(sent(await release(3))).toEqual([['shop-1.3.0-from-1.1.0_m3', 3, 3]]);
  await expectRunning(3);
  const rollback = () => cli('rollback', '-g', 'fleet', '--wait-for-deploy', '--cache-dir', scratchFolder());
  const { status, json } = await rollback();
  expect([status, sent(json), json.full]).toEqual([0, [['shop-1.1.0-from-1.3.0_m3', 3, 3]], []]);
  await expectRunning(1);
  expect(await rollback()).toMatchObject({ status: 0, json: { deployments: [] } });
});
