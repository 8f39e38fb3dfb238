import { resolve } from 'node:path';
import { checkArtifactNames } from '../artifact/header.ts';
import { cacheFolder } from '../cache/folder.ts';
import { RecordCache } from '../cache/records.ts';
import { toProjectName } from '../compose/project-name.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { parseSize } from '../core/size.ts';
import { parseChoice } from '../core/validate.ts';
import { connectGitHub, type GitHubClient } from '../github/client.ts';
import { readCaCertificate } from '../http/ca-certificate.ts';
import type { Platform } from '../image/platform.ts';
import { formatPlatform, parsePlatform } from '../image/platform.ts';
import { COMPRESSIONS, requireCompressor } from '../io/compress.ts';
import type { MenderClient } from '../mender/client.ts';
import { connectIfToken, connectMender } from '../mender/connect.ts';
import { checkReleaseTags } from '../mender/upload-release.ts';
import { MODULES } from '../payload/modules.ts';
import type { UpdateModule } from '../payload/update-module.ts';
import { MODULE_NAMES } from '../payload/update-module.ts';
import { resolveDeviceNames } from '../rollout/device-names.ts';
import type { RolloutPolicy } from '../rollout/policy.ts';
import { parseRolloutPolicy } from '../rollout/policy.ts';
import type { Target } from '../rollout/target.ts';
import { parseTarget } from '../rollout/target.ts';
import { parseBuildId } from '../version/build-id.ts';
import type { Application } from './application.ts';
import type { BuildSettings } from './artifact-builder.ts';
import type { Checkout } from './checkout.ts';
import { nameAfterCheckout, openCheckout } from './checkout.ts';
import { parseDeltaPolicy } from './delta-chooser.ts';
import { DEFAULT_MAX_BASES } from './delta-planner.ts';
import { type OutputSettings, softwareName } from './names.ts';
import type { ShipOptions } from './options.ts';
import type { PlanSettings } from './plan-build.ts';
import type { UploadSettings } from './publish/sign-and-upload.ts';
import type { ReleaseSettings } from './resolve-release.ts';
import { prepareSigners } from './sign.ts';
import { parseUpdateTimes } from './update-times.ts';

/** The options of `ship` or `plan`, checked, with defaults filled in, and sorted by the step that needs them. */
export interface ShipJob {
  application: Application;
  checkout: Checkout;
  releaseSettings: ReleaseSettings;
  planning: PlanSettings;
  build: BuildSettings;
  /** The value of `--max-size`. */
  maxBytes: number | undefined;
  output: OutputSettings;
  upload: UploadSettings;
  policy: RolloutPolicy;
  /** The devices to deploy to, if any. */
  target: Target | undefined;
  /** Absent when nothing is to be uploaded. */
  mender: MenderClient | undefined;
  /** Absent unless GitHub's releases are to be read or written. */
  github: GitHubClient | undefined;
  records: RecordCache;
  cacheDir: string;
  /** The PEM certificates of a private authority. */
  ca: string | undefined;
}

/** Turns options into a job. It makes every check that needs no image, so wrong input fails at once. */
export async function resolveJob(
  options: ShipOptions,
  context: Context,
  { isTrial = options.dryRun ?? false }: { isTrial?: boolean } = {},
): Promise<ShipJob> {
  const module = MODULES[parseChoice(options.module ?? 'app', MODULE_NAMES, '--module')];
  const compression = parseChoice(options.compression ?? 'gzip', COMPRESSIONS, '--compression');
  const platform = parsePlatform(options.platform);
  const times = parseUpdateTimes(options, module, context.log);
  const maxBytes = options.maxSize === undefined ? undefined : parseSize(String(options.maxSize), '--max-size');
  const written = parseTarget(options);
  const policy = parseRolloutPolicy(options, written, context.env);
  if (options.oneWave && !options.release) {
    const message = '--one-wave needs a release, as each development build has a new version and would start again.';
    throw new DeltashipError(
      'USAGE',
      message,
      'Add --release, or roll the build out with "deltaship deploy --one-wave".',
    );
  }
  checkReleaseTags(options);
  const mender = await connectIfNeeded(options, written, context);
  checkCanBuild(options, module);
  requireCompressor(compression);

  const checkout = await openCheckout([options.composeFile, ...(options.overrides ?? [])], context);
  const application = describeApplication(options, module, platform, checkout);
  const ca = await readCaCertificate(options.caCert);
  const { key, keyless } = await prepareSigners(options, context, { commit: checkout.repository?.head, ca });
  if (key && module.hasGzipFiles) {
    context.log.warn(
      `Mender clients 4.0.0 to 5.0.3 do not check the ${module.name} module's .gz files against the signature.`,
    );
  }
  const target = mender && written && (await resolveDeviceNames(mender, written, context.log));
  const cacheDir = cacheFolder(options.cacheDir, context.env);
  const scope = {
    name: application.name,
    module: module.name,
    platform: application.platformName,
    destination: [application.deviceTypes, mender?.url ?? null, target ?? null],
  };
  const { legacyDocker = false, sameName = false } = options;
  return {
    application,
    checkout,
    releaseSettings: { ...toReleaseSettings(options, cacheDir), healthTimeout: times.healthTimeout, isTrial },
    planning: toPlanSettings(options, module),
    build: { compression, legacyDocker, times, sameName, key },
    maxBytes,
    output: { folder: resolve(options.outputDir ?? '.'), fileName: options.artifactFilename },
    upload: { keyless, sameName, releaseNotes: options.releaseNotes, releaseTags: options.releaseTags },
    policy,
    target,
    mender,
    github: options.githubRelease || options.githubRepository ? connectGitHub(options, context, { ca }) : undefined,
    records: new RecordCache({ cacheDir, isReadable: options.cache !== false }, scope, context.log),
    cacheDir,
    ca,
  };
}

