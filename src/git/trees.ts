import { join, posix } from 'node:path';
import { DeltashipError } from '../core/errors.ts';
import { type FileTree, openFolderTree, type TreeEntry } from '../io/file-tree.ts';
import { isCheckout } from './folders.ts';
import { DEEPEN_HINT, type Repository, readObjects, resolveCommit } from './repository.ts';

const SUBMODULE_MODE = '160000';

/** Opens a checkout's files on disk as a tree. A tracked file is never ignored, whatever the patterns say. */
export function openWorkingTree(repository: Repository): FileTree {
  const tree = openFolderTree(repository.root);

  // git refuses a path behind a symlink or in a submodule, so the link and the submodule are asked about instead.
  async function findIgnored(checkout: string, paths: string[]): Promise<Set<string>> {
    const boundaries = new Map<string, 'symlink' | 'checkout' | undefined>();
    const nested = new Map<string, string[]>();
    const askedAs = new Map<string, string>();
    async function findBoundaryAbove(path: string): Promise<string | undefined> {
      for (let end = path.indexOf('/', checkout.length + 1); end !== -1; end = path.indexOf('/', end + 1)) {
        const folder = path.slice(0, end);
        if (!boundaries.has(folder)) {
          if ((await tree.stat(folder))?.type === 'symlink') boundaries.set(folder, 'symlink');
          else boundaries.set(folder, isCheckout(join(repository.root, folder)) ? 'checkout' : undefined);
        }
        if (boundaries.get(folder)) return folder;
      }
      return undefined;
    }
    for (const path of paths) {
      const boundary = await findBoundaryAbove(path);
      askedAs.set(path, (boundary ?? path).slice(checkout ? checkout.length + 1 : 0));
      if (!boundary || boundaries.get(boundary) !== 'checkout') continue;
      if (!nested.get(boundary)?.push(path)) nested.set(boundary, [path]);
    }
    const [here, below] = await Promise.all([
      checkIgnore(repository, join(repository.root, checkout), [...new Set(askedAs.values())]),
      Promise.all([...nested].map(([folder, inside]) => findIgnored(folder, inside))),
    ]);
    const ignored = [...askedAs].filter(([, asked]) => here.has(asked)).map(([path]) => path);
    return new Set([...ignored, ...below.flatMap((set) => [...set])]);
  }

  /** Lists the paths and modes in the index of the checkout or of a submodule. */
  async function listIndex(checkout: string): Promise<{ mode: string; path: string }[]> {
    const output = await repository.git(['ls-files', '-z', '--stage'], { folder: join(repository.root, checkout) });
    const lines = output.toString().split('\0').filter(Boolean);
    return lines.map((line) => ({ mode: line.slice(0, 6), path: posix.join(checkout, line.replace(/^.*?\t/s, '')) }));
  }

  async function listAbsentSubmodules(checkout = ''): Promise<string[]> {
    if (!(await tree.stat(posix.join(checkout, '.gitmodules')))) return [];
    const submodules = (await listIndex(checkout)).filter(({ mode }) => mode === SUBMODULE_MODE);
    const absent = submodules.map(async ({ path }) => {
      if (isCheckout(join(repository.root, path))) return listAbsentSubmodules(path);
      const isFilled = (await tree.stat(path))?.type === 'folder' && (await tree.list(path)).length > 0;
      return isFilled ? [] : [path];
    });
    return (await Promise.all(absent)).flat();
  }

  return {
    ...tree,
    ignored: (paths) => findIgnored('', paths.filter(Boolean)),
    listAbsentSubmodules,
    async keepCommitted(paths) {
      const committed = new Set(paths.length > 0 ? (await listIndex('')).map(({ path }) => path) : []);
      return paths.filter((path) => committed.has(path));
    },
  };
}

async function checkIgnore(repository: Repository, folder: string, paths: string[]): Promise<Set<string>> {
  if (paths.length === 0) return new Set();
  // "./" keeps a leading colon from being read as pathspec magic.
  const input = paths.map((path) => `./${path}\0`).join('');
  const args = ['check-ignore', '-z', '--stdin', '--verbose', '--non-matching'];
  const fields = (await repository.git(args, { folder, input, mayFindNothing: true })).toString().split('\0');
  // Each path gets four fields: the file and line of the pattern that matched, the pattern, and the path.
  return new Set(paths.filter((_, index) => /^[^!]/.test(fields[4 * index + 2] ?? '')));
}

