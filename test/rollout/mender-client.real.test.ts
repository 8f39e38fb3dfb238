import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { DEVICE_TOOL } from '../support/device.ts';
import { forward } from '../support/forwarder.ts';
import { deviceWithModules, diffIdsByService } from '../support/installer.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { ownApplication, statefulImages } from '../support/own-module.ts';
import { scratchFolder } from '../support/scratch.ts';

const PATIENCE = { timeout: 120_000, interval: 100 };

test("Mender's daemon installs what a job deploys, reports it, and survives a power cut", async () => {
  const server = await startMenderServer({ acceptInto: 'fleet' });
  onTestFinished(() => server.stop());
  const device = await deviceWithModules();
  const sockets = scratchFolder();
  const ports = [server.url, server.storageUrl].map((url) => new URL(url).port);
  for (const port of ports) {
    const bridge = forward({ path: join(sockets, `${port}.sock`) }, { port: Number(port), host: '127.0.0.1' });
    onTestFinished(() => void bridge.close());
  }
  const settings = {
    ServerURL: server.url,
    UpdatePollIntervalSeconds: 1,
    InventoryPollIntervalSeconds: 1,
    RetryPollIntervalSeconds: 1,
  };
  await device.sh(
    `echo "$1" >/etc/mender/mender.conf; cd /usr/share/mender; mkdir -p identity inventory
    printf '#!/bin/sh\\necho serial=one\\n' >identity/mender-device-identity
    cp /usr/share/doc/mender-client/examples/mender-inventory-provides /usr/share/doc/mender-client/examples/mender-inventory-update-modules inventory/
    chmod +x identity/* inventory/*`,
    JSON.stringify(settings),
  );
  async function startDaemon() {
    const script = join(import.meta.dirname, '../support/forwarder.ts');
    const forwarder = spawn(DEVICE_TOOL, ['net', device.name, process.execPath, script, sockets, ...ports], {
      stdio: 'ignore',
    });
    onTestFinished(() => void forwarder.kill());
    await device.sh('sleep 1; setsid mender daemon >>/var/log/mender.log 2>&1 </dev/null &');
  }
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
  expect(await release(1)).toMatchObject(succeeded('shop-1.1.0-from-1.0.0'));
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
  expect(await release(4)).toMatchObject(succeeded('shop-1.4.0-from-1.3.0'));
  expect((await release(5)).outcome.deployments).toMatchObject([
    { resent: 1 },
    { artifact: 'shop-1.5.0', counts: { success: 1 } },
  ]);
  expect(await device.running()).toEqual(diffIdsByService(statefulImages(5)));
});
