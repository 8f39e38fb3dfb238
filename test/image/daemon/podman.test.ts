import { expect, test } from 'vitest';
import { listPodmanAddresses } from '../../../src/image/daemon/address.ts';
import { listDaemonChoices } from '../../../src/image/daemon/choices.ts';
import { connectDaemon } from '../../../src/image/daemon/client.ts';
import { parseReference } from '../../../src/image/reference.ts';
import { testContext } from '../../support/context.ts';
import { startEngine } from '../engine-double.ts';
import { sampleImage } from '../job.ts';

const paths = (addresses) => addresses.map(({ socketPath }) => socketPath);

test("knows Podman's sockets", () => {
  const env = { XDG_RUNTIME_DIR: '/run/user/1000', TMPDIR: '/private' };
  expect(paths(listPodmanAddresses(env, 'linux', false))).toEqual(['/run/user/1000/podman/podman.sock']);
  expect(paths(listPodmanAddresses({}, 'linux', true))).toEqual(['/run/podman/podman.sock']);
  expect(paths(listPodmanAddresses(env, 'darwin', false))).toContain('/private/podman/podman-machine-default-api.sock');
  expect(paths(listPodmanAddresses({}, 'win32', false))).toEqual(['\\\\.\\pipe\\podman-machine-default']);
});

test('asks Podman after Docker, before it if CONTAINER_HOST is set, and not at all beside DOCKER_HOST', async () => {
  const list = async (env) => (await listDaemonChoices(testContext({ DOCKER_HOST: '', ...env }))).map(paths);
  const docker = expect.arrayContaining(['/var/run/docker.sock']);
  expect(await list({ XDG_RUNTIME_DIR: '/me' })).toEqual([docker, expect.arrayContaining(['/me/podman/podman.sock'])]);
  expect(await list({ CONTAINER_HOST: 'unix:///podman' })).toEqual([['/podman'], docker]);
  expect(await list({ CONTAINER_HOST: 'unix:///podman', DOCKER_HOST: 'unix:///docker' })).toEqual([['/docker']]);
});

test('finds an image in the engine that CONTAINER_HOST names', async () => {
  const image = sampleImage();
  const CONTAINER_HOST = await startEngine({ image });
  const context = testContext({ DOCKER_HOST: '', CONTAINER_HOST });
  const [first] = await listDaemonChoices(context);
  expect(paths(first)).toEqual([CONTAINER_HOST.replace('unix://', '')]);
  const daemon = await connectDaemon(first, context);
  expect(await daemon.inspect(parseReference('localhost/web:1'))).toMatchObject({ diffIds: image.diffIds });
});
