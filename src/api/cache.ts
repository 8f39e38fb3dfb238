import { listCacheEntries } from '../cache/entries.ts';
import { cacheFolder, cacheParts } from '../cache/folder.ts';
import { cacheLimit, pruneCache } from '../cache/prune.ts';
import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { sum } from '../core/sum.ts';

/** The options of `cache`. */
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

/** Reports what the cache holds, after pruning it if asked. */
export const cache = publicJob(
  async ({ cacheDir, prune, maxSize }: CacheOptions, { env }: Context): Promise<CacheReport> => {
    const folder = cacheFolder(cacheDir, env);
    const limitBytes = cacheLimit(env, maxSize);
    const freedBytes = prune ? await pruneCache(folder, limitBytes, 0) : 0;
    const { blobs, records } = cacheParts(folder);
    const layers = (await listCacheEntries(blobs)).filter(({ isPartial }) => !isPartial);
    const recordCount = (await listCacheEntries(records)).filter(({ isPartial }) => !isPartial).length;
    return {
      folder,
      layers: layers.length,
      bytes: sum(layers.map(({ size }) => size)),
      limitBytes,
      records: recordCount,
      freedBytes,
    };
  },
);
