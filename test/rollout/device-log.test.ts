import { expect, test } from 'vitest';
import { deploy } from '../../src/index.ts';
import { isRefusedDelta } from '../../src/rollout/device-log.ts';
import { createFleet } from '../support/fleet.ts';

const KEY = 'rootfs-image.shop.version';
const STORE = '/data/mender-docker-compose';
const CLIENT_4 = `'${KEY}' artifact type info depends value '1.0.0' doesn't match provides value '0.9.0'`;
const NO_IMAGE = 'Error response from daemon: No such image: 0123456789ab:latest';
const NO_LAYER = 'open /var/lib/docker/tmp/docker-import-1/blobs/sha256/0123abcd: no such file or directory';
const ROLLBACK = `Rolling back docker-compose artifact shop-1.1.0\nStarting ${STORE}/current`;
const CLEANUP = `${NO_IMAGE}\nProcess returned non-zero exit status: Cleanup: Process exited with status 1`;

test.each([
  ['app', `Artifact dependency "${KEY}" not satisfied by currently installed artifact (1.0.0 != 0.9.0).`],
  ['app', CLIENT_4],
  ['deltaship', `Missing '${KEY}' in provides, required by artifact type info depends`],
  ['deltaship', `Missing '${KEY}' in provides, required by artifact depends`],
  ['docker-compose', `Provides value '0.9.0' doesn't match any of the '${KEY}' artifact depends ({"1.0.0"})`],
  ['deltaship', 'deltaship: cannot rebuild a layer.\ndeltaship: Nothing was changed.'],
  ['app', NO_IMAGE],
  ['app', 'xdelta3: target window checksum mismatch: XD3_INVALID_INPUT'],
  ['docker-compose', `${NO_LAYER}\n${ROLLBACK}\nFailed to start composition, logs follow:\n${CLEANUP}`],
])('with the %s module, this is a refusal: %j', (module, log) => {
  expect(isRefusedDelta(log, module)).toBe(true);
});

test.each([
  ['docker-compose', NO_IMAGE],
  [undefined, CLEANUP],
  ['docker-compose', `Starting ${STORE}/new\n${NO_LAYER}`],
  ['docker-compose', `${ROLLBACK}\n${NO_LAYER}`],
  ['app', `rolling out /data/mender-app/shop/manifests\n${NO_IMAGE}`],
  ['app', `docker-compose:running:docker image rm shop/web:1\n${NO_IMAGE}`],
  ['app', `${NO_IMAGE}\nState transition: update-install [ArtifactInstall] -> update-commit [ArtifactCommit_Enter]`],
  ['deltaship', NO_IMAGE],
  ['deltaship', 'deltaship: shop held its lock. A full artifact would not help.\ndeltaship: Nothing was changed.'],
  ['deltaship', `web | ${CLIENT_4}\ndeltaship: the new release of shop did not become healthy.`],
  ['app', "Artifact device type doesn't match"],
])('with the %s module, this is no refusal: %j', (module, log) => {
  expect(isRefusedDelta(log, module)).toBe(false);
});

test.each([
  ['app', CLIENT_4, ['shop-1.1.0']],
  ['docker-compose', CLEANUP, []],
])('after the %s module fails a delta with %j, a device installs %j', async (module, log, installed) => {
  const { server, env, release, addDevices, rollOut } = await createFleet();
  await release(0, { module });
  const [first] = addDevices(1, 0);
  server.keepDevicesPolling({
    install(_device, { name }) {
      if (name.includes('-from-')) throw new Error(log);
    },
  });
  const succeeds = (job) => job.then(Boolean, () => false);
  expect(await succeeds(rollOut(1, { module }))).toBe(installed.length > 0);
  const [second] = addDevices(1, 0);
  const job = deploy({ releaseName: 'shop-1.1.0', devices: [second.id], waitForDeploy: true }, { env });
  expect(await succeeds(job)).toBe(installed.length > 0);
  expect([first.installed, second.installed]).toEqual([installed, installed]);
  expect(server.deployments[0].artifact).toBe('shop-1.1.0-from-1.0.0');
});