interface CommittedEntry extends TreeEntry {
  id: string;
}

const MAX_LINKS_FOLLOWED = 40;
const TYPE_BY_MODE: Record<string, TreeEntry['type']> = { '040000': 'folder', 160000: 'folder', 120000: 'symlink' };

/** Opens the files of a commit as a tree. A submodule is an empty folder, as in a clone that has not fetched it. */
export function openCommitTree(repository: Repository, ref: string): FileTree {
  let listing: Promise<Map<string, CommittedEntry>> | undefined;
  const entries = (): Promise<Map<string, CommittedEntry>> => (listing ??= listCommit(repository, ref));
  const describe = (path: string): string => `${path || '.'} at ${ref}`;

  async function readBlob(entry: CommittedEntry, path: string): Promise<Buffer> {
    const [object] = await readObjects(repository, [entry.id]);
    if (object) return object.bytes;
    throw new DeltashipError('GIT_FAILED', `This clone lacks the content of ${describe(path)}.`, 'Clone it again.');
  }

  /** Follows symlinks as the disk would, but never out of the commit. */
  async function find(path: string, followLast: boolean): Promise<[string, CommittedEntry] | undefined> {
    const all = await entries();
    const ahead = path.split('/');
    let at = '';
    for (let links = 0; ahead.length > 0; ) {
      const next = posix.join(at, ahead.shift() ?? '').replace(/^\.$/, '');
      const entry = all.get(next);
      if (!entry) return undefined;
      if (entry.type === 'symlink') entry.linkTarget ??= (await readBlob(entry, next)).toString();
      if (entry.linkTarget === undefined || (ahead.length === 0 && !followLast)) at = next;
      else if (++links > MAX_LINKS_FOLLOWED || posix.isAbsolute(entry.linkTarget)) return undefined;
      else ahead.unshift(...entry.linkTarget.split('/'));
    }
    const entry = all.get(at);
    return entry && [at, entry];
  }

  async function requireEntry(path: string, type: TreeEntry['type']): Promise<[string, CommittedEntry]> {
    const found = await find(path, true);
    if (found?.[1].type === type) return found;
    throw new DeltashipError('FILE_NOT_FOUND', `There is no ${type} ${describe(path)}.`, 'Check the path and the ref.');
  }

  return {
    describe,
    async stat(path) {
      const found = await find(path, false);
      if (!found) return undefined;
      const { id: _id, ...entry } = found[1];
      return entry;
    },
    async list(path) {
      const [folder] = await requireEntry(path, 'folder');
      const prefix = folder && `${folder}/`;
      const inside = [...(await entries()).keys()].filter((name) => name.startsWith(prefix));
      const names = inside.map((name) => name.slice(prefix.length));
      return names.filter((name) => name && !name.includes('/')).sort();
    },
    async *read(path) {
      const [, entry] = await requireEntry(path, 'file');
      yield await readBlob(entry, path);
    },
    ignored: async () => new Set(),
  };
}

async function listCommit(repository: Repository, ref: string): Promise<Map<string, CommittedEntry>> {
  const commit = await resolveCommit(repository, ref);
  if (!commit) {
    const hint = repository.shallow ? DEEPEN_HINT : 'Check the name, or run "git fetch --tags".';
    throw new DeltashipError('GIT_FAILED', `${JSON.stringify(ref)} names no commit of this clone.`, hint);
  }
  const output = await repository.git(['ls-tree', '-r', '-t', '-z', '--long', commit]);
  const entries = new Map<string, CommittedEntry>([['', { id: commit, type: 'folder', size: 0, executable: false }]]);
  for (const line of output.toString().split('\0')) {
    const [, mode = '', id = '', size, path] = /^(\d+) \w+ (\w+) +(\S+)\t(.+)$/s.exec(line) ?? [];
    const type = TYPE_BY_MODE[mode] ?? 'file';
    if (path) entries.set(path, { id, type, size: type === 'file' ? Number(size) : 0, executable: mode === '100755' });
  }
  return entries;
}
