import { readProject } from '../../compose/project.ts';
import type { Repository } from '../../git/repository.ts';
import { commitTree } from '../../git/trees.ts';
import type { Digest, Layer } from '../../image/image.ts';
import type { Base } from '../../payload/base.ts';
import { computeImagesDigest } from '../../payload/record.ts';
import type { ShippedImage } from '../../payload/update-module.ts';
import type { Job } from '../job.ts';
import { identityOf } from '../resolve-release.ts';
import { findServiceImages } from '../service-images.ts';
import type { Workspace } from '../workspace.ts';
import { layerUnavailable } from './errors.ts';

/**
 * Works out what a job at `ref` would ship today. If a tag has been pushed again since, the digest of the images differs
 * from the one that devices hold, and they refuse the delta.
 */
export async function baseFromGit(
  job: Job,
  { repository, ref, version }: { repository: Repository; ref: string; version: string },
  workspace: Workspace,
): Promise<Base> {
  const request = { tree: commitTree(repository, ref), files: job.composeFiles, profiles: job.options.profiles ?? [] };
  const project = await readProject({ ...request, env: workspace.env }, workspace);
  const { images } = await findServiceImages(job, { project, version }, workspace.sources);
  const digest = computeImagesDigest({
    module: job.module.name,
    platform: job.platformName,
    images: images.map(identityOf),
  });
  return baseOfImages(images, version, digest);
}

export function baseOfImages(images: ShippedImage[], version: string, digest: Digest): Base {
  const layers = new Map(images.flatMap((image) => image.layers.map((layer) => [layer.diffId, layer])));
  return {
    version,
    imagesDigest: digest,
    images: images.map(({ tag, layers }) => ({ tag, diffIds: layers.map(({ diffId }) => diffId) })),
    sizes: new Map(),
    recorded: false,
    layer: (diffId) =>
      (layers.get(diffId) as Layer).load().catch((cause) => Promise.reject(layerUnavailable(diffId, [cause]))),
  };
}
