// The application of the simulation. Its releases are 1.0.0 to 1.3.0, and are known by their minor numbers.
import { join } from 'node:path';
import { ship } from '../../../src/index.ts';
import { composeFile, programLayer } from '../application.ts';
import { imageOf, writeImageArchive } from '../images.ts';
import { startMenderServer } from '../mender/server.ts';
import { createRepository } from '../repository.ts';
import { scratchFolder } from '../scratch.ts';

/** The minor numbers of all releases. */
export const RELEASES = [0, 1, 2, 3];
/** The provide that holds the application's version. */
export const VERSION_KEY = 'rootfs-image.shop.version';

/** Reads the release in a version or in an artifact's name, if there is one. */
export function parseRelease(text) {
  const minor = /1\.(\d)\.0/.exec(text ?? '')?.[1];
  return minor && Number(minor);
}

/** Gives the release that a device really runs. */
export const readRunning = ({ provides }) => parseRelease(provides[VERSION_KEY]);

/** Ships every release once, with its delta from the one before. Each seed's server starts with some of the artifacts. */
export async function buildReleases() {
  const server = await startMenderServer();
  const checkouts = [];
  const shipOptions = (release) => ({
    ...{ manifestName: 'shop', deviceTypes: ['pi'], platform: 'linux/amd64', release: true },
    ...{ cacheDir: scratchFolder(), outputDir: scratchFolder(), ...checkouts[release] },
  });
  for (const release of RELEASES) {
    const repository = createRepository();
    repository.commit({ 'compose.yaml': composeFile({ web: 'shop/web:latest' }) }, `v1.${release}.0`);
    const image = imageOf([programLayer('os', 0, 20_000), programLayer('web', release, 5000)]);
    const web = await writeImageArchive(join(scratchFolder(), 'web.tar'), image);
    checkouts.push({ composeFile: join(repository.root, 'compose.yaml'), serviceFiles: { web } });
    const previousVersion = release > 0 ? `1.${release - 1}.0` : undefined;
    await ship({ ...shipOptions(release), previousVersion, menderHost: server.url, menderPat: server.token });
  }
  const findProvides = (release) => server.artifacts.find(({ name }) => name === `shop-1.${release}.0`)?.provides;
  return { artifacts: server.artifacts, findProvides, shipOptions, stop: server.stop };
}
