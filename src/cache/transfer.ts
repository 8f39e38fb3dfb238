import { copyFile, link, mkdir, readFile, rename } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { parseJson } from '../core/validate.ts';
import { digestToHex } from '../image/image.ts';
import { unlessMissing } from '../io/files.ts';
import { type ReleaseRecord, recordSchema } from '../payload/record.ts';
import { listCacheEntries } from './entries.ts';
import { cacheParts } from './folder.ts';

// Moves part of a cache to or from a folder of the same layout, in which a CI system carries it to another machine.

/** A record in a cache, with its file's path from the cache's folder. */
export interface StoredRecord {
  file: string;
  /** Whether it is a destination's last record, and not a version's. */
  isLast: boolean;
  record: ReleaseRecord;
}

/** Lists the records of a cache, but for those that cannot be read. */
export async function listStoredRecords(folder: string): Promise<StoredRecord[]> {
  const stored: StoredRecord[] = [];
  for (const file of await listFiles(folder, 'records')) {
    const record = await readFile(join(folder, file))
      .then((bytes) => parseJson(bytes, recordSchema, (problem) => new Error(problem)))
      .catch(() => undefined);
    if (record) stored.push({ file, isLast: basename(file).startsWith('last-'), record });
  }
  return stored;
}

/** Lists the files that a cache has for the images of these records, as paths from its folder. */
export async function listImageFiles(folder: string, records: ReleaseRecord[]): Promise<string[]> {
  const images = records.flatMap((record) => record.images);
  const digests = images.flatMap(({ config, layers }) => [config, ...layers.map(({ diffId }) => diffId)]);
  const names = new Set(digests.map(digestToHex));
  return (await listFiles(folder, 'blobs')).filter((file) => names.has(basename(file)));
}

/** Moves all layers and records from one folder to another, and lists them as paths from there. */
export async function moveCacheFiles(from: string, to: string): Promise<string[]> {
  const files = [...(await listFiles(from, 'blobs')), ...(await listFiles(from, 'records'))];
  for (const file of files) await rename(join(from, file), await preparePath(to, file));
  return files;
}

/** Gives another folder these files of a cache, as links where the disk allows it. */
export async function linkCacheFiles(from: string, to: string, files: string[]): Promise<void> {
  for (const file of files) {
    const [source, target] = [join(from, file), await preparePath(to, file)];
    // Another job may have pruned it meanwhile.
    await link(source, target).catch(() => unlessMissing(copyFile(source, target)));
  }
}

async function listFiles(folder: string, part: 'blobs' | 'records'): Promise<string[]> {
  const entries = await listCacheEntries(cacheParts(folder)[part]);
  return entries.filter(({ isPartial }) => !isPartial).map(({ path }) => relative(folder, path));
}

async function preparePath(folder: string, file: string): Promise<string> {
  const path = join(folder, file);
  await mkdir(dirname(path), { recursive: true });
  return path;
}
