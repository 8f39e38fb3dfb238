import { rm } from 'node:fs/promises';
import type { Environment } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { sum } from '../core/sum.ts';
import { listCacheEntries } from './entries.ts';
import { cacheParts } from './folder.ts';

const DEFAULT_LIMIT = '10GB';
const HOUR_MS = 3_600_000;
/** Temporary files this old were left by a job that was killed. */
const ABANDONED_MS = 24 * HOUR_MS;

/** Gives the cache's size limit in bytes: `given`, or else `DELTASHIP_CACHE_LIMIT`, or else 10 GB. */
export function cacheLimit(env: Environment, given?: string): number {
  const text = given ?? (env.DELTASHIP_CACHE_LIMIT || DEFAULT_LIMIT);
  const [, amount, prefix = '', binary] = /^\s*(\d+(?:\.\d+)?) ?(?:([kmgt])(i)?)?b?\s*$/i.exec(text) ?? [];
  if (amount)
    return Math.round(Number(amount) * (binary ? 1024 : 1000) ** ('kmgt'.indexOf(prefix.toLowerCase() || '-') + 1));
  throw new DeltashipError('USAGE', `The cache's limit cannot be ${JSON.stringify(text)}.`, 'Use a size such as 2GB.');
}

/**
 * Removes the least recently used layers until the rest fit `limitBytes`, and gives the bytes freed. Records are small
 * and cannot always be had again, so they stay. Layers used within `spareMs` stay too, as another job may be reading
 * them.
 */
export async function pruneCache(folder: string, limitBytes: number, spareMs = HOUR_MS): Promise<number> {
  const { blobs, records, scratch } = cacheParts(folder);
  const stored = await listCacheEntries(blobs);
  const temporary = [
    ...[...stored, ...(await listCacheEntries(records))].filter(({ isPartial }) => isPartial),
    ...(await listCacheEntries(scratch)),
  ];
  const removable = temporary.filter(({ ageMs }) => ageMs > ABANDONED_MS);
  let kept = 0;
  for (const layer of stored.filter(({ isPartial }) => !isPartial).sort((a, b) => a.ageMs - b.ageMs)) {
    kept += layer.size;
    if (kept > limitBytes && layer.ageMs >= spareMs) removable.push(layer);
  }
  for (const { path } of removable) await rm(path, { recursive: true, force: true });
  return sum(removable.map(({ size }) => size));
}
