import { realpath, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import inc from 'semver/functions/inc.js';
import type { Context } from '../core/context.ts';
import { DeltashipError, hasCode } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { parseChoice } from '../core/validate.ts';
import { plural } from '../core/wording.ts';
import { checkRefName, type RemoteRefs, readRemote } from '../git/remote.ts';
import { type Repository, requireRepository, splitLines } from '../git/repository.ts';
import { runGit } from '../git/run.ts';
import { findNearestTag, listCommitsSince, listReleaseTags, type ReleaseTag } from '../version/release-tags.ts';
import { compareVersions, parseReleaseTag } from '../version/version.ts';
import { findVersionFile } from '../version/version-file.ts';

export interface TagOptions {
  /** A letter, for a second release in one hour. */
  suffix?: string;
  /** Raise the semver version and commit `VERSION`, in place of a timestamp. */
  bump?: 'major' | 'minor' | 'patch';
  tagPrefix?: string;
  /** Default: `origin`. */
  remote?: string;
  /** Default: the remote's main branch. */
  branch?: string;
  /** Go ahead without the context's `confirm`. */
  yes?: boolean;
  dryRun?: boolean;
  /** A folder of the checkout. Default: the current one. */
  folder?: string;
}

export interface TagResult {
  tag: string;
  version: string;
  previousTag: string | null;
  /** Since the previous tag: each a short id and a subject, newest first. */
  commits: string[];
  pushed: boolean;
}

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** Cuts a release: tags the main branch with the next version, and pushes the tag. */
export const tag = publicJob(async (options: TagOptions, context: Context): Promise<TagResult> => {
  const { tagPrefix = '', remote = 'origin', suffix, bump } = options;
  if (suffix !== undefined && (bump || !LETTERS.includes(suffix))) {
    throw new DeltashipError(
      'USAGE',
      `--suffix cannot be ${JSON.stringify(suffix)} here.`,
      'Use one letter from a to z, and no --bump.',
    );
  }
  const folder = await realpath(options.folder ?? '.');
  const repository = await requireRepository(folder, context);
  const refs = await readRemote(repository, remote);
  const branch = checkRefName(options.branch ?? refs.defaultBranch ?? 'main', '--branch');
  await requireInStep(repository, `${remote}/${branch}`, refs.branches.get(branch));

  const tags = await knownTags(repository, refs, tagPrefix);
  const previous = await findNearestTag(repository, tags);
  const file = bump && (await findVersionFile(folder, repository.root));
  const lastSemver =
    bump &&
    (await findNearestTag(
      repository,
      tags.filter(({ version }) => version.kind !== 'timestamp'),
    ));
  const version = bump
    ? (inc(
        (file || lastSemver || undefined)?.version.text ?? '0.0.0',
        parseChoice(bump, ['major', 'minor', 'patch'], '--bump'),
      ) as string)
    : `${new Date().toISOString().slice(0, 13).replaceAll('-', '.').replace('T', '-')}${suffix ?? ''}`;
  // The tag is written as the last one was.
  const hasV = bump && !tagPrefix.endsWith('v') && (!lastSemver || lastSemver.name[tagPrefix.length] === 'v');
  const name = checkRefName(`${tagPrefix}${hasV ? 'v' : ''}${version}`, 'The tag');
  requireFree(name, version, tags, Boolean(bump));

  const commits = await listCommitsSince(repository, previous?.commit, repository.head);
  context.log.info(
    `${plural(commits.length, 'commit')} since ${previous?.name ?? 'the start'}${commits.length > 0 ? ':' : '.'}`,
  );
  for (const line of commits) context.log.info(`  ${line}`);
  const result = { tag: name, version, previousTag: previous?.name ?? null, commits, pushed: false };
  if (options.dryRun) return result;
  await requireConsent(`Tag ${name} and push it to ${remote}?`, options, context);
  const versionPath = bump && (file ? file.path : join(folder, 'VERSION'));
  await tagAndPush(repository, { name, version, remote, branch, versionPath }, context);
  return { ...result, pushed: true };
});

async function requireInStep(repository: Repository, upstream: string, commit: string | undefined): Promise<void> {
  const changes = splitLines(
    await repository.git(['--no-optional-locks', 'status', '--porcelain', '--untracked-files']),
  );
  // Artifacts that were built here are no part of the source.
  const change = changes.find((line) => !/^\?\? .*\.mender(\.bundle|\.sha256)?"?$/.test(line));
  if (change)
    throw new DeltashipError(
      'GIT_NOT_READY',
      `The checkout has changes, such as ${change.slice(3)}.`,
      'Commit and push them, or stash them.',
    );
  if (commit === repository.head) return;
  const message = commit
    ? `HEAD is not at ${upstream}, which is ${commit.slice(0, 7)}.`
    : `There is no branch ${upstream}.`;
  throw new DeltashipError(
    'GIT_NOT_READY',
    message,
    'Check that branch out, and pull or push. For another branch, add --branch.',
  );
}

/** The remote's too, as the clone may not have fetched them. */
async function knownTags(repository: Repository, refs: RemoteRefs, prefix: string): Promise<ReleaseTag[]> {
  const remote = [...refs.tags].flatMap(([name, commit]) => {
    const version = parseReleaseTag(name, prefix);
    return version ? [{ name, commit, version }] : [];
  });
  return [...remote, ...(await listReleaseTags(repository, prefix))].sort((a, b) =>
    compareVersions(b.version, a.version),
  );
}

function requireFree(name: string, version: string, tags: ReleaseTag[], isSemver: boolean): void {
  const isUsed = (text: string): boolean => tags.some((each) => each.version.text === text);
  if (!isUsed(version)) return;
  // A letter before one that is used would sort as an older release.
  const free = LETTERS[LETTERS.findLastIndex((letter) => isUsed(version.replace(/[a-z]?$/, letter))) + 1];
  const hint = isSemver
    ? 'Set VERSION to the last release.'
    : free
      ? `Add --suffix ${free}.`
      : 'Wait for the next hour.';
  throw new DeltashipError('TAG_EXISTS', `The tag ${name} is taken.`, hint);
}

async function requireConsent(question: string, { yes }: TagOptions, { confirm }: Context): Promise<void> {
  if (yes) return;
  if (!confirm) throw new DeltashipError('USAGE', 'There is no terminal to ask on.', 'Add --yes.');
  if (!(await confirm(question)))
    throw new DeltashipError('INTERRUPTED', 'Nothing was tagged.', 'Run it again when you are ready.');
}

interface Tagging {
  name: string;
  version: string;
  remote: string;
  branch: string;
  /** The VERSION file to commit first, if any. */
  versionPath: string | undefined;
}

async function tagAndPush(
  repository: Repository & { head: string },
  { name, version, remote, branch, versionPath }: Tagging,
  context: Context,
): Promise<void> {
  // These must also run once the job has been stopped.
  const regardless = (...args: string[]): Promise<Buffer> =>
    runGit(repository.root, args, { ...context, signal: undefined });
  let isTagged = false;
  try {
    if (versionPath) {
      await writeFile(versionPath, `${version}\n`);
      await repository.git(['add', '--', versionPath]);
      await repository.git(['commit', '--message', `Release ${version}`]);
    }
    await repository.git(['tag', '--annotate', '--message', `Release ${version}`, name]);
    isTagged = true;
    await repository.git([
      'push',
      '--atomic',
      remote,
      `refs/tags/${name}`,
      ...(versionPath ? [`HEAD:refs/heads/${branch}`] : []),
    ]);
  } catch (cause) {
    // The push may have worked, and only its reply been lost.
    const theirs = isTagged
      ? await regardless('ls-remote', remote, `refs/tags/${name}`).catch(() => undefined)
      : undefined;
    if (
      theirs?.length &&
      theirs.toString().startsWith((await regardless('rev-parse', `refs/tags/${name}`)).toString().trim())
    )
      return;
    if (isTagged) await regardless('tag', '--delete', name);
    if (versionPath) await regardless('reset', '--hard', repository.head);
    if (!hasCode(cause, 'GIT_FAILED')) throw cause;
    throw new DeltashipError('GIT_FAILED', cause.message, 'No tag was left behind. Mend that, and run it again.', {
      cause,
    });
  }
}
