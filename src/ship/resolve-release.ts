import type { RecordCache } from '../cache/records.ts';
import { packageProject } from '../compose/package.ts';
import type { Project } from '../compose/project.ts';
import { readProject } from '../compose/project.ts';
import type { Context } from '../core/context.ts';
import type { Digest } from '../image/image.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import { computeFilesDigest } from '../payload/project-files.ts';
import type { ShippedImage, UpdateModule } from '../payload/update-module.ts';
import type { Versions } from '../version/infer-version.ts';
import { inferVersions } from '../version/infer-version.ts';
import type { Application } from './application.ts';
import type { Checkout } from './checkout.ts';
import { toTreePaths } from './checkout.ts';
import type { ImageOverrideSettings } from './service-images.ts';
import { findServiceImages, parseImageOverrides } from './service-images.ts';
import type { Workspace } from './workspace.ts';

/** The settings that decide what a release holds, and which version it has. */
export interface ReleaseSettings extends ImageOverrideSettings {
  profiles: string[];
  /** Paths to ship even if git ignores them. */
  include: string[];
  /** Paths that never ship, even from a mounted folder. */
  exclude: string[];
  /** False for a development build. */
  isRelease: boolean;
  tag: string | undefined;
  tagPrefix: string | undefined;
  buildId: string | undefined;
  previousVersion: string | undefined;
  /** The seconds that a module which watches the services gives them. */
  healthTimeout: number;
}

/** What the devices are to run: one version of the application's images and files. */
export interface Release extends Versions {
  images: ShippedImage[];
  imagesDigest: Digest;
  /** The project's folder on the device. */
  files: TarEntry[];
  filesDigest: Digest;
}

/** Works out the release: reads the Compose project, infers the version, and finds each image. No layer is read yet. */
export async function resolveRelease(
  application: Application,
  checkout: Checkout,
  settings: ReleaseSettings,
  records: RecordCache,
  workspace: Workspace,
): Promise<Release> {
  const { tree, composeFiles, repository, folder } = checkout;
  const { profiles, isRelease, tag, tagPrefix, buildId, previousVersion } = settings;
  const project = await readProject({ tree, files: composeFiles, profiles, env: workspace.env }, workspace);
  const overrides = parseImageOverrides(settings, project);
  const cachedVersion = (await records.readLast())?.version;
  const versions = await inferVersions(
    { repository, folder, release: isRelease, tag, tagPrefix, buildId, previousVersion, cachedVersion },
    workspace,
  );
  const { version } = versions;
  const { tags, images, imagesDigest } = await findServiceImages(
    application,
    { project, version, overrides },
    workspace.imageSources,
  );
  const files = await packageFiles(project, tags, application.module, checkout.root, settings, workspace);
  const filesDigest = await computeFilesDigest(files);
  return { ...versions, images, imagesDigest, files, filesDigest };
}

async function packageFiles(
  project: Project,
  tags: Map<string, string>,
  { name, pullsImages, replacesFolder, renamesFolder, watchesServices, keepsModes }: UpdateModule,
  root: string,
  settings: Pick<ReleaseSettings, 'include' | 'exclude' | 'healthTimeout'>,
  context: Context,
): Promise<TarEntry[]> {
  if (pullsImages) {
    context.log.warn(
      `The ${name} module stops every container, and runs each image with none of its Compose settings.`,
    );
    return [];
  }
  const include = await toTreePaths(root, settings.include);
  const exclude = await toTreePaths(root, settings.exclude);
  const healthTimeout = watchesServices ? settings.healthTimeout : undefined;
  const behaviour = { name, replacesFolder, renamesFolder, keepsModes, healthTimeout };
  return packageProject(project, { tags, include, exclude, ...behaviour }, context);
}
