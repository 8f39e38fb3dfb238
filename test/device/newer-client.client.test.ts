// Mender's client 5, which Debian does not have. CONTRIBUTING.md says what NEWER_CLIENT_DIR must hold.
import { expect, onTestFinished, test } from 'vitest';
import { deviceModule, writeRemoval } from '../../src/index.ts';
import { deviceWithModules, diffIdsByService } from '../support/installer.ts';
import { startMenderServer } from '../support/mender/server.ts';
import { connectClient } from '../support/mender-client.ts';
import { ownApplication, statefulFiles, statefulImages } from '../support/own-module.ts';
import { run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { buildShop, script, shopDevice } from '../support/shop.ts';

const PATIENCE = { timeout: 120_000, interval: 100 };

async function useNewerClient(device) {
  const folder = process.env.NEWER_CLIENT_DIR;
  if (!folder) throw new Error('Set NEWER_CLIENT_DIR, as CONTRIBUTING.md says.');
  await run('cp', ['-aL', folder, device.hostPath('/opt/client')]);
  await device.sh(`printf '#!/bin/sh\\nexec /opt/client/mender-update "$@"\\n' >/usr/bin/mender-update
    chmod +x /usr/bin/mender-update; ln -sf mender-update /usr/bin/mender
    install -D -t /usr/share/mender/inventory /opt/client/support/mender-inventory-provides
    install -t /usr/share/mender/modules/v3 /opt/client/support/modules/single-file`);
  expect(await device.sh('mender --version')).toMatch(/^5\./);
}

test('its daemon takes a chain of deltas, and reports a failed release with a log that the server can read', async () => {
  const server = await startMenderServer({ acceptInto: 'fleet' });
  onTestFinished(() => server.stop());
  const device = await deviceWithModules();
  await useNewerClient(device);
  await (await connectClient(device, [server.url, server.storageUrl], { serial: 'one' }))();
  const inventory = () => [...server.devices.values()][0]?.inventory;
  await expect.poll(inventory, PATIENCE).toMatchObject({ device_type: 'test-device' });

  const app = ownApplication('-g', 'fleet', '--wait-for-deploy', '--deploy-timeout', '3m', '--settle-time', '2s');
  const env = { MENDER_HOST: server.url, MENDER_PAT: server.token, DELTASHIP_POLL_MS: '300' };
  function release(revision, settings) {
    app.tag(`1.${revision}.0`, {}, statefulFiles(revision, settings));
    return app.run(statefulImages(revision), ['--release'], env);
  }
  async function expectInstalled(revision, artifact) {
    expect((await release(revision)).json.outcome.deployments).toMatchObject([{ artifact, counts: { success: 1 } }]);
    await expect.poll(inventory, PATIENCE).toMatchObject({ 'rootfs-image.shop.version': `1.${revision}.0` });
    expect(await device.running()).toEqual(diffIdsByService(statefulImages(revision)));
  }
  await expectInstalled(0, 'shop-1.0.0');
  for (const revision of [1, 2, 3]) await expectInstalled(revision, `shop-1.${revision}.0-from-1.${revision - 1}.0_m3`);

  const failed = await release(4, { command: script('printf \'\\033[31mlast "words"\\033[0m\\007\\377\\n\'; exit 3') });
  expect(failed.json.error.code).toBe('DEPLOYMENT_FAILED');
  expect(JSON.stringify(failed.json)).toMatch(/last \\"words\\"/);
  expect(await device.running()).toEqual(diffIdsByService(statefulImages(3)));
  await expectInstalled(5, 'shop-1.5.0-from-1.3.0_m3');
  expect(inventory()).toMatchObject({ deltaship_module_version: '3' });
});

test("it runs the state scripts of the module's artifact and of the docker-compose module's, and takes a removal", async () => {
  const device = await shopDevice();
  await useNewerClient(device);
  const deviceTypes = ['test-device'];
  const { artifact } = await deviceModule({ artifact: `${scratchFolder()}/module.mender`, deviceTypes });
  await device.expectStatus(0, artifact);
  expect(await device.sh('deltaship status')).toMatch(/^deltaship module/);
  for (const revision of [0, 1]) {
    const services = { web: { revision }, worker: { revision } };
    expect(await device.expectStatus(0, await buildShop(services, { module: 'docker-compose' }))).not.toMatch(
      /severity=error/,
    );
  }
  await device.succeed({ web: {} });
  await device.expectStatus(
    0,
    await writeRemoval({ manifestName: 'shop', deviceTypes, outputPath: `${scratchFolder()}/removal.mender` }),
  );
  expect(await device.sh('docker ps -aq; mender show-provides')).not.toMatch(/^\w{12}$|rootfs-image\.shop/m);
});
