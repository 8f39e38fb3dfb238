import { rm } from 'node:fs/promises';
import type { Environment } from '../core/context.ts';
import { parseSize } from '../core/size.ts';
import { sum } from '../core/sum.ts';
import { readScratchOwner } from '../io/scratch.ts';
import { type CacheEntry, listCacheEntries } from './entries.ts';
import { cacheParts } from './folder.ts';

const DEFAULT_LIMIT = '10GB';
const HOUR_MS = 3_600_000;
/** Temporary files this old were left by a job that was killed. */
const ABANDONED_MS = 24 * HOUR_MS;
/** The clocks of machines that share a cache may differ this much. */
const CLOCK_SLACK_MS = HOUR_MS;

/** Gives the cache's size limit in bytes: `given`, or else `DELTASHIP_CACHE_LIMIT`, or else 10 GB. */
export function cacheLimit(env: Environment, given?: string): number {
  return parseSize(given ?? (env.DELTASHIP_CACHE_LIMIT || DEFAULT_LIMIT), "The cache's limit");
}

/**
 * Removes the least recently used layers until the rest fit `limitBytes`, and gives the bytes freed. Records are small
 * and cannot always be had again, so they stay. Layers used within `spareMs` stay too, as another job may be reading
 * them. So does all that was used since the oldest running job began: late in a rollout, it may build another artifact.
 */
export async function pruneCache(folder: string, limitBytes: number, spareMs = HOUR_MS): Promise<number> {
  const { blobs, records, scratch } = cacheParts(folder);
  const stored = await listCacheEntries(blobs);
  const partial = [...stored, ...(await listCacheEntries(records))].filter(({ isPartial }) => isPartial);
  const removable: CacheEntry[] = [];
  let inUseMs = 0;
  for (const entry of await listCacheEntries(scratch)) {
    const jobAgeMs = await readRunningJobAge(entry);
    if (jobAgeMs !== undefined) inUseMs = Math.max(inUseMs, jobAgeMs + CLOCK_SLACK_MS);
    else if (entry.ageMs > ABANDONED_MS) removable.push(entry);
  }
  removable.push(...partial.filter(({ ageMs }) => ageMs > Math.max(ABANDONED_MS, inUseMs)));
  let kept = 0;
  for (const layer of stored.filter(({ isPartial }) => !isPartial).sort((a, b) => a.ageMs - b.ageMs)) {
    kept += layer.size;
    if (kept > limitBytes && layer.ageMs >= Math.max(spareMs, inUseMs)) removable.push(layer);
  }
  for (const { path } of removable) await rm(path, { recursive: true, force: true });
  return sum(removable.map(({ size }) => size));
}

/** Reads how long the job of a scratch folder has run, unless it has ended. One elsewhere shows by the folder's time. */
async function readRunningJobAge({ path, ageMs }: CacheEntry): Promise<number | undefined> {
  const owner = await readScratchOwner(path);
  return (owner?.isRunning ?? ageMs < CLOCK_SLACK_MS) ? owner?.ageMs : undefined;
}
