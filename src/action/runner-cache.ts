import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheFolder, cacheParts } from '../cache/folder.ts';
import { linkCacheFiles, listStoredRecords, moveCacheFiles } from '../cache/transfer.ts';
import type { Context } from '../core/context.ts';
import { errorMessage } from '../core/errors.ts';
import type { ShipOptions, ShipResult } from '../index.ts';
import { sha256 } from '../io/hash.ts';
import { addsToEntry, type CachedRun, type RunnerCacheEntry, selectCacheEntry } from './cache-entry.ts';

type ActionsCache = typeof import('@actions/cache');

/** Where a job's entries are, on disk and in the Actions cache. */
interface Place {
  /** Our cache. */
  folder: string;
  /** The folder that an entry is packed from and unpacked to. Its path is part of the entry's identity. */
  staging: string;
  /** What the keys start with: those of the job's application, and those of its destination too. */
  application: string;
  destination: string;
}

/** A run restores only the entries of its own ref and of the branch below it. No later run has a tag's or a merge queue's. */
const SINGLE_USE_REF = /^refs\/(tags|heads\/gh-readonly-queue)\//;

/**
 * Runs `ship` as `job`, between restoring our cache from the Actions cache and saving what the next run can use, if the
 * runner offers one. That only speeds things up, so no failure of it is fatal.
 */
export async function withRunnerCache<T>(
  options: ShipOptions,
  { log, env }: Context,
  job: () => Promise<T>,
): Promise<T> {
  if (!env.ACTIONS_RESULTS_URL && !env.ACTIONS_CACHE_URL) return job();
  const cache = await import('@actions/cache');
  if (!cache.isFeatureAvailable()) return job();

  const place = locateEntries(options, cacheFolder(options.cacheDir, env));
  const attempt = <Done>(step: () => Promise<Done>): Promise<Done | undefined> =>
    withEmptyFolder(place.staging, step).catch((error) => {
      log.warn(`The Actions cache could not be used: ${errorMessage(error)}`);
      return undefined;
    });
  const restored = await attempt(() => restoreEntry(cache, place));
  const result = await job();
  const ref = env.GITHUB_REF ?? '';
  const run = { result: result as ShipResult, isPullRequest: ref.startsWith('refs/pull/') };
  if (SINGLE_USE_REF.test(ref)) log.info('The Actions cache is not saved, as no other run could restore it.');
  else if ((await attempt(() => saveEntry(cache, place, run, restored))) === false)
    log.info('The Actions cache has all that the next run can use.');
  return result;
}

function locateEntries(options: ShipOptions, folder: string): Place {
  const { composeFile, manifestName, module, platform, deviceTypes, menderHost, deviceGroup } = options;
  const id = (...parts: unknown[]): string => sha256(JSON.stringify(parts)).slice(0, 16);
  const name = `deltaship-${id(composeFile, manifestName, module, platform)}`;
  const destination = `${name}-${id(deviceTypes, menderHost, deviceGroup)}-`;
  return { folder, staging: join(folder, name), application: `${name}-`, destination };
}

/** Restores the newest entry into our cache, and gives what it held. */
async function restoreEntry(cache: ActionsCache, place: Place): Promise<RunnerCacheEntry | undefined> {
  const { folder, staging, application, destination } = place;
  if (await cache.restoreCache([staging], destination, [destination, application])) {
    const records = await listStoredRecords(staging);
    return { records, images: await moveCacheFiles(staging, folder) };
  }
  // An earlier deltaship saved these two folders whole.
  const { blobs, records } = cacheParts(folder);
  await cache.restoreCache([blobs, records], destination, [destination, application]);
  return undefined;
}

/** Saves a new entry, as none can be replaced. It gives false if the restored one will do. */
async function saveEntry(
  cache: ActionsCache,
  { folder, staging, destination }: Place,
  run: CachedRun,
  restored: RunnerCacheEntry = { records: [], images: [] },
): Promise<boolean> {
  const entry = await selectCacheEntry(folder, run.result);
  if (!addsToEntry(entry, restored, run)) return false;
  await linkCacheFiles(folder, staging, [...entry.images, ...entry.records.map(({ file }) => file)]);
  await cache.saveCache([staging], destination + randomUUID());
  return true;
}

async function withEmptyFolder<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true });
  await remove();
  return work().finally(remove);
}
