import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { parseChoice } from '../core/validate.ts';
import { COMPRESSIONS, requireCompressor } from '../io/compress.ts';
import { type Content, fileContent } from '../io/content.ts';
import type { Compression } from '../io/decompress.ts';
import { hashContent } from '../io/scratch.ts';
import type { ArtifactFile, ArtifactHeader } from './header.ts';
import { type KeyOptions, readSigningKey } from './signature.ts';
import { type ArtifactPayload, writeArtifactFile } from './writer.ts';

/** The options for writing an artifact. Each is mender-artifact's flag of the same name, with the same default. */
export interface WriteOptions extends KeyOptions {
  artifactName: string;
  deviceTypes: string[];
  files?: string[];
  /** Default: `artifact.mender`. */
  outputPath?: string;
  /** `lzma` is `xz`. */
  compression?: Compression | 'lzma';
  scripts?: string[];
  /** Each is `KEY:VALUE`. */
  provides?: string[];
  depends?: string[];
  clearsProvides?: string[];
  providesGroup?: string;
  artifactNameDepends?: string[];
  dependsGroups?: string[];
  softwareFilesystem?: string;
  softwareName?: string;
  softwareVersion?: string;
  defaultSoftwareVersion?: boolean;
  defaultClearsProvides?: boolean;
}

/** The type of a root file system's artifact, and the default software filesystem of any other. */
export const ROOTFS_IMAGE = 'rootfs-image';
/** Clients from 4.0 on refuse an artifact that has a script of any other name. */
const SCRIPT_NAME =
  /^Artifact((Install|Reboot|Commit)_(Enter|Leave|Error)|(Rollback|RollbackReboot|Failure)_(Enter|Leave))_\d\d(_[^\s/]+)?$/;

/**
 * The parts of an artifact that differ between a module image and a root file system. `provides` and `clears` are
 * defaults.
 */
interface ImageKind
  extends Pick<ArtifactHeader, 'type' | 'metaData' | 'provides' | 'clears'>,
    Pick<ArtifactPayload, 'files'> {
  /** The prefix of the provide that holds the version, which is `<software>.version`. */
  software: string;
}

/** Writes an artifact as `mender-artifact write` does. That tool calls each kind of artifact an image. */
export async function writeImage(
  options: WriteOptions,
  { software, files, ...kind }: ImageKind,
  context: Context,
): Promise<ArtifactFile> {
  const {
    artifactName: name,
    softwareVersion = name,
    defaultSoftwareVersion = true,
    defaultClearsProvides = true,
  } = options;
  const compression = parseChoice(
    options.compression === 'lzma' ? 'xz' : (options.compression ?? 'gzip'),
    COMPRESSIONS,
    '--compression',
  );
  requireCompressor(compression);
  const header = {
    ...kind,
    name,
    deviceTypes: options.deviceTypes,
    provides: {
      ...kind.provides,
      ...(defaultSoftwareVersion && { [`${software}.version`]: softwareVersion }),
      ...parseKeyValues(options.provides, '--provides'),
    },
    depends: parseKeyValues(options.depends, '--depends'),
    clears: [
      ...new Set([
        ...(options.clearsProvides ?? []),
        ...(defaultClearsProvides && defaultSoftwareVersion ? kind.clears : []),
      ]),
    ],
    group: options.providesGroup,
    dependsOnNames: options.artifactNameDepends,
    dependsOnGroups: options.dependsGroups,
  };
  const payload = {
    files,
    compression,
    scripts: await openStateScripts(options),
    key: await readSigningKey(options, context),
  };
  const path = resolve(options.outputPath ?? 'artifact.mender');
  const { size, sha256 } = await writeArtifactFile(path, header, payload, context);
  return { name, path, bytes: size, sha256 };
}

function parseKeyValues(texts: string[] = [], flag: string): Record<string, string> {
  const pairs = texts.map((text) => {
    const [, key, value] = /^([^:]+):(.*)$/s.exec(text) ?? [];
    // The server refuses an artifact that has these at both levels of its header.
    if (key && !['artifact_name', 'artifact_group', 'device_type'].includes(key)) return [key, value];
    throw new DeltashipError(
      'USAGE',
      `${flag} cannot be ${JSON.stringify(text)}.`,
      'Write KEY:VALUE. Names, groups and device types have flags of their own.',
    );
  });
  return Object.fromEntries(pairs);
}

async function openFile(path: string): Promise<{ name: string; content: Content }> {
  const entry = await stat(path);
  if (!entry.isFile()) throw new DeltashipError('USAGE', `${path} is not a regular file.`, 'Name each file.');
  return { name: basename(path), content: fileContent(path, entry.size) };
}

/** Opens and hashes the files that `--file` names. */
export async function openPayloadFiles({ files = [] }: WriteOptions): Promise<ArtifactPayload['files']> {
  const opened = await Promise.all(files.map(openFile));
  return Promise.all(opened.map(async ({ name, content }) => ({ name, content: await hashContent(content) })));
}

async function openStateScripts({ scripts = [] }: WriteOptions): Promise<ArtifactPayload['scripts']> {
  const paths = await Promise.all(
    scripts.map(async (path) =>
      (await stat(path)).isDirectory() ? (await readdir(path)).sort().map((name) => join(path, name)) : path,
    ),
  );
  const opened = await Promise.all(paths.flat().map(openFile));
  const wrong = opened.find(
    ({ name }, index) => !SCRIPT_NAME.test(name) || opened.findIndex((other) => other.name === name) < index,
  );
  if (!wrong) return opened;
  throw new DeltashipError(
    'USAGE',
    `${wrong.name} is not the name of a state script, or is given twice.`,
    'Name it like ArtifactInstall_Enter_00.',
  );
}
