import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { bootDevice } from './device.ts';

const MODULES = '/usr/share/mender/modules/v3';
export const OUR_MODULE = join(import.meta.dirname, '../../device/deltaship');

/** A device for one test, with our module and Mender's container modules from STOCK_MODULES_DIR, or else our stand-ins for them. */
export async function deviceWithModules(options) {
  const device = await bootDevice(options);
  onTestFinished(() => device.remove());
  const stock = process.env.STOCK_MODULES_DIR;
  for (const name of ['app', 'docker-compose']) {
    await device.put(join(stock || join(import.meta.dirname, 'appliers'), name), `${MODULES}/${name}`);
  }
  if (stock)
    await device.put(join(stock, 'app-modules/docker-compose'), '/usr/share/mender/app-modules/v1/docker-compose');
  await device.put(process.env.DEVICE_MODULE || OUR_MODULE, `${MODULES}/deltaship`);
  if (process.env.NEWER_COMPOSE && options?.suite !== 'bookworm')
    await device.put(process.env.NEWER_COMPOSE, '/usr/libexec/docker/cli-plugins/docker-compose');
  await device.sh('echo SETTLE_SECONDS=1 >/etc/mender/deltaship.conf');

  return {
    ...device,
    /** Installs with the real client, and commits if the module waits for that. Gives the status and all output. */
    async install(path, { commit = true } = {}) {
      await device.put(path, '/data/update.mender');
      // Status 2 is "nothing to commit".
      const finish = commit ? 'mender commit || [ $? = 2 ]' : '';
      const { status, stdout } = await device.attempt(`exec 2>&1; mender install /data/update.mender; ${finish}`);
      await device.sh('rm /data/update.mender');
      return { status, output: stdout };
    },
    /** The diff IDs of each running service's image. */
    async running() {
      const lines = await device.sh(`for id in $(docker ps -q); do
        docker inspect -f '{{index .Config.Labels "com.docker.compose.service"}} {{.Image}}' "$id" | {
          read -r service image; echo "$service $(docker image inspect -f '{{json .RootFS.Layers}}' "$image")"; }
      done`);
      const services = lines
        .split('\n')
        .filter(Boolean)
        .map((line) => line.split(' '));
      return Object.fromEntries(services.map(([service, layers]) => [service, JSON.parse(layers)]));
    },
    /** Runs a BusyBox command in a service's container. */
    inService: (service, ...command) =>
      device.sh(
        's=$1; shift; docker exec "$(docker ps -qf "label=com.docker.compose.service=$s")" /bin/busybox "$@"',
        service,
        ...command,
      ),
  };
}

export const diffIdsByService = (images) =>
  Object.fromEntries(Object.entries(images).map(([service, image]) => [service, image.diffIds]));

/** Installs an artifact, and checks that exactly `images` then run. */
export async function expectInstall(device, artifact, images) {
  const { status, output } = await device.install(artifact.path);
  expect(status, output).toBe(0);
  expect(await device.running()).toEqual(diffIdsByService(images));
}
