import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import * as z from 'zod/mini';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { parseChoice, parseJson } from '../core/validate.ts';
import { COMPRESSIONS, requireCompressor } from '../io/compress.ts';
import { type Content, fileContent } from '../io/content.ts';
import type { Compression } from '../io/decompress.ts';
import { hashContent } from '../io/scratch.ts';
import { readText } from '../io/text.ts';
import type { ArtifactFile, ArtifactHeader } from './header.ts';
import { type KeyOptions, readSigningKey } from './signature.ts';
import { type ArtifactPayload, writeArtifactFile } from './writer.ts';

/** Each option is mender-artifact's flag of the same name, with the same defaults. */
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

export interface WriteModuleOptions extends WriteOptions {
  /** The update module. */
  type: string;
  /** A file with a JSON object. */
  metaData?: string;
}

export interface WriteRootfsOptions extends WriteOptions {
  /** Default: true. */
  checksumProvide?: boolean;
}

const ROOTFS = 'rootfs-image';
/** Clients from 4.0 on refuse an artifact that has a script of any other name. */
const SCRIPT_NAME =
  /^Artifact((Install|Reboot|Commit)_(Enter|Leave|Error)|(Rollback|RollbackReboot|Failure)_(Enter|Leave))_\d\d(_[^\s/]+)?$/;

export async function writeModuleImage(options: WriteModuleOptions, context: Context): Promise<ArtifactFile> {
  const { type, softwareFilesystem = ROOTFS, softwareName = type } = options;
  const software = `${softwareFilesystem}.${softwareName}`;
  const refuse = (problem: string): Error =>
    new DeltashipError('USAGE', `${options.metaData} cannot be meta-data: ${problem}.`, 'Give a JSON object.');
  const metaData = options.metaData
    ? parseJson(await readText(options.metaData), z.record(z.string(), z.unknown()), refuse)
    : undefined;
  const files = await payloadFiles(options);
  const compressed = files.find(({ name }) => /\.(gz|xz|zst)$/.test(name));
  if (compressed)
    context.log.warn(`Mender clients 4.0.0 to 5.0.3 do not check ${compressed.name}, because of how its name ends.`);
  return write(options, { type, software, metaData, files, provides: {}, clears: [`${software}.*`] }, context);
}

export async function writeRootfsImage(options: WriteRootfsOptions, context: Context): Promise<ArtifactFile> {
  const { softwareFilesystem = ROOTFS, softwareName } = options;
  const files = await payloadFiles(options);
  if (files.length !== 1)
    throw new DeltashipError('USAGE', `A root file system is one file, not ${files.length}.`, 'Give it with --file.');
  const software = softwareName ? `${softwareFilesystem}.${softwareName}` : softwareFilesystem;
  const provides =
    options.checksumProvide === false ? undefined : { [`${ROOTFS}.checksum`]: files[0]?.content.sha256 as string };
  const clears = [
    ...(softwareName || softwareFilesystem !== ROOTFS ? [] : ['artifact_group', 'rootfs_image_checksum']),
    `${software}.*`,
  ];
  return write(options, { type: ROOTFS, software, files, provides: provides ?? {}, clears }, context);
}

/** What the kind of artifact decides. `provides` and `clears` are its defaults. */
interface Kind
  extends Pick<ArtifactHeader, 'type' | 'metaData' | 'provides' | 'clears'>,
    Pick<ArtifactPayload, 'files'> {
  software: string;
}

async function write(
  options: WriteOptions,
  { software, files, ...kind }: Kind,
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
      ...keyValues(options.provides, '--provides'),
    },
    depends: keyValues(options.depends, '--depends'),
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
    scripts: await stateScripts(options),
    key: await readSigningKey(options, context),
  };
  const path = resolve(options.outputPath ?? 'artifact.mender');
  const { size, sha256 } = await writeArtifactFile(path, header, payload, context);
  return { name, path, bytes: size, sha256 };
}

function keyValues(texts: string[] = [], flag: string): Record<string, string> {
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

async function open(path: string): Promise<{ name: string; content: Content }> {
  const entry = await stat(path);
  if (!entry.isFile()) throw new DeltashipError('USAGE', `${path} is not a regular file.`, 'Name each file.');
  return { name: basename(path), content: fileContent(path, entry.size) };
}

async function payloadFiles({ files = [] }: WriteOptions): Promise<ArtifactPayload['files']> {
  const opened = await Promise.all(files.map(open));
  return Promise.all(opened.map(async ({ name, content }) => ({ name, content: await hashContent(content) })));
}

async function stateScripts({ scripts = [] }: WriteOptions): Promise<ArtifactPayload['scripts']> {
  const paths = await Promise.all(
    scripts.map(async (path) =>
      (await stat(path)).isDirectory() ? (await readdir(path)).sort().map((name) => join(path, name)) : path,
    ),
  );
  const opened = await Promise.all(paths.flat().map(open));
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
