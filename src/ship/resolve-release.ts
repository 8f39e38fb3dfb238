import { dirname, join } from 'node:path';
import type { RecordCache } from '../cache/records.ts';
import { packageProject } from '../compose/package.ts';
import { readProject } from '../compose/project.ts';
import { type Digest, hexToDigest } from '../image/image.ts';
import { hashChunks } from '../io/hash.ts';
import { createTar, type TarEntry } from '../io/tar-writer.ts';
import { computeImagesDigest } from '../payload/record.ts';
import type { ShippedImage } from '../payload/update-module.ts';
import { inferVersions, type Versions } from '../version/infer-version.ts';
import { type Job, treePath, withRealFolder } from './job.ts';
import { findServiceImages, imageOverrides } from './service-images.ts';
import type { Workspace } from './workspace.ts';

/** What the devices are to run. */
export interface Release extends Versions {
  images: ShippedImage[];
  imagesDigest: Digest;
  /** The project's folder on the device. */
  files: TarEntry[];
  filesDigest: Digest;
}

export async function resolveRelease(job: Job, records: RecordCache, workspace: Workspace): Promise<Release> {
  const { options, module, tree, composeFiles } = job;
  const project = await readProject(
    { tree, files: composeFiles, profiles: options.profiles ?? [], env: workspace.env },
    workspace,
  );
  const overrides = imageOverrides(job, project);
  const versions = await inferVersions(
    {
      repository: job.repository,
      folder: dirname(join(job.root, composeFiles[0] as string)),
      release: options.release ?? false,
      tag: options.tag,
      tagPrefix: options.tagPrefix,
      previousVersion: options.previousVersion,
      cachedVersion: (await records.last())?.version,
    },
    workspace,
  );
  const { tags, images } = await findServiceImages(
    job,
    { project, version: versions.version },
    workspace.sources,
    overrides,
  );
  const inTree = (paths: string[]): Promise<string[]> =>
    Promise.all(paths.map(async (path) => treePath(job.root, await withRealFolder(path))));
  if (module.pullsImages)
    workspace.log.warn(
      'The docker module stops every container, and runs each image with none of its Compose settings.',
    );
  const files = module.pullsImages
    ? []
    : await packageProject(
        project,
        {
          tags,
          include: await inTree(options.include ?? []),
          // The output folder is often the project's own, and artifacts are left out by their names anyway.
          exclude: await inTree([job.cacheDir, ...overrides.files.values()]),
          replacesFolder: module.replacesFolder,
          renamesFolder: module.renamesFolder,
        },
        workspace,
      );
  return {
    ...versions,
    images,
    imagesDigest: computeImagesDigest({
      module: module.name,
      platform: job.platformName,
      images: images.map(identityOf),
    }),
    files,
    filesDigest: hexToDigest((await hashChunks(createTar(files).read())).sha256),
  };
}

export function identityOf({ tag, configDigest }: ShippedImage): { tag: string; config: Digest } {
  return { tag, config: configDigest };
}
