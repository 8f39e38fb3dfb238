import { isArtifactOrSidecar } from '../artifact/sidecars.ts';
import { DeltashipError } from '../core/errors.ts';
import type { Repository } from './repository.ts';

/** Lists the paths of the changes that are not committed. Artifacts that were built here are no part of the source. */
export async function listUncommittedFiles(repository: Repository): Promise<string[]> {
  const args = ['--no-optional-locks', 'status', '--porcelain', '-z', '--branch', '--no-renames', '--untracked-files'];
  const [_branch, ...lines] = splitPaths(await repository.git(args));
  return lines.filter((line) => !(line.startsWith('??') && isArtifactOrSidecar(line))).map((line) => line.slice(3));
}

/** Lists the files that git tracks, in submodules too. */
export async function listTrackedFiles(repository: Repository): Promise<string[]> {
  return splitPaths(await repository.git(['ls-files', '-z', '--recurse-submodules']));
}

/** Lists the files that git tracks or would track. */
export async function listUnignoredFiles(repository: Repository): Promise<string[]> {
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  return [...new Set(splitPaths(await repository.git(args)))];
}

/** Lists the files that commits have changed after a time in milliseconds. A shallow clone cannot tell, and gives none. */
export async function listFilesCommittedSince(repository: Repository, time: number): Promise<string[]> {
  if (!repository.head || repository.shallow) return [];
  const since = `--since=@${Math.ceil(time / 1000)}`;
  return splitPaths(await repository.git(['log', '--no-show-signature', since, '--name-only', '--format=', '-z']));
}

function splitPaths(output: Buffer): string[] {
  return output.toString().split('\0').filter(Boolean);
}

/** Fails if the checkout has changes that are not committed, or files that are not tracked. */
export async function requireCleanCheckout(repository: Repository): Promise<void> {
  const [change] = await listUncommittedFiles(repository);
  if (!change) return;
  const message = `The checkout has changes, such as ${change}.`;
  throw new DeltashipError('GIT_NOT_READY', message, 'Commit and push them, or stash them.');
}

/** Fails unless HEAD is at `tip`, the commit of a remote's branch. `label` names that branch, as in `origin/main`. */
export function requireHeadAtUpstream(repository: Repository, label: string, tip: string | undefined): void {
  if (tip === repository.head) return;
  const message = tip ? `HEAD is not at ${label}, which is ${tip.slice(0, 7)}.` : `There is no branch ${label}.`;
  const hint = 'Check that branch out, and pull or push. For another branch, add --branch.';
  throw new DeltashipError('GIT_NOT_READY', message, hint);
}
