import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isCheckout, listFoldersUp } from '../git/folders.ts';

/** The name of the file of settings. */
export const CONFIG_NAME = 'deltaship.yaml';

/** Finds that file, from `start` up to the root of its checkout. Outside a checkout, it looks only in `start`. */
export function findConfig(start: string): string | undefined {
  const folders = listFoldersUp(resolve(start));
  return folders
    .slice(0, Math.max(folders.findIndex(isCheckout), 0) + 1)
    .map((folder) => join(folder, CONFIG_NAME))
    .find((path) => existsSync(path));
}
