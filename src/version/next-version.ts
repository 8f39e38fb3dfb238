import { join } from 'node:path';
import inc from 'semver/functions/inc.js';
import { DeltashipError } from '../core/errors.ts';
import { parseChoice } from '../core/validate.ts';
import { checkRefName } from '../git/remote.ts';
import { DEEPEN_HINT, type Repository } from '../git/repository.ts';
import { findNearestTag, type ReleaseTag } from './release-tags.ts';
import { compareVersions, parseVersion, type Version } from './version.ts';
import { findVersionFile } from './version-file.ts';

/** What the version of the next release is chosen from. */
export interface NextVersionRequest {
  repository: Repository;
  /** Where the search for a VERSION file starts. */
  folder: string;
  /** The release tags that exist, highest version first. */
  tags: ReleaseTag[];
  tagPrefix: string;
  /** Whether the release is cut from the main branch, which is ahead of all others. */
  isMainBranch: boolean;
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

/**
 * Finds the tag that has released a commit already, if any. A bump takes only a final version for that, as it may make
 * a release of a pre-release or of a nightly build.
 */
export function findReleaseOfCommit(
  commit: string,
  tags: ReleaseTag[],
  { bump }: Pick<NextVersionRequest, 'bump'>,
): ReleaseTag | undefined {
  return tags.find((tag) => tag.commit === commit && (!bump || tag.version.kind === 'final'));
}

/**
 * Chooses the next version: a raised semver version, or else the hour in UTC. It fails if a tag has that version, or
 * if the raised one is behind a release that it should follow.
 */
export async function chooseNextVersion(request: NextVersionRequest): Promise<NextVersion> {
  const { bump, tags } = request;
  const next = bump ? await raiseSemver(request, bump) : createTimestampVersion(request);
  checkRefName(next.tag, 'The tag');
  if (isTaken(next.version, tags)) {
    const hint = bump ? 'Set VERSION to the last release.' : suggestSuffix(next.version, tags);
    throw new DeltashipError('TAG_EXISTS', `The tag ${next.tag} is taken.`, hint);
  }
  if (bump) requireNoHigherRelease(next, request);
  return next;
}

/** Raises the version in the VERSION file, or else that of the last semver tag, or else 0.0.0. */
async function raiseSemver(request: NextVersionRequest, bump: string): Promise<NextVersion> {
  const { repository, folder, tags, tagPrefix } = request;
  const file = await findVersionFile(folder, repository.root);
  const semverTags = tags.filter(({ version }) => version.kind !== 'timestamp');
  const nearest = await findNearestTag(repository, semverTags);
  const lastTag = nearest ?? semverTags[0];
  if (!file && !nearest && lastTag) requireLastRelease(lastTag, request);
  const current = (file ?? lastTag)?.version.text ?? '0.0.0';
  const version = inc(current, parseChoice(bump, ['major', 'minor', 'patch'], '--bump')) as string;
  // The tag is written as the last one was.
  const hasV = !tagPrefix.endsWith('v') && (!lastTag || /^v/i.test(lastTag.name.slice(tagPrefix.length)));
  return {
    version,
    tag: `${tagPrefix}${hasV ? 'v' : ''}${version}`,
    versionPath: file?.path ?? join(folder, 'VERSION'),
  };
}

/** Fails unless the highest tag is surely the branch's last release, although the history does not show it. */
function requireLastRelease(highest: ReleaseTag, { repository, isMainBranch }: NextVersionRequest): void {
  if (isMainBranch && highest.version.kind === 'final') return;
  const message = `The version to raise is unknown: there are release tags such as ${highest.name}, but none in the history of HEAD.`;
  const hint = repository.shallow ? DEEPEN_HINT : "Commit this branch's last version to a VERSION file.";
  throw new DeltashipError('GIT_NOT_READY', message, hint);
}

/**
 * Fails if a final release is higher than the next one, as devices that have it would not take that. A maintenance
 * branch has only its own series to be ahead of.
 */
function requireNoHigherRelease(next: NextVersion, { tags, bump, isMainBranch }: NextVersionRequest): void {
  const keptParts = isMainBranch ? 0 : { major: 0, minor: 1, patch: 2 }[bump ?? 'major'];
  const toSeries = (text: string): string => text.split('.', keptParts).join('.');
  const last = tags.find(
    ({ version }) => version.kind === 'final' && toSeries(version.text) === toSeries(next.version),
  );
  if (!last || compareVersions(last.version, parseVersion(next.version) as Version) < 0) return;
  const message = `The next version would be ${next.version}, but ${last.name} is released already.`;
  const hint = `To go on from that release, commit ${last.version.text} to ${next.versionPath}.`;
  throw new DeltashipError('VERSION_MISMATCH', message, hint);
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
