import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { type Project, readProject } from '../compose/project.ts';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { Repository } from '../git/repository.ts';
import { openRepository } from '../git/repository.ts';
import { openWorkingTree } from '../git/trees.ts';
import type { FileTree } from '../io/file-tree.ts';
import { openFolderTree } from '../io/file-tree.ts';
import { unlessMissing } from '../io/files.ts';

/** Where the user's Compose project is on this machine. */
export interface Checkout {
  /** Absent if the project is in no git repository. */
  repository: Repository | undefined;
  /** The folder that the project's files must lie in: the repository's root, or else `folder`. */
  root: string;
  /** The folder of the first Compose file. */
  folder: string;
  /** The files under `root`. */
  tree: FileTree;
  /** The Compose file and its overrides, as paths in the tree. */
  composeFiles: string[];
}

/** Finds the Compose files, and the repository that holds them. */
export async function openCheckout(composeFiles: string[], context: Context): Promise<Checkout> {
  const files = await Promise.all(composeFiles.map(locateComposeFile));
  const folder = dirname(files[0] as string);
  const repository = await openRepository(folder, context);
  const root = repository?.root ?? folder;
  const tree = repository ? openWorkingTree(repository) : openFolderTree(root);
  return { repository, root, folder, tree, composeFiles: await toTreePaths(root, files) };
}

/** Reads the Compose project of a checkout, as Compose would on this machine. */
export function readCheckoutProject(
  { tree, composeFiles, root }: Checkout,
  profiles: string[],
  context: Context,
): Promise<Project> {
  return readProject({ tree, files: composeFiles, profiles, env: context.env, rootName: basename(root) }, context);
}

/** Gives the name of an application that was given none. */
export function nameAfterCheckout({ folder, repository }: Checkout): string {
  if (!repository) return basename(folder);
  return `${repository.name}-${folder === repository.root ? repository.name : basename(folder)}`;
}

/** Turns paths on this machine into paths in the tree at `root`. */
export function toTreePaths(root: string, paths: string[]): Promise<string[]> {
  return Promise.all(
    paths.map(async (path) =>
      relative(root, await resolveFolderLinks(path))
        .split(sep)
        .join('/'),
    ),
  );
}

/** Resolves the links among a path's folders, as they are resolved in the repository's root. */
async function resolveFolderLinks(path: string): Promise<string> {
  const folder = dirname(resolve(path));
  return join((await unlessMissing(realpath(folder))) ?? folder, basename(resolve(path)));
}

async function locateComposeFile(path: string): Promise<string> {
  const entry = await unlessMissing(stat(path));
  if (entry?.isFile()) return resolveFolderLinks(path);
  const message = entry ? `${path} is a folder, not a Compose file.` : `The Compose file ${path} does not exist.`;
  throw new DeltashipError('FILE_NOT_FOUND', message, 'Give the path of the file, such as app/compose.yaml.');
}
