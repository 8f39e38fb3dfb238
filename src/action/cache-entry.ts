import { isDeepStrictEqual } from 'node:util';
import { listImageFiles, listStoredRecords, type StoredRecord } from '../cache/transfer.ts';
import type { ShipResult } from '../index.ts';
import { isNewerRelease, parseDevelopmentVersion } from '../version/version.ts';

/** The part of our cache that is worth an entry in the Actions cache. */
export interface RunnerCacheEntry {
  records: StoredRecord[];
  /** The files of layers and image configurations, as paths from the cache's folder. */
  images: string[];
}

/** A run of `ship` that has succeeded. */
export interface CachedRun {
  result: ShipResult;
  isPullRequest: boolean;
}

/**
 * Selects what the run after this job can use: the job's own images, which the next development build is a delta from,
 * and those of the last release, which the next release is. The records of all releases go too, as they are small.
 */
export async function selectCacheEntry(
  folder: string,
  { name, platform, version }: ShipResult,
): Promise<RunnerCacheEntry> {
  const own = (await listStoredRecords(folder)).filter(
    ({ record }) => record.name === name && record.platform === platform,
  );
  const built = own.filter(({ record }) => record.version === version);
  const releases = own.filter(({ isLast, record }) => !isLast && !parseDevelopmentVersion(record.version));
  const earlier = releases.filter(({ record }) => !isNewerRelease(record.version, version));
  const highest = earlier.filter(
    ({ record }) => !earlier.some((other) => isNewerRelease(other.record.version, record.version)),
  );
  const bases = [...built, ...highest].map(({ record }) => record);
  return { records: [...new Set([...built, ...releases])], images: await listImageFiles(folder, bases) };
}

/** Says whether an entry would give the next run something that the restored one does not. */
export function addsToEntry(entry: RunnerCacheEntry, restored: RunnerCacheEntry, run: CachedRun): boolean {
  const isRestored = ({ file, isLast, record }: StoredRecord): boolean => {
    const old = restored.records.find((each) => each.file === file)?.record;
    if (!parseDevelopmentVersion(record.version)) return isDeepStrictEqual(old, record);
    return !isLast || (old !== undefined && !mustBeNextBase(run, old.version));
  };
  return !entry.images.every((file) => restored.images.includes(file)) || !entry.records.every(isRestored);
}

/**
 * Says whether the next run must know of this development build, although it has no new layer. A delta fits only the
 * very version of its base, which matters if devices may get this build and no target says what they run.
 */
function mustBeNextBase({ result: { version, uploaded, fleet }, isPullRequest }: CachedRun, last: string): boolean {
  if (fleet) return false;
  const isRepeat = parseDevelopmentVersion(last)?.commit === parseDevelopmentVersion(version)?.commit;
  return uploaded || !(isRepeat || isPullRequest);
}
