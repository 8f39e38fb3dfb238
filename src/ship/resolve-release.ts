import { basename } from 'node:path';
import type { RecordCache } from '../cache/records.ts';
import { type CheckOptions, checkProject } from '../compose/checks.ts';
import { packageProject } from '../compose/package.ts';
import { readProject } from '../compose/project.ts';
import { type WarningOptions, WarningReport } from '../core/warnings.ts';
import type { Digest } from '../image/image.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import { computeFilesDigest } from '../payload/project-files.ts';
import type { ShippedImage } from '../payload/update-module.ts';
import type { Versions } from '../version/infer-version.ts';
import { inferVersions } from '../version/infer-version.ts';
import type { Application } from './application.ts';
import type { Checkout } from './checkout.ts';
import { toTreePaths } from './checkout.ts';
import { findImageWarnings } from './image-warnings.ts';
import type { ImageOverrideSettings } from './service-images.ts';
import { findServiceImages, parseImageOverrides } from './service-images.ts';
import type { Workspace } from './workspace.ts';

/** The settings that decide what a release holds, and which version it has. */
export interface ReleaseSettings extends ImageOverrideSettings, WarningOptions {
  /** The variables that each device is meant to supply itself. */
  deviceVariables: string[];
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

/** A release from a checkout, with the ways in which it will differ on a device. */
export interface CheckedRelease extends Release {
  report: WarningReport;
  /** Adds the warnings about the images. Call it once their layers are loaded. */
  checkImages(): Promise<void>;
}

/**
 * Works out the release: reads and checks the Compose project, infers the version, and finds each image. No layer is read
 * yet.
 */
export async function resolveRelease(
  application: Application,
  checkout: Checkout,
  settings: ReleaseSettings,
  records: RecordCache,
  workspace: Workspace,
): Promise<CheckedRelease> {
  const { tree, composeFiles, repository, folder } = checkout;
  const { profiles, isRelease, tag, tagPrefix, buildId, previousVersion } = settings;
  const request = { tree, files: composeFiles, profiles, env: workspace.env, rootName: basename(checkout.root) };
  const read = await readProject(request, workspace);
  const overrides = parseImageOverrides(settings, read);
  const { pullsImages, name } = application.module;
  const options = await toCheckOptions(application, checkout, settings);
  const report = new WarningReport(settings, workspace.log);
  const project = pullsImages ? read : await checkProject(read, options, report, workspace);
  if (pullsImages) {
    const message = `The ${name} module stops every container, and runs each image with none of its Compose settings.`;
    report.add([{ code: 'COMPOSE_SETTINGS_LOST', message, hint: 'To keep them, use another module.' }]);
  }

  const cachedVersion = (await records.readLast())?.version;
  const versions = await inferVersions(
    { repository, folder, release: isRelease, tag, tagPrefix, buildId, previousVersion, cachedVersion },
    workspace,
  );
  const { version } = versions;
  const found = await findServiceImages(application, { project, version, overrides }, workspace.imageSources);
  const { tags, images, imagesDigest } = found;
  const files = pullsImages ? [] : await packageProject(project, { ...options, tags }, workspace);
  const filesDigest = await computeFilesDigest(files);
  const checkImages = async (): Promise<void> =>
    report.add(await findImageWarnings(project, found, application.platform));
  return { ...versions, images, imagesDigest, files, filesDigest, report, checkImages };
}

async function toCheckOptions(
  { module, projectName }: Application,
  { root }: Checkout,
  settings: ReleaseSettings,
): Promise<CheckOptions> {
  const { name, replacesFolder, renamesFolder, watchesServices, keepsModes } = module;
  return {
    name,
    replacesFolder,
    renamesFolder,
    keepsModes,
    healthTimeout: watchesServices ? settings.healthTimeout : undefined,
    projectName,
    include: await toTreePaths(root, settings.include),
    exclude: await toTreePaths(root, settings.exclude),
    suppliedImages: Object.keys({ ...settings.serviceFiles, ...settings.serviceImages }),
    deviceVariables: settings.deviceVariables,
  };
}
