import { join } from 'node:path';
import type { Environment } from '../core/context.ts';

/** Gives the user's folder for the settings of programs, where Podman and rootless Docker keep theirs. */
export function findConfigHome(env: Environment): string | undefined {
  const home = process.platform === 'win32' ? env.USERPROFILE : env.HOME;
  return env.XDG_CONFIG_HOME || (home ? join(home, '.config') : undefined);
}

/** Gives the folder that holds `docker` and `containers`, with the settings of the whole machine. */
export function findSystemFolder(env: Environment): string {
  return env.DELTASHIP_ETC || '/etc';
}

/** Joins a path to each of the folders that there are. */
export function joinEach(folders: (string | undefined)[], path: string): string[] {
  return folders.flatMap((folder) => (folder ? [join(folder, path)] : []));
}
