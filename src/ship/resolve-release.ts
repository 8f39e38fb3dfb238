import type { RecordCache } from '../cache/records.ts';
import { type CheckOptions, checkProject } from '../compose/checks.ts';
import { packageProject } from '../compose/package.ts';
import type { Project } from '../compose/project.ts';
import { settleAll } from '../core/concurrency.ts';
import type { Context } from '../core/context.ts';
import { silentLogger } from '../core/logger.ts';
import { type WarningOptions, WarningReport } from '../core/warnings.ts';
import type { Digest } from '../image/image.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import { computeFilesDigest } from '../payload/project-files.ts';
import { computeImagesDigest, type ReleaseRecord } from '../payload/record.ts';
import type { ShippedImage } from '../payload/update-module.ts';
import type { Versions } from '../version/infer-version.ts';
import { inferVersions } from '../version/infer-version.ts';
import type { Application } from './application.ts';
import {
  buildImages,
  type ImageBuild,
  listServicesToBuild,
  listUnnamedServices,
  planImageBuilds,
} from './build-images.ts';
import type { Checkout } from './checkout.ts';
import { readCheckoutProject, toTreePaths } from './checkout.ts';
import { findCopiedArtifactWarnings, findDirtyTreeWarnings, findStaleImageWarnings } from './checkout-warnings.ts';
import { findImageWarnings } from './image-warnings.ts';
import type { ImageOverrideSettings, ImageOverrides, ServiceImages } from './service-images.ts';
import { findServiceImages, nameAfterService, parseImageOverrides } from './service-images.ts';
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
  /** Whether the services that have `build` are built first. */
  buildsImages: boolean;
  /** Whether the job is to leave no trace, as a dry run does. */
  isTrial: boolean;
  outputFolder: string;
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
  /** Says whether a record is of the same images and files, whatever its version. */
  hasContentOf(record: ReleaseRecord): Promise<boolean>;
}

/** A Compose project that has passed its checks, with where its images are to come from. */
export interface CheckedProject {
  project: Project;
  overrides: ImageOverrides;
  /** The services whose `build` says where their images come from, with or without `--build`. */
  builtServices: string[];
  /** What `--build` is to run. */
  builds: ImageBuild[];
  options: CheckOptions;
}

/**
 * Works out the release: reads and checks the Compose project, infers the version, and builds or finds each image. No
 * layer is read yet.
 */
export async function resolveRelease(
  application: Application,
  checkout: Checkout,
  settings: ReleaseSettings,
  records: RecordCache,
  workspace: Workspace,
): Promise<CheckedRelease> {
  const { repository, folder, root } = checkout;
  const { isRelease, tag, tagPrefix, buildId, previousVersion } = settings;
  const report = new WarningReport(settings, workspace.log);
  const checked = await readCheckedProject(application, checkout, settings, report, workspace);
  const { project, overrides, builtServices, builds, options } = checked;

  const cachedVersion = (await records.readLast())?.version;
  const [versions, dirtyTree] = await settleAll([
    inferVersions(
      { repository, folder, release: isRelease, tag, tagPrefix, buildId, previousVersion, cachedVersion },
      workspace,
    ),
    isRelease ? findDirtyTreeWarnings(checkout, options.exclude) : [],
  ]);
  report.add(dirtyTree);
  report.add(await findCopiedArtifactWarnings(builds, settings.outputFolder, root));
  await buildImages(builds, workspace);

  /** The version matters only to a module that needs it in the images' tags. */
  async function assemble(version: string, context: Context): Promise<ServiceImages & Omit<Release, keyof Versions>> {
    const found = await findServiceImages(application, { project, version, overrides }, workspace.imageSources);
    const { pullsImages } = application.module;
    const files = pullsImages ? [] : await packageProject(project, { ...options, tags: found.tags }, context);
    return { ...found, files, filesDigest: await computeFilesDigest(files) };
  }
  const content = await assemble(versions.version, workspace);
  if (!settings.buildsImages) report.add(await findStaleImageWarnings(project, builtServices, content, checkout));
  const { images, imagesDigest, files, filesDigest } = content;
  return {
    ...{ ...versions, images, imagesDigest, files, filesDigest, report },
    checkImages: async () => report.add(await findImageWarnings(project, content, application.platform)),
    async hasContentOf(record) {
      const { needsTagPerRelease } = application.module;
      const ours = needsTagPerRelease ? await assemble(record.version, { ...workspace, log: silentLogger }) : content;
      return ours.imagesDigest === computeImagesDigest(record) && ours.filesDigest === record.files;
    },
  };
}

/** Reads the Compose project and checks it, and plans its builds. It needs no image, and adds its warnings to `report`. */
export async function readCheckedProject(
  application: Application,
  checkout: Checkout,
  settings: ReleaseSettings,
  report: WarningReport,
  context: Context,
): Promise<CheckedProject> {
  const read = await readCheckoutProject(checkout, settings.profiles, context);
  const overrides = parseImageOverrides(settings, read);
  const builtServices = listServicesToBuild(read, overrides);
  const toBuild = settings.buildsImages ? builtServices : [];
  const options = await toCheckOptions(application, checkout, settings);
  const unnamed = listUnnamedServices(read, toBuild);
  const { pullsImages, name } = application.module;
  const checked = pullsImages
    ? read
    : await checkProject(
        read,
        { ...options, suppliedImages: [...options.suppliedImages, ...unnamed] },
        report,
        context,
      );
  if (pullsImages) {
    const message = `The ${name} module stops every container, and runs each image with none of its Compose settings.`;
    report.add([{ code: 'COMPOSE_SETTINGS_LOST', message, hint: 'To keep them, use another module.' }]);
  }
  const names = unnamed.map((service): [string, string] => [service, nameAfterService(application, service)]);
  const references = new Map([...overrides.references, ...names]);
  const place = { root: checkout.root, isTrial: settings.isTrial };
  const builds = planImageBuilds(read, toBuild, application, place);
  return { project: checked, overrides: { ...overrides, references }, builtServices, builds, options };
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