function describeApplication(
  options: ShipOptions,
  module: UpdateModule,
  platform: Platform,
  checkout: Checkout,
): Application {
  // macOS gives folder names decomposed, and one application must have one name everywhere.
  const name = (options.manifestName?.trim() || nameAfterCheckout(checkout)).normalize();
  const deviceTypes = [...new Set(options.deviceTypes.map((type) => type.trim()))].sort();
  checkArtifactNames({ name, deviceTypes });
  return {
    name,
    projectName: toProjectName(name),
    software: softwareName(options.softwareFilesystem, name),
    module,
    platform,
    platformName: formatPlatform(platform),
    deviceTypes,
  };
}

function toReleaseSettings(options: ShipOptions, cacheDir: string): Omit<ReleaseSettings, 'healthTimeout' | 'isTrial'> {
  return {
    composeFile: options.composeFile,
    profiles: options.profiles ?? [],
    serviceFiles: options.serviceFiles ?? {},
    serviceImages: options.serviceImages ?? {},
    deviceVariables: options.deviceVariables ?? [],
    strict: options.strict,
    allowedWarnings: options.allowedWarnings,
    include: options.include ?? [],
    // Not the output folder, which is often the project's own. Files that end in .mender never ship anyway.
    exclude: [cacheDir, ...(options.exclude ?? []), ...Object.values(options.serviceFiles ?? {})],
    isRelease: options.release ?? false,
    tag: options.tag,
    tagPrefix: options.tagPrefix,
    buildId: options.buildId === undefined ? undefined : parseBuildId(options.buildId),
    previousVersion: options.previousVersion,
    buildsImages: options.build ?? false,
    outputFolder: resolve(options.outputDir ?? '.'),
  };
}

function toPlanSettings(options: ShipOptions, module: UpdateModule): PlanSettings {
  return {
    isRelease: options.release ?? false,
    buildsDeltas: options.delta !== false && !module.pullsImages,
    deltaPolicy: parseDeltaPolicy(options, module),
    buildsFull: options.full,
    maxBases: options.maxBases ?? DEFAULT_MAX_BASES,
    baseFiles: options.bases ?? [],
    profiles: options.profiles ?? [],
    tagPrefix: options.tagPrefix,
    deploysLater: options.deploy === false,
    skipsUnchanged: !needsOwnArtifacts(options),
  };
}

/** Says whether a job's artifacts are wanted under their own version, even if the devices have the same already. */
function needsOwnArtifacts({ release, buildId, deploy, full, artifactFilename }: ShipOptions): boolean {
  return Boolean(release || buildId || deploy === false || full || artifactFilename);
}

function checkCanBuild({ build }: ShipOptions, { name, pullsImages }: UpdateModule): void {
  if (!build || !pullsImages) return;
  const message = `--build puts images into the local engine, but the ${name} module pulls them from a registry.`;
  throw new DeltashipError('USAGE', message, 'Build and push them first, or use another module.');
}

async function connectIfNeeded(
  options: ShipOptions,
  target: Target | undefined,
  context: Context,
): Promise<MenderClient | undefined> {
  if (options.upload === false && target) {
    const message = 'An artifact must be uploaded to be deployed.';
    throw new DeltashipError('USAGE', message, 'Leave out --no-upload or the target.');
  }
  if (target) return connectMender(options, context, 'A deployment');
  return options.upload === false ? undefined : connectIfToken(options, context);
}
