import { deploy, status } from '../../src/index.ts';
import { uploadArtifact } from '../../src/mender/upload.ts';
import { createDeployments } from '../../src/rollout/deploy.ts';
import { connect, makeArtifact } from '../mender/fixtures.ts';

export const SOFTWARE = 'rootfs-image.shop';

export const running = (version, images = `images-${version}`) => ({
  [`${SOFTWARE}.version`]: version,
  [`${SOFTWARE}.images`]: images,
});

/** A server that has release 1, release 2, and the delta between them. */
export async function connectToShop() {
  const connection = await connect();
  const { server, client, context } = connection;
  const access = { menderHost: server.url, menderPat: server.token };
  const upload = async (fields) => uploadArtifact(client, await makeArtifact(fields), context);
  await upload({ name: 'shop-1', provides: running('1') });
  // A device gets the smallest artifact that fits it, so the full one must be larger than the delta.
  await upload({ name: 'shop-2', provides: running('2'), payload: 'data'.repeat(1000) });
  await upload({ name: 'shop-2-from-1', provides: running('2'), depends: running('1') });
  return {
    ...connection,
    upload,
    add: (fields) => server.addDevice({ group: 'prod', deviceType: 'pi', ...fields }),
    /** Makes deployments with no look at the fleet, for steps that `deploy` would never plan. */
    send: (steps, label = 'arm64') => createDeployments(client, steps, { label }, context),
    /** Calls `deploy`, by default for release 2 and the group that `add` fills. */
    deploy: (options, signal) =>
      deploy({ ...access, releaseName: 'shop-2', deviceGroup: 'prod', ...options }, { ...context, signal }),
    /** Calls `status` and waits, so it fails unless every device succeeds. */
    wait: (deployments, options, signal) =>
      status(
        { ...access, ids: deployments.map(({ id }) => id), waitForDeploy: true, ...options },
        { ...context, signal },
      ),
  };
}
