import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ship } from '../../src/index.ts';
import { composeFile, runnableImage } from './application.ts';
import { testContext } from './context.ts';
import { layerOf, writeImageArchive } from './images.ts';
import { deviceWithModules } from './installer.ts';
import { scratchFolder } from './scratch.ts';

export const MODULE = '/usr/share/mender/modules/v3/deltaship';
export const APP = '/data/deltaship/apps/shop';
/** The module as its first release had it. */
export const FIRST_MODULE = join(import.meta.dirname, '../formats/v1/module');

/** A service's command: a BusyBox script, in which every applet is at hand and `$` is the shell's. */
export const script = (text) => ['/bin/busybox', 'sh', '-c', text.replaceAll('$', '$$$$')];
/** The same, as the test of a health check. */
export const check = (text) => ['CMD', ...script(text)];
/** The settings of a service that fails at once. */
export const CRASHES = { restart: 'no', command: script('echo last words; exit 3') };
/** The settings of a service that runs a script once. */
export const oneShot = (text, settings) => ({ restart: 'no', command: script(text), ...settings });
/** The settings of a service that is on these networks. */
export const onNetworks = (networks) => ({ network_mode: undefined, networks });
export const after = (service, condition = 'service_completed_successfully') => ({
  depends_on: { [service]: { condition } },
});

const archives = new Map();

function findArchive(revision, layers) {
  const image = runnableImage([layerOf({ revision: String(revision) }), ...layers]);
  if (!archives.has(image.configDigest))
    archives.set(image.configDigest, writeImageArchive(join(scratchFolder(), 'image.tar'), image));
  return archives.get(image.configDigest);
}

let count = 0;

/**
 * Builds a full artifact of the application "shop". Each service has Compose settings, and may have a `revision` and
 * `layers` for its image. `rest` is the Compose file's other text, `modes` are those of `files` at the source,
 * and `links` are symlinks by path.
 */
export async function buildShop(services, { rest = '', files = {}, modes = {}, links = {}, ...options } = {}) {
  const serviceFiles = {};
  const described = {};
  for (const [name, { revision = 0, layers = [], ...settings }] of Object.entries(services)) {
    const isActive = settings.profiles?.some((profile) => options.profiles?.includes(profile)) ?? true;
    if (isActive) serviceFiles[name] = await findArchive(revision, layers);
    described[name] = { image: 'shop/app', ...settings };
  }
  const folder = scratchFolder({ VERSION: `1.${count++}.0`, 'compose.yaml': composeFile(described, rest), ...files });
  for (const [path, target] of Object.entries(links)) symlinkSync(target, join(folder, path));
  for (const [path, mode] of Object.entries(modes)) chmodSync(join(folder, path), mode);
  const context = testContext({ DELTASHIP_THREADS: '1' });
  const { artifacts } = await ship(
    {
      composeFile: join(folder, 'compose.yaml'),
      manifestName: 'shop',
      deviceTypes: ['test-device'],
      platform: 'linux/amd64',
      module: 'deltaship',
      compression: 'none',
      release: true,
      delta: false,
      healthTimeout: 20,
      serviceFiles,
      cacheDir: scratchFolder(),
      outputDir: scratchFolder(),
      ...options,
    },
    context,
  );
  return { ...artifacts[0], warnings: context.warnings };
}

/** A device for one test, on which releases of that application are installed. */
export async function shopDevice(options) {
  const device = await deviceWithModules(options);

  async function expectStatus(status, artifact) {
    const { status: found, output } = await device.install(artifact.path);
    expect(found, output).toBe(status);
    return output;
  }

  /** The containers of the application, as Docker describes them. */
  async function inspectAll() {
    const ids = 'docker ps -aq --filter label=com.docker.compose.project=shop';
    return JSON.parse((await device.sh(`${ids} | xargs -r docker inspect`)) || '[]');
  }

  /** Gives what `describe` makes of each service's container. */
  async function byService(describe) {
    const all = await inspectAll();
    const services = all.map((each) => each.Config.Labels['com.docker.compose.service']);
    expect(new Set(services).size, `one container for each of ${services}`).toBe(services.length);
    return Object.fromEntries(all.map((each, index) => [services[index], describe(each)]));
  }

  return {
    ...device,
    expectStatus,
    inspectAll,
    byService,
    /** Builds and installs a release, which must succeed. Gives the client's output. */
    succeed: async (services, settings) => expectStatus(0, await buildShop(services, settings)),
    /** The same, for a release that must fail. */
    fail: async (services, settings) => expectStatus(1, await buildShop(services, settings)),
    states: () => byService(({ State }) => State.Status),
    /** A text for each service that changes whenever its container is replaced or restarted. */
    runs: () => byService(({ Id, State }) => `${Id} ${State.StartedAt}`),
    /** Runs `docker` with the id of a service's container as its last argument. */
    docker: (command, service) =>
      device.sh(`docker ${command} "$(docker ps -aqf "label=com.docker.compose.service=$1")"`, service),
    useModule: (path) => device.put(path, MODULE),
    /** Lays out an artifact as the client does for a module, and gives a function that runs the module's steps on it. */
    async unpack({ path }, tree = '/data/tree') {
      await device.put(path, '/data/update.mender');
      await device.sh(`rm -rf ${tree}; mkdir -p ${tree}/header ${tree}/files ${tree}/tmp; cd ${tree}
        tar -xOf /data/update.mender header.tar.gz | tar -xzO headers/0000/meta-data >header/meta-data
        tar -xOf /data/update.mender header.tar.gz | tar -xzO header-info >header/header-info
        tar -xOf /data/update.mender --wildcards 'data/0000.tar*' >data; tar -xf data -C files; rm data`);
      return (...steps) =>
        device.attempt(`exec 2>&1; cd ${tree}; for step; do ${MODULE} "$step" ${tree}; done`, ...steps);
    },
  };
}

/** The names of the services whose values differ between two results of `runs`. */
export const differing = (before, now) =>
  Object.keys({ ...before, ...now })
    .filter((name) => before[name] !== now[name])
    .sort();
