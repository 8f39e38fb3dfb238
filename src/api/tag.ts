import { realpath } from 'node:fs/promises';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { askQuestion } from '../core/question.ts';
import { plural } from '../core/wording.ts';
import { requireCleanCheckout, requireHeadAtUpstream } from '../git/checkout.ts';
import { checkRefName, readRemote } from '../git/remote.ts';
import { requireRepository } from '../git/repository.ts';
import { tagAndPush } from '../git/tag-and-push.ts';
import { checkSuffix, chooseNextVersion, findReleaseOfCommit } from '../version/next-version.ts';
import { findNearestTag, listCommitsSince, listKnownReleaseTags, type ReleaseTag } from '../version/release-tags.ts';

/** The options of `tag`. */
export interface TagOptions {
  /** A letter, for a second release in one hour. */
  suffix?: string;
  /** Raise the semver version and commit `VERSION`, in place of a timestamp. */
  bump?: 'major' | 'minor' | 'patch';
  /** The text before the version in this application's release tags. */
  tagPrefix?: string;
  /** Default: `origin`. */
  remote?: string;
  /** Default: the remote's main branch. */
  branch?: string;
  /** Release although there is no commit since the last release. */
  allowEmpty?: boolean;
  /** Go ahead without the context's `confirm`. */
  yes?: boolean;
  dryRun?: boolean;
  /** A folder of the checkout. Default: the current one. */
  folder?: string;
}

/** The tag that `tag` pushed, or would push. */
export interface TagResult {
  /** It is empty, as is `version`, if there is nothing to release. */
  tag: string;
  version: string;
  previousTag: string | null;
  /** The commits since the previous tag, newest first, each as a short id and a subject. */
  commits: string[];
  pushed: boolean;
}

/** Cuts a release: tags the main branch with the next version, and pushes the tag. With no new commit it does nothing. */
export const tag = publicJob(async (options: TagOptions, context: Context): Promise<TagResult> => {
  const { tagPrefix = '', remote = 'origin', suffix } = options;
  checkSuffix(options);
  const folder = await realpath(options.folder ?? '.');
  const repository = await requireRepository(folder, context);
  const refs = await readRemote(repository, remote);
  const mainBranch = refs.defaultBranch ?? 'main';
  const branch = checkRefName(options.branch ?? mainBranch, '--branch');
  await requireCleanCheckout(repository);
  requireHeadAtUpstream(repository, `${remote}/${branch}`, refs.branches.get(branch));

  const tags = await listKnownReleaseTags(repository, refs, tagPrefix);
  const pushedTags = tags.filter(({ name, commit }) => refs.tags.get(name) === commit);
  const previous = await findNearestTag(repository, tags);
  const isFinal = findReleaseOfCommit(repository.head, pushedTags, { bump: 'patch' }) && !options.allowEmpty;
  const bump =
    options.bump ?? (suffix || isFinal ? undefined : await chooseBump(previous ?? tags[0], options, context));
  const released = findReleaseOfCommit(repository.head, pushedTags, { bump });
  if (released && !options.allowEmpty) {
    context.log.info(
      `Nothing was tagged, as there is no commit since ${released.name}. --allow-empty releases anyway.`,
    );
    return { tag: '', version: '', previousTag: released.name, commits: [], pushed: false };
  }
  const isMainBranch = branch === mainBranch;
  const next = await chooseNextVersion({ repository, folder, tags, tagPrefix, isMainBranch, suffix, bump });
  const commits = await listCommitsSince(repository, previous?.commit, repository.head);
  logCommits(commits, previous?.name, context);

  const result = { tag: next.tag, version: next.version, previousTag: previous?.name ?? null, commits, pushed: false };
  if (options.dryRun) return result;
  await requireConsent(`Tag ${next.tag} and push it to ${remote}?`, options, context);
  await tagAndPush(repository, { ...next, remote, branch }, context);
  return { ...result, pushed: true };
});

/** Where the last release is semver, asks which part to raise. With nobody to ask, it is a timestamp, as it always was. */
async function chooseBump(
  last: ReleaseTag | undefined,
  { yes }: TagOptions,
  context: Context,
): Promise<TagOptions['bump']> {
  if (!last || last.version.kind === 'timestamp') return undefined;
  if (yes || !context.ask) {
    context.log.warn(`The last release is ${last.name}, but with no --bump this one is named by the time.`);
    return undefined;
  }
  const text = `The last release is ${last.name}. Which --bump is this one?`;
  const answer = await askQuestion({ text, choices: ['major', 'minor', 'patch', 'timestamp'] }, context);
  return answer === 'timestamp' ? undefined : (answer as TagOptions['bump']);
}

function logCommits(commits: string[], previousTag: string | undefined, { log }: Context): void {
  log.info(`${plural(commits.length, 'commit')} since ${previousTag ?? 'the start'}${commits.length > 0 ? ':' : '.'}`);
  for (const line of commits) log.info(`  ${line}`);
}

async function requireConsent(question: string, { yes }: TagOptions, { confirm }: Context): Promise<void> {
  if (yes) return;
  if (!confirm) throw new DeltashipError('USAGE', 'There is no terminal to ask on.', 'Add --yes.');
  if (!(await confirm(question)))
    throw new DeltashipError('INTERRUPTED', 'Nothing was tagged.', 'Run it again when you are ready.');
}
