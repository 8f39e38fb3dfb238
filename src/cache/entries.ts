import { lstat, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing } from '../io/files.ts';

/** A file or folder in one part of the cache. */
export interface CacheEntry {
  path: string;
  size: number;
  /** The time since it was last used. */
  ageMs: number;
  /** Whether it is still being written, or was left half-written. */
  isPartial: boolean;
}

/** Lists one part of the cache. A part that does not exist yet is empty. */
export async function listCacheEntries(folder: string): Promise<CacheEntry[]> {
  const entries: CacheEntry[] = [];
  for (const name of (await unlessMissing(readdir(folder))) ?? []) {
    const path = join(folder, name);
    const stats = await unlessMissing(lstat(path));
    if (!stats) continue;
    const ageMs = Math.max(Date.now() - stats.mtimeMs, 0);
    entries.push({ path, size: stats.size, ageMs, isPartial: name.endsWith('.partial') });
  }
  return entries;
}
