import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { prepareSigners, type Signers } from '../api/sign.ts';
import { checkNames } from '../artifact/header.ts';
import { cacheFolder } from '../cache/folder.ts';
import { toProjectName } from '../compose/project-name.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { parseChoice } from '../core/validate.ts';
import { openRepository, type Repository } from '../git/repository.ts';
import { workingTree } from '../git/trees.ts';
import { connectGitHub, type GitHubClient } from '../github/client.ts';
import { readCaCertificate } from '../http/ca-certificate.ts';
import { formatPlatform, type Platform, parsePlatform } from '../image/platform.ts';
import { COMPRESSIONS, requireCompressor } from '../io/compress.ts';
import type { Compression } from '../io/decompress.ts';
import { type FileTree, folderTree } from '../io/file-tree.ts';
import { unlessMissing } from '../io/files.ts';
import type { MenderClient } from '../mender/client.ts';
import { connectIfToken, connectMender } from '../mender/connect.ts';
import { checkReleaseTags } from '../mender/publish.ts';
import { MODULES } from '../payload/modules.ts';
import type { ReleaseRecord } from '../payload/record.ts';
import { MODULE_NAMES, type UpdateModule } from '../payload/update-module.ts';
import { parseRolloutPolicy, type RolloutPolicy } from '../rollout/policy.ts';
import { parseTarget, type Target } from '../rollout/target.ts';
import type { ShipOptions } from './options.ts';

/** A request that has been checked, with its defaults filled in. */
export interface Job {
  options: ShipOptions;
  name: string;
  project: string;
  /** What the keys that the artifacts provide start with, such as `rootfs-image.shop`. */
  software: string;
  module: UpdateModule;
  compression: Compression;
  platform: Platform;
  platformName: string;
  deviceTypes: string[];
  repository: Repository | undefined;
  /** The folder that the project's files must lie in: the repository, or else that of the Compose file. */
  root: string;
  tree: FileTree;
  /** The Compose file and its overrides, as paths in the tree. */
  composeFiles: string[];
  cacheDir: string;
  outputDir: string;
  /** Absent when nothing is to be uploaded. */
  client: MenderClient | undefined;
  target: Target | undefined;
  policy: RolloutPolicy;
  signers: Signers;
  /** Absent unless GitHub's releases are to be read or written. */
  github: GitHubClient | undefined;
  /** The PEM certificates of a private authority. */
  ca: string | undefined;
}

/** Makes every check that needs no image and no server, so that wrong input fails before any work. */
export async function resolveJob(options: ShipOptions, context: Context): Promise<Job> {
  const module = MODULES[parseChoice(options.module ?? 'app', MODULE_NAMES, '--module')];
  const compression = parseChoice(options.compression ?? 'gzip', COMPRESSIONS, '--compression');
  const platform = parsePlatform(options.platform);
  const target = parseTarget(options);
  const policy = parseRolloutPolicy(options, target);
  checkReleaseTags(options);
  const client = await clientFor(options, target, context);
  requireCompressor(compression);

  const files = await Promise.all([options.composeFile, ...(options.overrides ?? [])].map(locateFile));
  const folder = dirname(files[0] as string);
  const repository = await openRepository(folder, context);
  const root = repository?.root ?? folder;
  // macOS gives folder names decomposed, and one application must have one name everywhere.
  const name = (options.manifestName?.trim() || defaultName(folder, repository)).normalize();
  const deviceTypes = [...new Set(options.deviceTypes.map((type) => type.trim()))].sort();
  checkNames({ name, deviceTypes });
  const ca = await readCaCertificate(options.caCert);
  const signers = await prepareSigners(options, context);
  if (signers.key && module.replacesFolder) {
    context.log.warn(
      `Mender clients 4.0.0 to 5.0.3 do not check the ${module.name} module's .gz files against the signature.`,
    );
  }
  return {
    options: module.pullsImages ? { ...options, delta: false } : options,
    name,
    project: toProjectName(name),
    software: `${softwareFilesystem(options)}.${name}`,
    module,
    compression,
    platform,
    platformName: formatPlatform(platform),
    deviceTypes,
    repository,
    root,
    tree: repository ? workingTree(repository) : folderTree(root),
    composeFiles: files.map((file) => treePath(root, file)),
    cacheDir: cacheFolder(options.cacheDir, context.env),
    outputDir: resolve(options.outputDir ?? '.'),
    client,
    target,
    policy,
    ca,
    signers,
    github: options.githubRelease || options.githubRepository ? connectGitHub(options, context, { ca }) : undefined,
  };
}

export function isRecordOf({ name, module, platform }: ReleaseRecord, job: Job): boolean {
  return name === job.name && module === job.module.name && platform === job.platformName;
}

export function treePath(root: string, path: string): string {
  return relative(root, path).split(sep).join('/');
}

/** The path with the links among its folders resolved, as the repository's root has them. */
export async function withRealFolder(path: string): Promise<string> {
  const folder = dirname(resolve(path));
  return join((await unlessMissing(realpath(folder))) ?? folder, basename(resolve(path)));
}

async function locateFile(path: string): Promise<string> {
  const entry = await unlessMissing(stat(path));
  if (entry?.isFile()) return withRealFolder(path);
  const message = entry ? `${path} is a folder, not a Compose file.` : `The Compose file ${path} does not exist.`;
  throw new DeltashipError('FILE_NOT_FOUND', message, 'Give the path of the file, such as app/compose.yaml.');
}

function defaultName(folder: string, repository: Repository | undefined): string {
  if (!repository) return basename(folder);
  return `${repository.name}-${folder === repository.root ? repository.name : basename(folder)}`;
}

function softwareFilesystem({ softwareFilesystem: name = 'rootfs-image' }: ShipOptions): string {
  if (/^[\w.-]+$/.test(name)) return name;
  const message = `--software-filesystem cannot be ${JSON.stringify(name)}.`;
  throw new DeltashipError('USAGE', message, 'Use letters, digits and "_.-", as in data-partition.');
}

async function clientFor(
  options: ShipOptions,
  target: Target | undefined,
  context: Context,
): Promise<MenderClient | undefined> {
  if (options.upload === false && target) {
    throw new DeltashipError(
      'USAGE',
      'An artifact must be uploaded to be deployed.',
      'Leave out --no-upload or the target.',
    );
  }
  if (target) return connectMender(options, context, 'A deployment');
  return options.upload === false ? undefined : connectIfToken(options, context);
}
