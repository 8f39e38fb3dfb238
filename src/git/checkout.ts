import { isSidecar } from '../artifact/sidecars.ts';
import { DeltashipError } from '../core/errors.ts';
import { type Repository, splitLines } from './repository.ts';

/** Fails if the checkout has changes that are not committed, or files that are not tracked. */
export async function requireCleanCheckout(repository: Repository): Promise<void> {
  const args = ['--no-optional-locks', 'status', '--porcelain', '--untracked-files'];
  const changes = splitLines(await repository.git(args));
  // Artifacts that were built here are no part of the source.
  const isBuilt = (path: string): boolean => path.endsWith('.mender') || isSidecar(path);
  const change = changes.find((line) => !(line.startsWith('?? ') && isBuilt(line.replace(/"$/, ''))));
  if (!change) return;
  const message = `The checkout has changes, such as ${change.slice(3)}.`;
  throw new DeltashipError('GIT_NOT_READY', message, 'Commit and push them, or stash them.');
}

/** Fails unless HEAD is at `tip`, the commit of a remote's branch. `label` names that branch, as in `origin/main`. */
export function requireHeadAtUpstream(repository: Repository, label: string, tip: string | undefined): void {
  if (tip === repository.head) return;
  const message = tip ? `HEAD is not at ${label}, which is ${tip.slice(0, 7)}.` : `There is no branch ${label}.`;
  const hint = 'Check that branch out, and pull or push. For another branch, add --branch.';
  throw new DeltashipError('GIT_NOT_READY', message, hint);
}
