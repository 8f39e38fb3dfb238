import { DeltashipError } from '../core/errors.ts';
import { type Repository, splitLines } from './repository.ts';

/** The branches and tags that a remote has now, each with its commit. */
export interface RemoteRefs {
  defaultBranch: string | undefined;
  branches: Map<string, string>;
  tags: Map<string, string>;
  /** The object that each tag's ref holds. For an annotated tag, that is not its commit. */
  tagObjects: Map<string, string>;
}

/** Refuses a name that git would not take, or would take for an option. `label` says where it came from. */
export function checkRefName(name: string, label: string): string {
  if (!/^$|^[-./]|[/.]$|\.lock$|\.\.|\/[/.]|@\{|[\s\p{Cc}~^:?*[\\]/u.test(name)) return name;
  throw new DeltashipError(
    'USAGE',
    `${label} cannot be ${JSON.stringify(name)}.`,
    'Use a name that git takes for a branch or tag.',
  );
}

/** Asks a remote for its branches and tags. It changes nothing in the clone. */
export async function readRemote(repository: Repository, remote: string): Promise<RemoteRefs> {
  const refs: RemoteRefs = { defaultBranch: undefined, branches: new Map(), tags: new Map(), tagObjects: new Map() };
  const args = ['ls-remote', '--symref', checkRefName(remote, 'The remote'), 'HEAD', 'refs/heads/*', 'refs/tags/*'];
  for (const line of splitLines(await repository.git(args))) {
    refs.defaultBranch ??= /^ref: refs\/heads\/(\S+)\tHEAD$/.exec(line)?.[1];
    // An annotated tag has a second line, which ends in ^{} and gives its commit.
    const [, commit, kind, name] = /^(\w+)\trefs\/(heads|tags)\/([^^]+)/.exec(line) ?? [];
    if (!commit || !name) continue;
    (kind === 'heads' ? refs.branches : refs.tags).set(name, commit);
    if (kind === 'tags' && !line.endsWith('^{}')) refs.tagObjects.set(name, commit);
  }
  return refs;
}
