import { realpath } from 'node:fs/promises';
import inc from 'semver/functions/inc.js';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import type { Repository } from '../git/repository.ts';
import {
  findLastReleaseTag,
  findPreviousRelease,
  locatePreviousVersion,
  type PreviousVersion,
  resolvePreviousFlag,
  type VersionSources,
} from './previous-version.ts';
import { findTagOnCommit, listReleaseTags, type ReleaseTag } from './release-tags.ts';
import {
  createDevelopmentVersion,
  isSameButForBuild,
  parseReleaseTag,
  VERSION_FORMS,
  type Version,
} from './version.ts';
import { findVersionFile } from './version-file.ts';

/** What a job knows that bears on its version. */
export interface VersionRequest {
  repository?: Repository;
  /** The Compose file's folder. The nearest VERSION file from there up to the root counts. */
  folder: string;
  /** Whether this is a release, not a development build. */
  release: boolean;
  /** The tag being built, when the caller knows it. Otherwise the tags on HEAD are looked at. */
  tag?: string;
  tagPrefix?: string;
  /** The UUID that ends a development version. Default: a random one. */
  buildId?: string;
  /** The value of `--previous-version`. */
  previousVersion?: string;
  /** The version of the last artifact from this cache. */
  cachedVersion?: string;
}

/** The version to build, and the one before it if there is one. */
export interface Versions {
  version: string;
  previous?: PreviousVersion;
}

const RULE_DESCRIPTIONS: Record<PreviousVersion['rule'], string> = {
  flag: 'from --previous-version',
  'version-file': 'what VERSION held before it was changed',
  tag: 'the nearest earlier release tag',
  cache: 'the last artifact from this cache',
  'current-release': 'the current release',
};

/** Works out the version to build and the one before it, and logs the rule that gave each. */
export async function inferVersions(request: VersionRequest, { log }: Context): Promise<Versions> {
  const { repository } = request;
  const sources = await readVersionSources(request);
  const flag = request.previousVersion?.trim();
  const given = flag ? await resolvePreviousFlag(flag, sources) : undefined;
  const { version, previous } = await (request.release ? inferRelease : inferDevelopment)(request, sources, given, log);
  log.info(describePrevious(previous, repository));
  return previous ? { version, previous } : { version };
}

/** Reads the VERSION file and the release tags that count for a folder. */
export async function readVersionSources(
  request: Pick<VersionRequest, 'repository' | 'folder' | 'tagPrefix'>,
): Promise<VersionSources> {
  const { repository, tagPrefix } = request;
  const folder = await realpath(request.folder);
  const [file, tags] = await Promise.all([
    findVersionFile(folder, repository?.root),
    repository ? listReleaseTags(repository, tagPrefix) : [],
  ]);
  return { repository, folder, file, tags, tagPrefix };
}

async function inferRelease(
  request: VersionRequest,
  sources: VersionSources,
  given: PreviousVersion | undefined,
  log: Logger,
): Promise<Versions> {
  const version = chooseReleaseVersion(request.tag, sources, log);
  if (request.buildId) log.warn('--build-id is not used, as a release has none in its version.');
  if (given?.version === version.text) {
    const message = `--previous-version gives ${version.text}, which is the version being released.`;
    throw new DeltashipError('USAGE', message, 'Name an earlier release, or leave the flag out.');
  }
  return { version: version.text, previous: given ?? (await findPreviousRelease(version, sources, log)) };
}

/** Takes a release's version from its tag, or else from the VERSION file. */
function chooseReleaseVersion(tagName: string | undefined, sources: VersionSources, log: Logger): Version {
  const { repository, folder, file, tags, tagPrefix } = sources;
  const tag = parseGivenTag(tagName, tagPrefix, log) ?? findTagOnCommit(repository?.head, tags, file?.version);
  if (tag) {
    if (file && tag.version.kind === 'final' && !isSameButForBuild(tag.version, file.version)) {
      const message = `The tag ${tag.name} says ${tag.version.text}, but ${file.path} says ${file.version.text}.`;
      const hint = 'Tag a commit whose VERSION agrees. If the tag is for another application, set --tag-prefix.';
      throw new DeltashipError('VERSION_MISMATCH', message, hint);
    }
    const known = tags.find(({ name }) => name === tag.name);
    if (known && known.commit !== repository?.head)
      log.warn(`${tag.name} is on another commit, so this may not be what was released as ${tag.version.text}.`);
    log.info(`Version ${tag.version.text}: a release, from the tag ${tag.name}.`);
    return tag.version;
  }
  if (file) {
    const taken = tags.find((each) => each.version.text === file.version.text);
    if (taken)
      log.warn(`${taken.name} is on another commit, so this may not be what was released as ${file.version.text}.`);
    log.info(`Version ${file.version.text}: a release, from ${file.path}.`);
    return file.version;
  }
  const message = `A release needs a version, but there is no release tag here and no VERSION file in or above ${folder}.`;
  const last = tags.find(({ version }) => version.kind === 'final');
  const next = last ? inc(last.version.text, 'minor') : '1.0.0';
  const hint = `Tag the commit, as in "git tag ${tagPrefix || 'v'}${next}", or add a VERSION file.`;
  throw new DeltashipError('VERSION_MISSING', message, hint);
}

function parseGivenTag(
  name: string | undefined,
  prefix: string | undefined,
  log: Logger,
): Pick<ReleaseTag, 'name' | 'version'> | undefined {
  if (!name) return undefined;
  const version = parseReleaseTag(name, prefix);
  if (version) return { name, version };
  const form = prefix ? `${JSON.stringify(prefix)} and then ${VERSION_FORMS}` : VERSION_FORMS;
  log.warn(`The tag ${JSON.stringify(name)} gives no version. A release tag is ${form}; see --tag-prefix.`);
  return undefined;
}

async function inferDevelopment(
  { cachedVersion, buildId, tag: givenTag }: VersionRequest,
  sources: VersionSources,
  given: PreviousVersion | undefined,
  log: Logger,
): Promise<Versions> {
  const { repository, file, tags } = sources;
  const tag = repository && !file ? await findLastReleaseTag(repository, tags, log) : undefined;
  const current = (file ?? tag)?.version.text;
  const version = createDevelopmentVersion(current ?? '0.0.0', repository?.head, buildId);
  const origin = file?.path ?? (tag ? `the tag ${tag.name}` : '0.0.0, as no VERSION file or release tag was found');
  log.info(`Version ${version}: a development build, based on ${origin}.`);
  if (givenTag) log.warn(`The tag ${JSON.stringify(givenTag)} is not used, as only --release builds a tag.`);

  if (given) return { version, previous: given };
  if (cachedVersion) return { version, previous: await locatePreviousVersion(cachedVersion, 'cache', sources) };
  return { version, previous: current ? await locatePreviousVersion(current, 'current-release', sources) : undefined };
}

function describePrevious(previous: PreviousVersion | undefined, repository: Repository | undefined): string {
  if (previous) {
    const place = previous.ref ? ` (${previous.ref})` : '';
    return `Previous version ${previous.version}: ${RULE_DESCRIPTIONS[previous.rule]}${place}.`;
  }
  if (!repository) return 'No previous version: there is no git repository to find one in.';
  if (repository.shallow) return 'No previous version: this shallow clone shows none.';
  return 'No previous version: the history has no release before this build.';
}
