import { readdir } from 'node:fs/promises';
import { join, resolve, sep } from 'node:path';
import { isArtifactOrSidecar } from '../artifact/sidecars.ts';
import { findBuildSources, findIgnoreFile, readTimes } from '../builder/sources.ts';
import { cacheFolder } from '../cache/folder.ts';
import { listBuiltServices, readBuildSection } from '../compose/build-section.ts';
import type { Project } from '../compose/project.ts';
import { findFileReferences } from '../compose/references.ts';
import { joinPath, leavesRoot } from '../compose/tree-paths.ts';
import type { Context } from '../core/context.ts';
import { listUnignoredFiles } from '../git/checkout.ts';
import { unlessMissing } from '../io/files.ts';
import { type Checkout, readCheckoutProject } from './checkout.ts';
import { unlessUnreadable } from './checkout-warnings.ts';
import type { ShipOptions } from './options.ts';

/**
 * Gives the time at which each file that a build depends on was last written. While the project cannot be read, any file
 * may be the one that mends it.
 */
export async function readWatchedTimes(
  checkout: Checkout,
  options: ShipOptions,
  context: Context,
): Promise<Map<string, number>> {
  const { root, repository, folder } = checkout;
  const project = await unlessUnreadable(() => readCheckoutProject(checkout, options.profiles ?? [], context));
  const needed = project && (await unlessUnreadable(() => listProjectFiles(project, root)));
  const listAll = async (): Promise<string[]> =>
    repository ? (await listUnignoredFiles(repository)).map((path) => join(root, path)) : listFilesUnder(root);
  const named = [...(options.include ?? []), ...Object.values(options.serviceFiles ?? {})];
  const paths = [
    join(folder, '.env'),
    ...(needed ?? (await listAll())),
    ...(await Promise.all(named.map((path) => listFilesUnder(resolve(path))))).flat(),
  ];
  const cache = cacheFolder(options.cacheDir, context.env) + sep;
  return readTimes([...new Set(paths)].filter((path) => !isArtifactOrSidecar(path) && !path.startsWith(cache)));
}

/** Lists the Compose files, what they ship, and the sources of their builds. */
async function listProjectFiles(project: Project, root: string): Promise<string[]> {
  const references = findFileReferences(project, ({ variables }) => variables);
  const shipped = references.filter(
    ({ path, unset, inactive, kind }) => !leavesRoot(path) && unset.length === 0 && !inactive && kind !== 'folder',
  );
  const found = await Promise.all(shipped.map(({ path }) => listFilesUnder(join(root, path))));
  const inTree = found.flat().map((path) => joinPath(path.slice(root.length).replaceAll(sep, '/')));
  // A service may write to a mounted folder on this machine too. What git ignores there does not ship.
  const ignored = await project.tree.ignored(inTree);
  const files = [...project.model.sources.keys(), ...inTree.filter((path) => !ignored.has(path))].map((path) =>
    join(root, path),
  );
  const built = listBuiltServices(project).map(async (service) => {
    const section = readBuildSection(project, service, root);
    const times = await (await findBuildSources(section)).listTimes();
    return section.isRemote ? [] : [...times.keys(), await findIgnoreFile(section)];
  });
  return [...files, ...(await Promise.all(built)).flat()];
}

/** Lists the files in a folder at any depth, or else gives the path itself. */
async function listFilesUnder(path: string): Promise<string[]> {
  const entries = await unlessMissing(readdir(path, { withFileTypes: true }));
  if (!entries) return [path];
  const found = entries
    .filter(({ name }) => name !== '.git')
    .map((entry) => (entry.isDirectory() ? listFilesUnder(join(path, entry.name)) : [join(path, entry.name)]));
  return (await Promise.all(found)).flat();
}
