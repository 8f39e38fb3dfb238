import { randomUUID } from 'node:crypto';
import { cacheFolder, cacheParts } from '../cache/folder.ts';
import type { Context } from '../core/context.ts';
import { errorMessage } from '../core/errors.ts';
import type { ShipOptions } from '../index.ts';
import { sha256 } from '../io/hash.ts';

/**
 * Runs `job` between restoring our cache from the Actions cache and saving it there, if the runner offers one. That
 * only speeds things up, so no failure of it is fatal.
 */
export async function withRunnerCache<T>(
  options: ShipOptions,
  { log, env }: Context,
  job: () => Promise<T>,
): Promise<T> {
  if (!env.ACTIONS_RESULTS_URL && !env.ACTIONS_CACHE_URL) return job();
  const cache = await import('@actions/cache');
  if (!cache.isFeatureAvailable()) return job();

  const { blobs, records } = cacheParts(cacheFolder(options.cacheDir, env));
  const { composeFile, manifestName, module, platform, deviceTypes, menderHost, deviceGroup } = options;
  const id = (...parts: unknown[]): string => sha256(JSON.stringify(parts)).slice(0, 16);
  const application = `deltaship-${id(composeFile, manifestName, module, platform)}-`;
  const destination = `${application}${id(deviceTypes, menderHost, deviceGroup)}-`;
  // An entry cannot be replaced, so each job saves a new one and restores the newest.
  const key = destination + randomUUID();
  const warn = (error: unknown): void => log.warn(`The Actions cache could not be used: ${errorMessage(error)}`);

  await cache.restoreCache([blobs, records], key, [destination, application]).catch(warn);
  const result = await job();
  await cache.saveCache([blobs, records], key).catch(warn);
  return result;
}
