import { uploadArtifact } from '../../src/mender/upload.ts';
import { createDeployments } from '../../src/rollout/deploy.ts';
import { readFleet } from '../../src/rollout/fleet.ts';
import { sortFleet } from '../../src/rollout/sort.ts';
import { waitForDeployments } from '../../src/rollout/wait.ts';
import { connect, makeArtifact } from '../mender/fixtures.ts';

export const SOFTWARE = 'rootfs-image.shop';

export const running = (version, images = `images-${version}`) => ({
  [`${SOFTWARE}.version`]: version,
  [`${SOFTWARE}.images`]: images,
});

export const wanted = {
  version: '2',
  images: 'images-2',
  deviceTypes: ['pi'],
  module: 'app',
  isNewer: (version) => Number(version) > 2,
};

/** A server that has release 1, release 2, and the delta between them. */
export async function connectToShop() {
  const connection = await connect();
  const { server, client, context } = connection;
  for (const fields of [
    { name: 'shop-1', provides: running('1') },
    { name: 'shop-2', provides: running('2') },
    { name: 'shop-2-from-1', provides: running('2'), depends: running('1') },
  ]) {
    await uploadArtifact(client, await makeArtifact(fields), context);
  }
  const send = (steps, label = 'arm64') => createDeployments(client, steps, { label }, context);
  return {
    ...connection,
    send,
    add: (fields) => server.addDevice({ group: 'prod', deviceType: 'pi', ...fields }),
    wait: (deployments, timeoutMs = Infinity) => waitForDeployments(client, deployments, { timeoutMs }, context),
    /** Sends release 2 to whatever inventory shows to be behind. */
    async rollOut() {
      const { behind } = sortFleet(await readFleet(client, { group: 'prod' }, SOFTWARE), wanted);
      return send(
        behind.map(({ images, devices }) => ({
          artifact: images === 'images-1' ? 'shop-2-from-1' : 'shop-2',
          devices,
        })),
      );
    },
  };
}
