import { join } from 'node:path';
import inc from 'semver/functions/inc.js';
import { DeltashipError } from '../core/errors.ts';
import { parseChoice } from '../core/validate.ts';
import { checkRefName } from '../git/remote.ts';
import type { Repository } from '../git/repository.ts';
import { findNearestTag, type ReleaseTag } from './release-tags.ts';
import { findVersionFile } from './version-file.ts';

/** What the version of the next release is chosen from. */
export interface NextVersionRequest {
  repository: Repository;
  /** Where the search for a VERSION file starts. */
  folder: string;
  /** The release tags that exist, highest version first. */
  tags: ReleaseTag[];
  tagPrefix: string;
  /** A letter to put after a timestamp. */
  suffix?: string;
  /** The part of the semver version to raise. Without it, the version is a timestamp. */
  bump?: 'major' | 'minor' | 'patch';
}

/** The version of the next release, and the tag to give it. */
export interface NextVersion {
  version: string;
  tag: string;
  /** The VERSION file that is to hold it, which may not exist yet. A timestamp has none. */
  versionPath?: string;
}

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** Refuses a suffix that is not one letter, or that comes with a bump. */
export function checkSuffix({ suffix, bump }: Pick<NextVersionRequest, 'suffix' | 'bump'>): void {
  if (suffix === undefined || (!bump && LETTERS.includes(suffix))) return;
  const message = `--suffix cannot be ${JSON.stringify(suffix)} here.`;
  throw new DeltashipError('USAGE', message, 'Use one letter from a to z, and no --bump.');
}

/** Chooses the next version: a raised semver version, or else the hour in UTC. It fails if a tag has that version. */
export async function chooseNextVersion(request: NextVersionRequest): Promise<NextVersion> {
  const { bump, tags } = request;
  const next = bump ? await raiseSemver(request, bump) : createTimestampVersion(request);
  checkRefName(next.tag, 'The tag');
  if (!isTaken(next.version, tags)) return next;
  const hint = bump ? 'Set VERSION to the last release.' : suggestSuffix(next.version, tags);
  throw new DeltashipError('TAG_EXISTS', `The tag ${next.tag} is taken.`, hint);
}

/** Raises the version in the VERSION file, or else that of the nearest semver tag, or else 0.0.0. */
async function raiseSemver(
  { repository, folder, tags, tagPrefix }: NextVersionRequest,
  bump: string,
): Promise<NextVersion> {
  const file = await findVersionFile(folder, repository.root);
  const semverTags = tags.filter(({ version }) => version.kind !== 'timestamp');
  const lastTag = await findNearestTag(repository, semverTags);
  const current = (file ?? lastTag)?.version.text ?? '0.0.0';
  const version = inc(current, parseChoice(bump, ['major', 'minor', 'patch'], '--bump')) as string;
  // The tag is written as the last one was.
  const hasV = !tagPrefix.endsWith('v') && (!lastTag || lastTag.name[tagPrefix.length] === 'v');
  return {
    version,
    tag: `${tagPrefix}${hasV ? 'v' : ''}${version}`,
    versionPath: file?.path ?? join(folder, 'VERSION'),
  };
}

function createTimestampVersion({ tagPrefix, suffix }: NextVersionRequest): NextVersion {
  const hour = new Date().toISOString().slice(0, 13).replaceAll('-', '.').replace('T', '-');
  const version = `${hour}${suffix ?? ''}`;
  return { version, tag: `${tagPrefix}${version}` };
}

function isTaken(version: string, tags: ReleaseTag[]): boolean {
  return tags.some((tag) => tag.version.text === version);
}

function suggestSuffix(timestamp: string, tags: ReleaseTag[]): string {
  // A letter before one that is used would sort as an older release.
  const free = LETTERS[LETTERS.findLastIndex((letter) => isTaken(timestamp.replace(/[a-z]?$/, letter), tags)) + 1];
  return free ? `Add --suffix ${free}.` : 'Wait for the next hour.';
}
