import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Says whether `folder` is the root of a git checkout. */
export function isCheckout(folder: string): boolean {
  return existsSync(join(folder, '.git'));
}

/** Lists `folder` and those above it, nearest first, up to `top` or else the top of the disk. */
export function listFoldersUp(folder: string, top?: string): string[] {
  return folder === top || dirname(folder) === folder ? [folder] : [folder, ...listFoldersUp(dirname(folder), top)];
}
