import type { RemoteRefs } from '../git/remote.ts';
import { type Repository, splitLines } from '../git/repository.ts';
import { compareVersions, parseReleaseTag, type Version } from './version.ts';

/** A git tag that names a version. */
export interface ReleaseTag {
  name: string;
  commit: string;
  version: Version;
}

/** Lists the release tags of this clone, highest version first. */
export async function listReleaseTags(repository: Repository, prefix?: string): Promise<ReleaseTag[]> {
  const output = await repository.git(['show-ref', '--head', '--tags', '--dereference'], { mayFindNothing: true });
  const tags = new Map<string, ReleaseTag>();
  for (const line of splitLines(output)) {
    // An annotated tag has a second line, which ends in ^{} and gives its commit.
    const [, commit, name] = /^(\w+) refs\/tags\/([^^]+)/.exec(line) ?? [];
    const version = name && parseReleaseTag(name, prefix);
    if (commit && version) tags.set(name, { name, commit, version });
  }
  return [...tags.values()].sort((a, b) => compareVersions(b.version, a.version));
}

/** Lists the release tags of this clone and of a remote, which may have more, highest version first. */
export async function listKnownReleaseTags(
  repository: Repository,
  refs: RemoteRefs,
  prefix: string,
): Promise<ReleaseTag[]> {
  const remoteTags = [...refs.tags].flatMap(([name, commit]) => {
    const version = parseReleaseTag(name, prefix);
    return version ? [{ name, commit, version }] : [];
  });
  const localTags = await listReleaseTags(repository, prefix);
  return [...remoteTags, ...localTags].sort((a, b) => compareVersions(b.version, a.version));
}

/** Finds a commit's release tag: the one that agrees with `inFile`, its VERSION file, or else the highest. */
export function findTagOnCommit(
  commit: string | undefined,
  tags: ReleaseTag[],
  inFile?: Version,
): ReleaseTag | undefined {
  const here = tags.filter((tag) => tag.commit === commit);
  return here.find((tag) => tag.version.text === inFile?.text) ?? here[0];
}

/**
 * Finds the latest of `tags` in the history of HEAD. Where merged branches each bring one, the highest wins: a count of
 * commits would prefer an old maintenance release that was merged late.
 */
export async function findNearestTag(repository: Repository, tags: ReleaseTag[]): Promise<ReleaseTag | undefined> {
  if (!repository.head || tags.length === 0) return undefined;
  const onHead = findTagOnCommit(repository.head, tags);
  if (onHead) return onHead;
  // Not --simplify-by-decoration, which drops an empty first commit even if it has a tag.
  const args = ['rev-list', '--topo-order', '--parents', repository.head, '--'];
  const tagged = new Set(tags.map((tag) => tag.commit));
  const superseded = new Set<string>();
  const nearest = new Set<string>();
  // Children come before their parents.
  for (const line of splitLines(await repository.git(args))) {
    const [commit = '', ...parents] = line.split(' ');
    if (!superseded.has(commit)) {
      if (!tagged.has(commit)) continue;
      nearest.add(commit);
    }
    for (const parent of parents) superseded.add(parent);
  }
  return tags.find((tag) => nearest.has(tag.commit));
}

/** Finds the tag of a version in this clone, and gives its full ref. */
export async function findVersionTag(
  repository: Repository,
  version: string,
  prefix?: string,
): Promise<string | undefined> {
  const tag = (await listReleaseTags(repository, prefix)).find((each) => each.version.text === version);
  return tag && `refs/tags/${tag.name}`;
}

/**
 * Lists the commits after `from` up to `to`, newest first, each as a short id and a subject. Both ends are commit ids.
 */
export async function listCommitsSince(
  repository: Repository,
  from: string | undefined,
  to: string,
): Promise<string[]> {
  return splitLines(
    await repository.git(['log', '--no-show-signature', '--format=%h %s', from ? `${from}..${to}` : to, '--']),
  );
}
