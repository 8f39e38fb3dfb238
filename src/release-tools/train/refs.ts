import { DeltashipError, hasCode } from '../../core/errors.ts';
import { DEEPEN_HINT, firstLine, resolveCommit } from '../../git/repository.ts';
import type { Component, Product } from './product.ts';
import type { TrainMember } from './state.ts';
import { findTagName } from './versions.ts';

/** Finds the commit at the tip of a branch of the remote or, with `local`, of the clone. */
export async function findTip(component: Component, branch: string, local = false): Promise<string | undefined> {
  if (local) return resolveCommit(component.repository, `refs/heads/${branch}`);
  return (await component.refs()).branches.get(branch);
}

/** Gives the commit at the tip of a branch, as `findTip` does, and fails if there is no such branch. */
export async function requireTip(component: Component, branch: string, local = false): Promise<string> {
  const commit = await findTip(component, branch, local);
  if (commit) return commit;
  const message = `${component.name} has no branch ${JSON.stringify(branch)} ${local ? 'in its clone' : `on ${component.remote}`}.`;
  throw new DeltashipError('GIT_NOT_READY', message, 'Create it, or follow another branch.');
}

/** Gives the commit of a tag on the component's remote, and fails if there is no such tag. */
export async function requireTagCommit({ name, remote, refs }: Component, tag: string): Promise<string> {
  const commit = (await refs()).tags.get(tag);
  if (commit) return commit;
  throw new DeltashipError('GIT_NOT_READY', `${name} has no tag ${tag} on ${remote}.`, 'Push that tag again.');
}

/** Fails if the component's remote has a tag for `version` already. */
export async function requireUntagged(component: Component, version: string): Promise<void> {
  if (!findTagName((await component.refs()).tags, version)) return;
  const message = `${component.name} has released ${version} already.`;
  throw new DeltashipError('TAG_EXISTS', message, 'A tag is never moved. Start a train with another version.');
}

/**
 * Finds the commit that a build would take now: the followed branch's tip, or the tag of a component that does not
 * change.
 */
export function findBuildCommit(
  component: Component,
  { changes, branch, local, version }: TrainMember,
): Promise<string> {
  return changes ? requireTip(component, branch, local) : requireTagCommit(component, version);
}

/** Fetches the commits that the clone lacks. A dry run fetches nothing, and gives false if one is missing. */
export async function fetchMissingCommits(
  { dryRun }: Product,
  { repository, remote }: Component,
  ...commits: string[]
): Promise<boolean> {
  for (const commit of commits) {
    if (await resolveCommit(repository, commit)) continue;
    if (dryRun) return false;
    await repository.git(['fetch', '--no-tags', '--no-write-fetch-head', remote, commit]);
  }
  return true;
}

/** Says whether `commit` is in the history of `tip`. A dry run gives `undefined` if the clone lacks one of them. */
export async function isInHistory(
  product: Product,
  component: Component,
  tip: string,
  commit: string,
): Promise<boolean | undefined> {
  if (tip === commit) return true;
  if (!(await fetchMissingCommits(product, component, tip, commit))) return undefined;
  const { git, shallow } = component.repository;
  if (firstLine(await git(['merge-base', tip, commit], { mayFindNothing: true })) === commit) return true;
  if (!shallow) return false;
  throw new DeltashipError(
    'GIT_NOT_READY',
    `The clone of ${component.name} lacks the history that this needs.`,
    DEEPEN_HINT,
  );
}

/**
 * Pushes to the component's remote. A failure says that the step can be run again. A ref in `leases` changes only if it
 * still holds the object that is given for it.
 */
export async function pushRefspecs(
  { name, repository, remote }: Component,
  refspecs: string[],
  leases = new Map<string, string>(),
): Promise<void> {
  const conditions = [...leases].map(([ref, id]) => `--force-with-lease=${ref}:${id}`);
  try {
    await repository.git(['push', '--no-follow-tags', ...conditions, remote, ...refspecs]);
  } catch (cause) {
    if (!hasCode(cause, 'GIT_FAILED')) throw cause;
    const hint = 'Mend that, and run the same command again. It carries on from here.';
    throw new DeltashipError('GIT_FAILED', `The push to ${name} failed. ${cause.message}`, hint, { cause });
  }
}
