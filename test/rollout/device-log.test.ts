import { expect, test } from 'vitest';
import { deploy } from '../../src/index.ts';
import { isRefusedDelta } from '../../src/rollout/device-log.ts';
import { testContext } from '../support/context.ts';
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

const fromModule = (text) => `info: Output (stderr) from command "/usr/share/mender/modules/v3/deltaship": ${text}`;

test.each([
  ['deltaship: shop is as it was before the update.', /^Those that failed are as before the update\. Mend/],
  ['deltaship: The earlier release of shop does not start.', /deltaship rollback/],
])("a log that ends in %j is cut to the module's own words, and decides the advice", async (ending, advice) => {
  const { server, env, release, addDevices, rollOut } = await createFleet();
  await release(0);
  addDevices(2, 0);
  const said = ['  boom: no config', 'deltaship: the new release of shop did not become healthy.'];
  const log = [
    'info: No public key was provided for authenticating the artifact',
    'info: State transition: update-store [Download_Enter] -> update-after-store [Download_Leave]',
    ...[...said, ' Container shop-web-1  Created', ending].map(fromModule),
    'info: Performing rollback',
  ];
  server.keepDevicesPolling({
    install: () => Promise.reject(new Error(log.map((line) => `12:00 ${line}`).join('\n'))),
  });
  const context = testContext(env);
  const error = await rollOut(1, {}, context).catch((thrown) => thrown);
  expect([error.hint, error.result.outcome.deployments[0].logs[0].lines]).toEqual([
    expect.stringMatching(advice),
    [...said, ending],
  ]);
  expect(context.lines.filter((line) => line.startsWith('Device '))).toHaveLength(4);
});
