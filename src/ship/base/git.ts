import { basename } from 'node:path';
import { readProject } from '../../compose/project.ts';
import { DeltashipError } from '../../core/errors.ts';
import type { Repository } from '../../git/repository.ts';
import { openCommitTree } from '../../git/trees.ts';
import type { Digest, Layer } from '../../image/image.ts';
import { parseReference } from '../../image/reference.ts';
import type { Base } from '../../payload/base.ts';
import type { ShippedImage } from '../../payload/update-module.ts';
import type { Application } from '../application.ts';
import { findServiceImages } from '../service-images.ts';
import type { Workspace } from '../workspace.ts';
import { layerUnavailable } from './errors.ts';

/** An earlier release as git has it. */
export interface GitBaseRequest {
  repository: Repository;
  ref: string;
  version: string;
  composeFiles: string[];
  profiles: string[];
  /** Whether the caller will compare the images with those that devices report. */
  isCompared: boolean;
}

/**
 * Makes a base that has no record, from what a job at `ref` would ship today. If an image's tag has been pushed again
 * since, the digest of the images differs from the one that devices hold, and they refuse the delta.
 */
export async function readBaseFromGit(
  application: Application,
  { repository, ref, version, composeFiles, profiles, isCompared }: GitBaseRequest,
  workspace: Workspace,
): Promise<Base> {
  const tree = openCommitTree(repository, ref);
  const request = { tree, files: composeFiles, profiles, env: workspace.env, rootName: basename(repository.root) };
  const project = await readProject(request, workspace);
  const rebuilt = project.services.find(({ image }) => image && workspace.imageSources.wasBuilt(parseReference(image)));
  if (rebuilt && !isCompared) {
    const message = `${rebuilt.image} has just been built anew, so what it was then is not known.`;
    throw new DeltashipError('BASE_UNAVAILABLE', message, 'Give the earlier artifact with --base.');
  }
  const { images, imagesDigest } = await findServiceImages(application, { project, version }, workspace.imageSources);
  return createBaseFromImages(images, version, imagesDigest);
}

/** Makes a base of images whose layers can be fetched from where the images were found. */
export function createBaseFromImages(images: ShippedImage[], version: string, digest: Digest): Base {
  const layers = new Map(images.flatMap((image) => image.layers.map((layer) => [layer.diffId, layer])));
  return {
    version,
    imagesDigest: digest,
    images: images.map(({ tag, layers }) => ({ tag, diffIds: layers.map(({ diffId }) => diffId) })),
    sizes: new Map(),
    isConfirmed: false,
    layer: (diffId) =>
      (layers.get(diffId) as Layer).load().catch((cause) => Promise.reject(layerUnavailable(diffId, [cause]))),
  };
}
