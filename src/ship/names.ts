import { extname, resolve } from 'node:path';
import { DeltashipError } from '../core/errors.ts';
import type { Base } from '../payload/base.ts';
import type { Application } from './application.ts';

/** Where a job's artifacts are written. */
export interface OutputSettings {
  folder: string;
  /** The name that the user asked for, if any. */
  fileName: string | undefined;
}

/** The versions that tell one artifact of an application from another. A full artifact has no base. */
export interface ArtifactVersions {
  version: string;
  /** It has a suffix for a delta that only some of the devices on that version are sent. */
  baseVersion: string | undefined;
}

/** Gives the versions of the delta from `base` or, with none, of the full artifact. */
export function toArtifactVersions(version: string, base: Base | undefined): ArtifactVersions {
  return { version, baseVersion: base && `${base.version}${base.nameSuffix ?? ''}` };
}

/**
 * Names an artifact. Unless `sameName` is set, a delta has a name of its own, as the open-source server would otherwise
 * hand it to devices that cannot use it.
 */
export function artifactName(
  application: string,
  { version, baseVersion }: ArtifactVersions,
  sameName = false,
): string {
  return baseVersion === undefined || sameName
    ? `${application}-${version}`
    : `${application}-${version}-from-${baseVersion}`;
}

/**
 * Gives the path of an artifact's file. `position` is its place among the job's artifacts, deltas first: the first takes
 * the name that was asked for, and the others a variant of it.
 */
export function artifactPath(
  { folder, fileName }: OutputSettings,
  { name, platformName }: Pick<Application, 'name' | 'platformName'>,
  versions: ArtifactVersions,
  position: number,
): string {
  if (!fileName) return resolve(folder, `${toFileName(`${artifactName(name, versions)}-${platformName}`)}.mender`);
  const { baseVersion } = versions;
  const extension = extname(fileName);
  const variant = position === 0 ? '' : baseVersion === undefined ? '.full' : `.from-${toFileName(baseVersion)}`;
  return resolve(folder, `${fileName.slice(0, fileName.length - extension.length)}${variant}${extension}`);
}

/** Gives the prefix of the keys that an application's artifacts provide. */
export function softwareName(filesystem: string | undefined, application: string): string {
  if (filesystem === undefined || /^[\w.-]+$/.test(filesystem)) return `${filesystem ?? 'rootfs-image'}.${application}`;
  const message = `--software-filesystem cannot be ${JSON.stringify(filesystem)}.`;
  throw new DeltashipError('USAGE', message, 'Use letters, digits and "_.-", as in data-partition.');
}

/** Replaces what does not belong in a file's name with hyphens. */
export function toFileName(text: string): string {
  return text.replace(/[^\p{L}\p{N}_.+-]+/gu, '-');
}
