import { expect, test } from 'vitest';
import { connectToServer, failureOf, HOUR, sizes } from './fixtures.ts';

const rootfs = (version) => ({ 'rootfs-image.version': version, 'rootfs-image.checksum': `sum-${version}` });

/** A server with two root file systems. Its devices list no module for them, as the client installs them by itself. */
async function connectToSystems(kind) {
  const shop = await connectToServer('os-2');
  for (const name of ['os-1', 'os-2']) await shop.upload({ name, provides: rootfs(name) });
  for (const artifact of shop.server.artifacts)
    Object.assign(artifact, { type: 'rootfs-image', clears: ['rootfs-image.*'] });
  const fields = {
    provides: { ...rootfs('os-1'), artifact_name: 'os-1' },
    attributes: { update_modules: 'app' },
    ...kind,
  };
  return { ...shop, devices: [1, 2, 3].map(() => shop.add(fields)) };
}

test.each([{}, { reportsOnlyName: true }])(
  "another tool's release goes out in waves, once, and back: %j",
  async (kind) => {
    const { server, devices, live, deploy } = await connectToSystems(kind);
    live();
    for (const releaseName of ['os-2', 'os-2', 'os-1']) await deploy({ releaseName, waves: '1' });
    expect([sizes(server), devices[2].installed]).toEqual([
      [1, 2, 1, 2],
      ['os-2', 'os-1'],
    ]);
  },
);

test('a device that reports the provides of that release is not sent it again after an application', async () => {
  const { server, publish, live, deploy } = await connectToSystems();
  await publish('1.0.0');
  live();
  for (const releaseName of ['os-2', 'shop-1.0.0', 'os-2']) await deploy({ releaseName, waitForDeploy: true });
  expect(server.deployments.map(({ artifact }) => artifact)).toEqual(['os-2', 'shop-1.0.0']);
});

test('another release of that tool stops its rollout', async () => {
  const { live, duringPause, deploy } = await connectToSystems();
  live();
  duringPause(() => deploy({ releaseName: 'os-1' }));
  expect((await failureOf(deploy({ waves: '1', wavePause: HOUR }))).code).toBe('ROLLOUT_SUPERSEDED');
});

test('it cannot be rolled back, and the error says what to do', async () => {
  const { deploy, rollback } = await connectToSystems();
  await deploy();
  expect(await failureOf(rollback())).toMatchObject({
    code: 'ROLLBACK_IMPOSSIBLE',
    hint: expect.stringContaining('deltaship deploy'),
  });
});
