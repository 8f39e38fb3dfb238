import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ship } from '../../src/index.ts';
import { composeFile } from '../support/application.ts';
import { testContext } from '../support/context.ts';
import { imageOf, layerOf, writeImageArchive } from '../support/images.ts';
import { seededBytes } from '../support/random.ts';
import { scratchFolder, writeFiles } from '../support/scratch.ts';

/** A layer with a file of each name and size. The name decides a file's bytes, and they do not compress. */
export const layerWith = (sizes) =>
  layerOf(Object.fromEntries(Object.entries(sizes).map(([name, size]) => [name, seededBytes(name, size)])));

/** Pipes an uncompressed artifact's data archive through a shell command, and gives what that prints. */
export const readPayload = ({ path }, command) =>
  execFileSync('sh', ['-c', `tar -xOf "$0" data/0000.tar | ${command}`, path], { encoding: 'utf8' });

/**
 * Builds one uncompressed artifact with an empty cache: a delta if there are `bases`, and else a full one. `services`
 * gives the layers of each service's image, and `settings` go into each service of the Compose file in `folder`.
 */
export async function buildArtifact(
  module,
  version,
  services,
  { bases = [], folder = scratchFolder(), settings, ...options } = {},
) {
  const serviceFiles = {};
  const described = {};
  for (const [name, layers] of Object.entries(services)) {
    serviceFiles[name] = await writeImageArchive(join(scratchFolder(), 'image.tar'), imageOf(layers));
    described[name] = { image: `127.0.0.1:9/${name}:1`, ...settings };
  }
  writeFiles(folder, { VERSION: version, 'compose.yaml': composeFile(described) });
  const { artifacts } = await ship(
    {
      composeFile: join(folder, 'compose.yaml'),
      manifestName: 'shop',
      deviceTypes: ['pi'],
      platform: 'linux/amd64',
      module,
      compression: 'none',
      release: true,
      full: bases.length === 0,
      bases: bases.map(({ path }) => path),
      serviceFiles,
      cacheDir: scratchFolder(),
      outputDir: scratchFolder(),
      ...options,
    },
    testContext({ DELTASHIP_THREADS: '1' }),
  );
  return artifacts[0];
}
