import { writeFile } from 'node:fs/promises';
import type { Context } from '../core/context.ts';
import { DeltashipError, hasCode } from '../core/errors.ts';
import type { Repository } from './repository.ts';
import { runGit } from './run.ts';

/** A release tag to make, and where to push it. */
export interface TagPushRequest {
  tag: string;
  version: string;
  remote: string;
  /** The remote's branch that gets the commit of the VERSION file. */
  branch: string;
  /** The VERSION file to write and commit first, if any. */
  versionPath?: string;
}

type GitRunner = (...args: string[]) => Promise<Buffer>;

/**
 * Tags HEAD and pushes the tag, after committing the VERSION file if one is named.
 * A failure takes back both the tag and the commit, with a hard reset, so the checkout must be clean.
 */
export async function tagAndPush(
  repository: Repository & { head: string },
  { tag, version, remote, branch, versionPath }: TagPushRequest,
  context: Context,
): Promise<void> {
  const ref = `refs/tags/${tag}`;
  let isTagged = false;
  try {
    if (versionPath) {
      await writeFile(versionPath, `${version}\n`);
      await repository.git(['add', '--', versionPath]);
      await repository.git(['commit', '--message', `Release ${version}`]);
    }
    await repository.git(['tag', '--annotate', '--message', `Release ${version}`, tag]);
    isTagged = true;
    await repository.git(['push', '--atomic', remote, ref, ...(versionPath ? [`HEAD:refs/heads/${branch}`] : [])]);
  } catch (cause) {
    // With no signal, as these commands must also run once the job has been stopped.
    const git: GitRunner = (...args) => runGit(repository.root, args, { ...context, signal: undefined });
    // The push may have worked, and only its reply been lost.
    const isPushed = isTagged && (await isOnRemote(git, remote, ref));
    if (isPushed) return;
    if (isTagged) await git('tag', '--delete', tag);
    if (versionPath) await git('reset', '--hard', repository.head);
    const doubt = `${remote} may or may not have ${tag}. Run "git pull --tags" before you try again.`;
    if (!hasCode(cause, 'GIT_FAILED')) {
      if (isPushed === undefined) context.log.warn(doubt);
      throw cause;
    }
    const hint = isPushed === undefined ? doubt : 'No tag was left behind. Mend that, and run it again.';
    throw new DeltashipError('GIT_FAILED', cause.message, hint, { cause });
  }
}

/** Says whether the remote has the same object under `ref` as the clone, or `undefined` if it does not answer. */
async function isOnRemote(git: GitRunner, remote: string, ref: string): Promise<boolean | undefined> {
  const listing = await git('ls-remote', remote, ref).catch(() => undefined);
  if (!listing) return undefined;
  return listing.toString().startsWith((await git('rev-parse', ref)).toString().trim());
}
