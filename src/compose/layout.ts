import { posix } from 'node:path';
import { DEFAULT_NAMES, OVERRIDE_NAMES, type Project } from './project.ts';
import { isWithin, joinPath } from './tree-paths.ts';

/** The places of a project's files on a device, as paths from the project's folder there. */
export interface DeviceLayout {
  /** The name of the main Compose file. */
  entry: string;
  /** The name of the file that holds every override file, one YAML document after the other. */
  override: string;
  /** Gives the path on the device for a folder of the tree. */
  placeFolder(path: string): string;
  /** Gives the path on the device for a file of the tree. One that Compose would load by mistake is renamed. */
  placeFile(path: string): string;
}

/** Says whether Compose would load a file of this name without being told to. */
export function isDefaultName(name: string): boolean {
  return DEFAULT_NAMES.includes(name) || OVERRIDE_NAMES.includes(name);
}

/** Decides where a project's files go on a device. Those from outside its folder go under `_repository`. */
export async function planDeviceLayout({ tree, folder, files }: Project): Promise<DeviceLayout> {
  const findUnusedName = async (name: string): Promise<string> =>
    (await tree.stat(joinPath(folder, name))) ? findUnusedName(`_${name}`) : name;
  const outside = await findUnusedName('_repository');
  const renamed = new Map<string, string>();
  for (const name of [...DEFAULT_NAMES, ...OVERRIDE_NAMES]) renamed.set(name, await findUnusedName(`_${name}`));

  const own = posix.basename(files[0] ?? '');
  const entry = DEFAULT_NAMES.includes(own) ? own : 'docker-compose.yml';
  const second = files[1] === undefined ? '' : posix.basename(files[1]);
  const folderAt = (path: string): string =>
    isWithin(path, folder) ? joinPath(path.slice(folder.length)) : joinPath(outside, path);
  return {
    entry,
    override: OVERRIDE_NAMES.includes(second) ? second : entry.replace('.', '.override.'),
    placeFolder: folderAt,
    placeFile: (path) => (path === files[0] && own === entry ? entry : (renamed.get(folderAt(path)) ?? folderAt(path))),
  };
}

/** Gives the relative path between two places on the device, in a form that Compose cannot take for a volume's name. */
export function formatRelativePath(from: string, to: string): string {
  const path = posix.relative(`/${from}`, `/${to}`);
  return isWithin(path, '..') ? path : `./${path}`;
}
