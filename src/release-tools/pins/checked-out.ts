import { type Repository, splitLines } from '../../git/repository.ts';

/** main, master, a version such as v1.2.3, or a series such as 1.2 or 1.2.x. */
const LASTING_BRANCH = /^(main|master|v?\d+\.(\d+|x)(\.(\d+|x))?)$/;

export interface CheckedOut {
  /** The tags at the commit, and the branch unless it is a temporary one. */
  refs: string[];
  /** `ignored` where there is no such ref to compare. */
  status: 'matches' | 'differs' | 'ignored';
}

export async function compareCheckout(repository: Repository, recorded: string): Promise<CheckedOut> {
  const args = ['for-each-ref', '--points-at', 'HEAD', '--format=%(HEAD)%(refname)'];
  const lines = splitLines(await repository.git(args));
  const captureNames = (pattern: RegExp): string[] => lines.flatMap((line) => pattern.exec(line)?.[1] ?? []);
  const [branch] = captureNames(/^\*refs\/heads\/(.+)/);
  const tags = captureNames(/^ refs\/tags\/(.+)/);
  const refs = branch && LASTING_BRANCH.test(branch) ? [branch, ...tags] : tags;
  // CI checks out the tip of a branch with a detached HEAD.
  const branches = branch ? [branch] : captureNames(/^ refs\/(?:heads|remotes\/[^/]+)\/(.+)/);
  const stripLeadingV = (ref: string): string => ref.replace(/^v(?=\d)/, '');
  if ([...tags, ...branches].map(stripLeadingV).includes(stripLeadingV(recorded))) return { refs, status: 'matches' };
  return { refs, status: refs.length > 0 ? 'differs' : 'ignored' };
}
