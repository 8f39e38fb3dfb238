import { expect, onTestFinished, test } from 'vitest';
import { deviceWithModules, diffIdsByService } from '../support/installer.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { connectClient } from '../support/mender-client.ts';
import { ownApplication, statefulImages } from '../support/own-module.ts';

const PATIENCE = { timeout: 120_000, interval: 100 };

test("Mender's daemon installs what a job deploys, reports it, and survives a power cut", async () => {
  const server = await startMenderServer({ acceptInto: 'fleet' });
  onTestFinished(() => server.stop());
  const device = await deviceWithModules();
  const inventoryScripts = ['provides', 'update-modules'];
  const startDaemon = await connectClient(device, [server.url, server.storageUrl], { serial: 'one', inventoryScripts });
  const reported = () => [...server.devices.values()][0]?.inventory['rootfs-image.shop.version'];
  await startDaemon();
  await expect.poll(() => [...server.devices.values()][0]?.inventory.update_modules, PATIENCE).toContain('deltaship');

  const app = ownApplication('-g', 'fleet', '--wait-for-deploy', '--deploy-timeout', '3m');
  const env = { MENDER_HOST: server.url, MENDER_PAT: server.token, DELTASHIP_POLL_MS: '300' };
  async function release(revision) {
    app.tag(`1.${revision}.0`, statefulImages(revision));
    return (await app.run(statefulImages(revision), ['--release'], env)).json;
  }
  async function expectRunning(revision) {
    await expect.poll(reported, PATIENCE).toBe(`1.${revision}.0`);
    expect(await device.running()).toEqual(diffIdsByService(statefulImages(revision)));
  }
  const succeeded = (artifact) => ({ outcome: { deployments: [{ artifact, counts: { success: 1 } }] } });
  expect(await release(0)).toMatchObject(succeeded('shop-1.0.0'));
  await expectRunning(0);
  expect(await release(1)).toMatchObject(succeeded('shop-1.1.0-from-1.0.0_m3'));
  await expectRunning(1);

  // The cut comes once the new container runs, and before the module has judged it.
  await device.sh('echo SETTLE_SECONDS=60 >/etc/mender/deltaship.conf; sync');
  const interrupted = release(2);
  await expect.poll(() => device.running().catch(() => {}), PATIENCE).toEqual(diffIdsByService(statefulImages(2)));
  await device.cutPower();
  await device.boot();
  await device.sh('echo SETTLE_SECONDS=1 >/etc/mender/deltaship.conf');
  await startDaemon();
  expect((await interrupted).error.code).toBe('DEPLOYMENT_FAILED');
  await expectRunning(1);

  // The real client's words for a delta that does not fit: the base image is gone, so the full artifact follows.
  await device.sh(
    'tag=$(docker images --format "{{.Repository}}:{{.Tag}}"); docker tag "$tag" elsewhere; docker rmi "$tag"',
  );
  expect((await release(3)).outcome.deployments).toMatchObject([
    { resent: 1 },
    { artifact: 'shop-1.3.0', counts: { success: 1 } },
  ]);
  await expectRunning(3);

  // And for one that inventory wrongly said would.
  await device.sh(
    `mender show-provides >/data/stale; printf '#!/bin/sh\\ngrep rootfs-image /data/stale\\n' >/usr/share/mender/inventory/mender-inventory-provides`,
  );
  expect(await release(4)).toMatchObject(succeeded('shop-1.4.0-from-1.3.0_m3'));
  expect((await release(5)).outcome.deployments).toMatchObject([
    { resent: 1 },
    { artifact: 'shop-1.5.0', counts: { success: 1 } },
  ]);
  expect(await device.running()).toEqual(diffIdsByService(statefulImages(5)));
});
