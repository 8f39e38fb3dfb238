import { type Repository, splitLines } from '../../git/repository.ts';

/** A branch that is not temporary: main, master, a version such as v1.2.3, or a series such as 1.2 or 1.2.x. */
const LASTING_BRANCH = /^(main|master|v?\d+\.(\d+|x)(\.(\d+|x))?)$/;

/** What a clone has checked out, and whether that is the pinned version. */
export interface CheckedOut {
  /** The tags at the commit, and the branch unless it is a temporary one. */
  refs: string[];
  /** The verdict. It is `ignored` where nothing matches and `refs` is empty. */
  status: 'matches' | 'differs' | 'ignored';
}

/** Compares the tags and branches at a clone's HEAD with a pinned version. A leading `v` makes no difference. */
export async function compareCheckout(repository: Repository, pinned: string): Promise<CheckedOut> {
  const args = ['for-each-ref', '--points-at', 'HEAD', '--format=%(HEAD)%(refname)'];
  const lines = splitLines(await repository.git(args));
  const captureNames = (pattern: RegExp): string[] => lines.flatMap((line) => pattern.exec(line)?.[1] ?? []);
  const [branch] = captureNames(/^\*refs\/heads\/(.+)/);
  const tags = captureNames(/^ refs\/tags\/(.+)/);
  const refs = branch && LASTING_BRANCH.test(branch) ? [branch, ...tags] : tags;
  // CI checks out the tip of a branch with a detached HEAD.
  const branches = branch ? [branch] : captureNames(/^ refs\/(?:heads|remotes\/[^/]+)\/(.+)/);
  const stripLeadingV = (ref: string): string => ref.replace(/^v(?=\d)/i, '');
  if ([...tags, ...branches].map(stripLeadingV).includes(stripLeadingV(pinned))) return { refs, status: 'matches' };
  return { refs, status: refs.length > 0 ? 'differs' : 'ignored' };
}
