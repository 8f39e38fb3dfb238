import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { DEEPEN_HINT, type Repository, resolveCommit } from '../git/repository.ts';
import { findNearestTag, findTagOnCommit, type ReleaseTag } from './release-tags.ts';
import {
  compareVersions,
  hasSameScheme,
  isNewerRelease,
  isSameButForBuild,
  parseDevelopmentVersion,
  parseReleaseTag,
  parseVersion,
  type Version,
} from './version.ts';
import {
  findCommitThatSetVersion,
  readVersionAtCommit,
  readVersionBeforeChange,
  type VersionFile,
} from './version-file.ts';

/** The version before the one that is being built, and the rule that gave it. */
export interface PreviousVersion {
  version: string;
  rule: 'flag' | 'version-file' | 'tag' | 'cache' | 'current-release';
  /** The git tag or commit that holds it, if this clone has one. */
  ref?: string;
}

/** The places that a version can be read from. */
export interface VersionSources {
  repository: Repository | undefined;
  folder: string;
  file: VersionFile | undefined;
  tags: ReleaseTag[];
  tagPrefix: string | undefined;
}

/** Completes a version that a rule gave with the tag or commit that holds it, if this clone has one. */
export async function locatePreviousVersion(
  version: string,
  rule: PreviousVersion['rule'],
  { repository, file, tags }: VersionSources,
): Promise<PreviousVersion> {
  const development = parseDevelopmentVersion(version);
  let ref = tags.find((tag) => tag.version.text === version)?.name;
  if (repository && development) ref = await resolveCommit(repository, development.commit);
  else if (repository && file) ref ??= await findCommitThatSetVersion(repository, file, version);
  return ref ? { version, rule, ref } : { version, rule };
}

/** Reads `--previous-version`: a release tag, a version, a development version, or any git ref. */
export async function resolvePreviousFlag(value: string, sources: VersionSources): Promise<PreviousVersion> {
  const { repository, folder, tags, tagPrefix } = sources;
  const tag = tags.find(({ name }) => name === value);
  if (tag) return { version: tag.version.text, rule: 'flag', ref: tag.name };
  const written = parseDevelopmentVersion(value) ?? parseReleaseTag(value, tagPrefix) ?? parseVersion(value);
  if (written) return locatePreviousVersion(written.text, 'flag', sources);

  const quoted = `--previous-version ${JSON.stringify(value)}`;
  const commit = repository && (await resolveCommit(repository, value));
  if (!commit) {
    const hint = `Give a version such as 1.2.3, a tag or a commit.${repository?.shallow ? ` ${DEEPEN_HINT}` : ''}`;
    throw new DeltashipError('VERSION_INVALID', `${quoted} is neither a version nor a git ref of this clone.`, hint);
  }
  const inFile = await readVersionAtCommit(repository, commit, folder);
  const version = findTagOnCommit(commit, tags, inFile)?.version ?? inFile;
  if (version) return { version: version.text, rule: 'flag', ref: commit };
  const message = `${quoted} names a commit with no release tag and no version in a VERSION file.`;
  throw new DeltashipError('VERSION_MISSING', message, 'Name the commit of a release, or give the version itself.');
}

/**
 * Finds the release before `release`: what VERSION held before, if this commit changed it, or else the nearest earlier
 * release tag. The tag of an earlier revision, as +rev1 is to +rev2, counts even on this commit.
 */
export async function findPreviousRelease(
  release: Version,
  sources: VersionSources,
  log: Logger,
): Promise<PreviousVersion | undefined> {
  const { repository, file, tags } = sources;
  if (!repository) return undefined;
  // Where timestamp tags name the releases, a semver VERSION file names none of them.
  const before = file && hasSameScheme(file.version, release) && (await readVersionBeforeChange(repository, file));
  const revision = await findNearestTag(
    repository,
    tags.filter(({ version }) => isSameButForBuild(version, release) && isNewerRelease(release.text, version.text)),
  );
  // VERSION may name no revisions, and then says only what came before the first.
  if (revision && !(before && isSameButForBuild(before, release) && compareVersions(before, revision.version) >= 0))
    return { version: revision.version.text, rule: 'tag', ref: revision.name };
  if (before && before.text !== release.text) return locatePreviousVersion(before.text, 'version-file', sources);

  const earlier = tags.filter(
    ({ commit, version }) =>
      commit !== repository.head && (!hasSameScheme(version, release) || compareVersions(version, release) < 0),
  );
  const tag = await findLastReleaseTag(repository, earlier, log);
  return tag && { version: tag.version.text, rule: 'tag', ref: tag.name };
}

/**
 * Finds the nearest of `tags` in the history of HEAD. A shallow clone may hide it, so there the highest stands in, with
 * a warning.
 */
export async function findLastReleaseTag(
  repository: Repository,
  tags: ReleaseTag[],
  log: Logger,
): Promise<ReleaseTag | undefined> {
  const nearest = await findNearestTag(repository, tags);
  if (nearest || !repository.shallow) return nearest;
  const [highest] = tags;
  const outcome = highest
    ? `${highest.name} is taken for the previous release by its version alone, and may be from another branch`
    : 'the previous release, if there is one, cannot be found';
  log.warn(`This clone is shallow and its history reaches no earlier release tag, so ${outcome}. ${DEEPEN_HINT}`);
  return highest;
}
