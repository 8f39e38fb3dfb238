import { lstat, readdir, readlink } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { Memo } from '../core/memo.ts';
import { type Chunks, readChunks } from './content.ts';
import { unlessMissing } from './files.ts';

/** A file, folder or symlink in a `FileTree`. */
export interface TreeEntry {
  type: 'file' | 'folder' | 'symlink';
  size: number;
  executable: boolean;
  /** Its permissions, where the tree has them. A commit has none. */
  mode?: number;
  linkTarget?: string;
}

/** A read-only tree of files, on disk or in a commit. Paths are POSIX ones, relative to the root, which is `''`. */
export interface FileTree {
  /** Formats a path for a message. */
  describe(path: string): string;
  /** Gives the entry at a path, if there is one. If the path ends in a symlink, that is not followed. */
  stat(path: string): Promise<TreeEntry | undefined>;
  /** Lists the names in a folder. */
  list(path: string): Promise<string[]>;
  read(path: string): Chunks;
  /** Gives those of `paths` that git ignores. */
  ignored(paths: string[]): Promise<Set<string>>;
  /** Gives those of `paths` that git tracks. Only a checkout has it. */
  keepCommitted?(paths: string[]): Promise<string[]>;
  /** Lists the submodules that are not checked out. Only a checkout has it. */
  listAbsentSubmodules?(): Promise<string[]>;
}

/** Gives a tree that looks at each entry only once, and asks git about each path only once. */
export function rememberAnswers(tree: FileTree): FileTree {
  const entries = new Memo<TreeEntry | undefined>();
  const answers = new Map<string, boolean>();
  return {
    ...tree,
    stat: (path) => entries.get(path, () => tree.stat(path)),
    async ignored(paths) {
      const open = paths.filter((path) => !answers.has(path));
      const ignored = open.length > 0 ? await tree.ignored(open) : new Set();
      for (const path of open) answers.set(path, ignored.has(path));
      return new Set(paths.filter((path) => answers.get(path)));
    },
  };
}

/**
 * Opens a folder on disk as a tree, with nothing ignored. Sockets, pipes and devices are listed, but `stat` takes them
 * as absent.
 */
export function openFolderTree(root: string): FileTree {
  return {
    describe: (path) => join(root, path),
    async stat(path) {
      const stats = await unlessMissing(lstat(join(root, path)));
      if (!stats) return undefined;
      const mode = stats.mode & 0o777;
      if (stats.isFile()) return { type: 'file', size: stats.size, executable: (mode & 0o100) !== 0, mode };
      if (stats.isDirectory()) return { type: 'folder', size: 0, executable: false, mode };
      if (!stats.isSymbolicLink()) return undefined;
      const linkTarget = (await readlink(join(root, path))).replaceAll(sep, '/');
      return { type: 'symlink', size: 0, executable: false, linkTarget };
    },
    list: async (path) => (await readdir(join(root, path))).sort(),
    read: (path) => readChunks(join(root, path)),
    ignored: async () => new Set(),
  };
}
