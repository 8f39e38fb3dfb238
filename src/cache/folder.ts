import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Environment } from '../core/context.ts';

/** Gives the cache's folder: `given`, or else the one that a variable names, or else one in the user's cache folder. */
export function cacheFolder(given: string | undefined, env: Environment): string {
  const home = join(env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'deltaship');
  return resolve(given || env.DELTASHIP_CACHE_DIR || env.MENDER_HELPER_CACHE_DIR || home);
}

/**
 * Gives the folders inside the cache. Each has its format's version in its name, so releases of deltaship with other
 * formats can share one cache.
 */
export function cacheParts(folder: string): { blobs: string; records: string; scratch: string } {
  return { blobs: join(folder, 'blobs-v1'), records: join(folder, 'records-v1'), scratch: join(folder, 'scratch') };
}
