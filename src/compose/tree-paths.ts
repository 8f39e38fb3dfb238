import { posix } from 'node:path';
import { DeltashipError } from '../core/errors.ts';
import { collect } from '../io/content.ts';
import type { FileTree, TreeEntry } from '../io/file-tree.ts';
import { decodeText } from '../io/text.ts';
import { LIMITS, limitExceeded } from './limits.ts';

/** Joins paths by their text alone, as Compose does. The root is `''`. */
export function joinPath(...parts: string[]): string {
  return posix.join('.', ...parts).replace(/^\.\/?$|\/$/, '');
}

/** Gives the folder that holds a path, which is `''` at the root. */
export function parentFolder(path: string): string {
  return joinPath(posix.dirname(path));
}

/** Says whether a path is `folder` or lies inside it. */
export function isWithin(path: string, folder: string): boolean {
  return folder === '' || path === folder || path.startsWith(`${folder}/`);
}

/** Says whether a path from `joinPath` leads out of the tree. */
export function leavesRoot(path: string): boolean {
  return isWithin(path, '..');
}

/** Says whether a path is absolute on POSIX or Windows, or starts with `~`. */
export function isAbsolute(path: string): boolean {
  return /^([/~]|[A-Za-z]:[\\/]|\\\\)/.test(path);
}

/** Builds the error for a path that leads out of the repository. */
export function outsideRepository(label: string): DeltashipError {
  const hint = 'Move the file into the repository. For a file that the device has, write its absolute path there.';
  return new DeltashipError('COMPOSE_PATH_REFUSED', `${label} leads out of the repository.`, hint);
}

/** A path in the tree, with its symlinks followed. */
export interface ResolvedPath {
  /** Where the path leads; it passes through no symlink. */
  real: string;
  /** What is there, if anything. */
  entry: TreeEntry | undefined;
  /** The symlinks on the way. */
  links: string[];
}

/** Refuses a path with a NUL in it. */
export function checkPath(path: string): void {
  if (path.includes('\0')) {
    throw new DeltashipError('COMPOSE_INVALID', `${JSON.stringify(path)} cannot be a path.`, 'Remove the NUL from it.');
  }
}

/** Follows a path through symlinks, and refuses one that leaves the tree. */
export async function resolveTreePath(tree: FileTree, path: string): Promise<ResolvedPath> {
  const folder: TreeEntry = { type: 'folder', size: 0, executable: false };
  checkPath(path);
  const links: string[] = [];
  const ahead = path.split('/');
  let real = '';
  let entry: TreeEntry | undefined = folder;
  const refuse = (): DeltashipError => {
    const link = links.at(-1);
    return outsideRepository(link ? `The symlink ${tree.describe(link)}` : path);
  };
  for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
    real = joinPath(real, name);
    if (leavesRoot(real)) throw refuse();
    if (entry?.type !== 'folder') entry = undefined;
    else entry = real === '' ? folder : await tree.stat(real);
    if (entry?.type !== 'symlink') continue;
    if (links.push(real) > LIMITS.symlinks) {
      throw limitExceeded(`${tree.describe(path)} leads through more than ${LIMITS.symlinks} symlinks, or a loop`);
    }
    const target = entry.linkTarget ?? '';
    if (/^(\/|[A-Za-z]:\/)/.test(target)) throw refuse();
    ahead.unshift(...target.split('/'));
    real = parentFolder(real);
    entry = folder;
  }
  return { real, entry, links };
}

/** Reads and decodes a text file of the tree. Gives `undefined` if the path is not a file. */
export async function readTreeText(tree: FileTree, path: string): Promise<string | undefined> {
  const { real, entry } = await resolveTreePath(tree, path);
  if (entry?.type !== 'file') return undefined;
  const label = tree.describe(path);
  return decodeText(await collect(tree.read(real), LIMITS.textBytes, label), label);
}
