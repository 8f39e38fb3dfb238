import { lstat, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheFolder, cacheParts } from '../cache/folder.ts';
import type { Context, Environment } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { sum } from '../core/sum.ts';
import { unlessMissing } from '../io/files.ts';

export interface CacheOptions {
  cacheDir?: string;
  /** Remove the least recently used layers until the rest fit the limit. */
  prune?: boolean;
  /** The limit, such as `2GB`. Default: `DELTASHIP_CACHE_LIMIT`, or else 10 GB. */
  maxSize?: string;
}

/** What `cache --json` prints. */
export interface CacheReport {
  folder: string;
  layers: number;
  bytes: number;
  limitBytes: number;
  records: number;
  freedBytes: number;
}

const DEFAULT_LIMIT = '10GB';
const HOUR_MS = 3_600_000;
/** Temporary files this old were left by a job that was killed. */
const ABANDONED_MS = 24 * HOUR_MS;

export async function cache({ cacheDir, prune, maxSize }: CacheOptions, { env }: Context): Promise<CacheReport> {
  const folder = cacheFolder(cacheDir, env);
  const limitBytes = cacheLimit(env, maxSize);
  const freedBytes = prune ? await pruneCache(folder, limitBytes, 0) : 0;
  const { blobs, records } = cacheParts(folder);
  const layers = (await entriesOf(blobs)).filter(({ isPartial }) => !isPartial);
  const recordCount = (await entriesOf(records)).filter(({ isPartial }) => !isPartial).length;
  return {
    folder,
    layers: layers.length,
    bytes: sum(layers.map(({ size }) => size)),
    limitBytes,
    records: recordCount,
    freedBytes,
  };
}

export function cacheLimit(env: Environment, given?: string): number {
  const text = given ?? (env.DELTASHIP_CACHE_LIMIT || DEFAULT_LIMIT);
  const [, amount, prefix = '', binary] = /^\s*(\d+(?:\.\d+)?) ?(?:([kmgt])(i)?)?b?\s*$/i.exec(text) ?? [];
  if (amount)
    return Math.round(Number(amount) * (binary ? 1024 : 1000) ** ('kmgt'.indexOf(prefix.toLowerCase() || '-') + 1));
  throw new DeltashipError('USAGE', `The cache's limit cannot be ${JSON.stringify(text)}.`, 'Use a size such as 2GB.');
}

/**
 * Gives the bytes freed. Records are small and cannot always be had again, so they stay. Layers used within `spareMs` stay
 * too, as another job may be reading them.
 */
export async function pruneCache(folder: string, limitBytes: number, spareMs = HOUR_MS): Promise<number> {
  const { blobs, records, scratch } = cacheParts(folder);
  const stored = await entriesOf(blobs);
  const temporary = [
    ...[...stored, ...(await entriesOf(records))].filter(({ isPartial }) => isPartial),
    ...(await entriesOf(scratch)),
  ];
  const doomed = temporary.filter(({ ageMs }) => ageMs > ABANDONED_MS);
  let kept = 0;
  for (const layer of stored.filter(({ isPartial }) => !isPartial).sort((a, b) => a.ageMs - b.ageMs)) {
    kept += layer.size;
    if (kept > limitBytes && layer.ageMs >= spareMs) doomed.push(layer);
  }
  for (const { path } of doomed) await rm(path, { recursive: true, force: true });
  return sum(doomed.map(({ size }) => size));
}

async function entriesOf(folder: string): Promise<{ path: string; size: number; ageMs: number; isPartial: boolean }[]> {
  const entries = [];
  for (const name of (await unlessMissing(readdir(folder))) ?? []) {
    const path = join(folder, name);
    const entry = await unlessMissing(lstat(path));
    if (entry)
      entries.push({
        path,
        size: entry.size,
        ageMs: Math.max(Date.now() - entry.mtimeMs, 0),
        isPartial: name.endsWith('.partial'),
      });
  }
  return entries;
}
