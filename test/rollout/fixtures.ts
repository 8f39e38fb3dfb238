import { onTestFinished } from 'vitest';
import { deploy, rollback, status } from '../../src/index.ts';
import { uploadArtifact } from '../../src/mender/upload.ts';
import { connect, makeArtifact } from '../mender/fixtures.ts';
import { deltaship } from '../support/application.ts';
import { scratchFolder } from '../support/scratch.ts';

export const SOFTWARE = 'rootfs-image.shop';
/** In seconds, as the options of a rollout are. */
export const HOUR = 3600;

/** The provides of a device that runs a version. */
export const running = (version, images = `images-${version}`) => ({
  [`${SOFTWARE}.version`]: version,
  [`${SOFTWARE}.images`]: images,
});

/** Gives what a job that must fail throws. */
export const failureOf = (job) =>
  job.then(
    (result) => Promise.reject(new Error(`The job succeeded: ${JSON.stringify(result)}`)),
    (error) => error,
  );

/** Lists the number of devices in each of a server's deployments. */
export const sizes = ({ deployments }) => deployments.map(({ devices }) => devices.length);

/** Lists the artifacts that each device was sent, in order, whether or not it could install them. */
export const sentTo = ({ deployments }, ...devices) =>
  devices.map(({ id }) => deployments.filter(({ devices }) => devices.includes(id)).map(({ artifact }) => artifact));

/** Lists the requests that could change something on a server. */
export const writes = ({ requests }) =>
  requests.filter(({ method, path }) => method !== 'GET' && !path.endsWith('/search'));

/** Says whether a request lists the server's deployments, as a rollout does once each time that it looks. */
export const isLook = ({ path, query }) => path.endsWith('/v2/deployments/deployments') && !query.has('name');

/**
 * Gives a function that puts this process's clock forward by some seconds, until the test ends. The double's replies
 * carry that time, so a job in another process follows it too.
 */
export function controlTime() {
  const realNow = Date.now;
  let aheadMs = 0;
  Date.now = () => realNow() + aheadMs;
  onTestFinished(() => {
    Date.now = realNow;
  });
  return (seconds) => {
    aheadMs += 1000 * seconds;
  };
}

/** Orders what happens on the double by the requests that it gets, so that no test needs to sleep. */
export function createScript() {
  const steps = new Set();
  let isBusy = false;
  return {
    /** The double's hook. Requests that a step itself makes set off no other step. */
    async onRequest(request) {
      if (isBusy) return;
      isBusy = true;
      try {
        for (const step of steps) await step(request);
      } finally {
        isBusy = false;
      }
    },
    /** Runs `step` before every request, until the function that this gives is called. */
    always(step) {
      steps.add(step);
      return () => steps.delete(step);
    },
    /** Runs `action` once, before the first request at which `isDue` holds. */
    when(isDue, action) {
      const step = (request) => isDue(request) && steps.delete(step) && action();
      steps.add(step);
    },
  };
}

/** A server that has no release yet. The commands go to the group that `add` fills, and `deploy` sends `releaseName`. */
export async function connectToServer(releaseName) {
  const { onRequest, always, when } = createScript();
  const connection = await connect({ onRequest });
  const { server, client, context } = connection;
  const access = { menderHost: server.url, menderPat: server.token };
  const env = { MENDER_HOST: server.url, MENDER_PAT: server.token, DELTASHIP_POLL_MS: '2' };
  const upload = async (fields) => uploadArtifact(client, await makeArtifact(fields), context);
  // A job that a failed test leaves behind must not go on polling.
  const ending = new AbortController();
  onTestFinished(() => ending.abort());
  const withSignal = (signal = ending.signal) => ({ ...context, signal });
  let clock;
  function passTime(seconds) {
    clock ??= controlTime();
    clock(seconds);
  }
  return {
    ...connection,
    always,
    when,
    passTime,
    upload,
    /** Uploads a version's full artifact, and a delta from each of `bases`. */
    async publish(version, ...bases) {
      const [name, provides] = [`shop-${version}`, running(version)];
      // A device gets the smallest artifact that fits it, so the full one must be larger than the delta.
      await upload({ name, provides, payload: 'data'.repeat(1000) });
      for (const base of bases) await upload({ name: `${name}-from-${base}`, provides, depends: running(base) });
    },
    add: (fields) => server.addDevice({ group: 'prod', deviceType: 'pi', ...fields }),
    /** Each time that a job looks at the server, five minutes pass and the devices do one round. */
    live(options) {
      passTime(0);
      return always((request) => {
        if (!isLook(request)) return undefined;
        passTime(300);
        return server.runDevices(options);
      });
    },
    /** Runs `action` once a job has begun a pause between waves. */
    duringPause: (action) => when(() => context.lines.some((line) => line.startsWith('Pausing')), action),
    /** Makes a deployment as a person does in Mender's web interface. */
    async sendByHand(artifact, devices, name = 'by hand') {
      return { id: await client.createDeployment({ name, artifact, devices: devices.map(({ id }) => id) }) };
    },
    deploy: (options, signal) =>
      deploy({ ...access, releaseName, deviceGroup: 'prod', ...options }, withSignal(signal)),
    rollback: (options) =>
      rollback({ ...access, deviceGroup: 'prod', cacheDir: scratchFolder(), ...options }, withSignal()),
    /** Calls `status` and waits, so it fails unless every accepted device succeeds. */
    wait: (deployments, options, signal) =>
      status({ ...access, ids: deployments.map(({ id }) => id), waitForDeploy: true, ...options }, withSignal(signal)),
    cli: (...args) => deltaship(args, { env, cwd: scratchFolder() }),
  };
}

/** A server that has release 1, release 2, and the delta between them. `deploy` sends release 2. */
export async function connectToShop() {
  const shop = await connectToServer('shop-2');
  await shop.publish('1');
  await shop.publish('2', '1');
  return shop;
}

/**
 * A server with 1.0.0, 1.1.0, 1.2.0 and the deltas upwards, and `count` devices on 1.0.0. `deploy` sends 1.1.0, and its
 * waves take the devices in the order of the list.
 */
export async function connectToFleet(count, fields) {
  const shop = await connectToServer('shop-1.1.0');
  await shop.publish('1.0.0');
  await shop.publish('1.1.0', '1.0.0');
  await shop.publish('1.2.0', '1.0.0', '1.1.0');
  const provides = { ...running('1.0.0'), artifact_name: 'shop-1.0.0' };
  const updated = new Date(Date.now() - 1000).toISOString();
  const devices = Array.from({ length: count }, (_, index) =>
    Object.assign(shop.add({ id: `device-${String(index).padStart(5, '0')}`, provides, ...fields }), { updated }),
  );
  return { ...shop, devices, versions: () => devices.map((device) => device.provides[`${SOFTWARE}.version`]) };
}
