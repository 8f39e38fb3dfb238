import { createHash, randomBytes } from 'node:crypto';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { systemCode } from '../core/errors.ts';
import type { Chunks } from './content.ts';
import type { Checksum } from './hash.ts';

/** Writes a file and hashes it in one pass. Each chunk is hashed while the disk takes it. */
export async function writeChunks(path: string, chunks: Chunks, signal?: AbortSignal): Promise<Checksum> {
  const hash = createHash('sha256');
  const file = await open(path, 'w');
  let size = 0;
  try {
    for await (const chunk of chunks) {
      signal?.throwIfAborted();
      const written = file.writeFile(chunk);
      hash.update(chunk);
      size += chunk.length;
      await written;
    }
  } finally {
    await file.close();
  }
  return { sha256: hash.digest('hex'), size };
}

/** Makes up a temporary name beside `path`, which nothing else takes for a finished file. */
export function createPartialPath(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 100)}.${randomBytes(6).toString('hex')}.partial`);
}

/** Lets `write` fill a temporary file, which becomes `path` only if `write` succeeds. Creates the folder. */
export async function writeAtomically<T>(path: string, write: (partial: string) => Promise<T>): Promise<T> {
  await mkdir(dirname(path), { recursive: true });
  const partial = createPartialPath(path);
  try {
    const result = await write(partial);
    await rename(partial, path);
    return result;
  } catch (error) {
    await rm(partial, { force: true });
    throw error;
  }
}

/** Gives `undefined` where a file operation found no such file. */
export async function unlessMissing<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'FILE_NOT_FOUND'].includes(systemCode(error) ?? '')) return undefined;
    throw error;
  }
}
