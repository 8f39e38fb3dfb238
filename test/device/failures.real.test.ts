import { expect, test } from 'vitest';
import { withDamagedPatch } from '../support/layer-ways.ts';
import { expectWhole, statefulDevice } from '../support/own-module.ts';

test.each(['classic', 'containerd'])('after each kind of failure the old release runs, whole (%s)', async (store) => {
  const { device, update } = await statefulDevice({ store });
  async function expectFailure(artifact, message) {
    const { status, output } = await device.install(artifact.path);
    expect([status, output]).toEqual([1, expect.stringMatching(message)]);
    await expectWhole(device, 0);
    expect(await device.sh('mender show-provides')).toMatch(/^artifact_name=shop-1\.0\.0$/m);
  }
  const crash = ['/bin/busybox', 'sh', '-c', 'echo last words; exit 3'];
  await expectFailure((await update(1, { command: crash })).delta, /Service web: [^]*last words/);
  const healthcheck = {
    test: ['CMD', '/bin/busybox', 'sh', '-c', 'echo not ready; exit 1'],
    interval: '1s',
    retries: 1,
  };
  await expectFailure((await update(2, { healthcheck })).delta, /unhealthy[^]*Health check: not ready/);
  await expectFailure((await update(3, { env_file: '/etc/absent.env' })).delta, /absent\.env/);
  expect((await device.sh('docker images -q')).split('\n')).toHaveLength(1);

  const good = await update(4, { healthcheck: { test: ['CMD', '/bin/busybox', 'true'], interval: '1s' } });
  const container = await device.sh('docker ps -q');
  await expectFailure(await withDamagedPatch(good.delta), /could not be rebuilt/);

  await device.sh('mkdir -p /data/mender/modules; mount -t tmpfs -o size=1m full /data/mender/modules');
  await expectFailure(good.delta, /has \d+ KiB free, and the update needs \d+/);
  await device.sh('umount /data/mender/modules');

  // The image keeps another name, as the engine will not delete one that is in use.
  const tag = await device.sh('docker images --format "{{.Repository}}:{{.Tag}}"');
  await device.sh('docker tag "$1" elsewhere; docker rmi "$1"', tag);
  await expectFailure(good.delta, `the base image ${tag} is missing`);
  expect(await device.sh('docker ps -q')).toBe(container);

  expect(await device.install(good.full.path)).toMatchObject({ status: 0 });
  await expectWhole(device, 4);
});
