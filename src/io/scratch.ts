import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type Chunks, type Content, fileContent } from './content.ts';
import { writeChunks } from './files.ts';
import { hashChunks } from './hash.ts';

/** Content whose SHA-256 is known. */
export interface HashedContent extends Content {
  sha256: string;
}

/** Reads content once, and gives it with its SHA-256. */
export async function hashContent(content: Content): Promise<HashedContent> {
  return { ...content, sha256: (await hashChunks(content.read())).sha256 };
}

/** A job's folder for temporary files. */
export interface Scratch {
  /** Gives a path in the folder that has not been used. */
  newPath(): string;
  /** Puts a stream on disk, which is how its size comes to be known. */
  spool(chunks: Chunks): Promise<HashedContent>;
}

/** Runs `work` with a temporary folder inside `parent`, and removes it however the work ends. */
export async function withScratch<T>(
  parent: string,
  signal: AbortSignal | undefined,
  work: (scratch: Scratch) => Promise<T>,
): Promise<T> {
  await mkdir(parent, { recursive: true });
  const folder = await mkdtemp(join(parent, 'job-'));
  let count = 0;
  const newPath = (): string => join(folder, String(count++));
  async function spool(chunks: Chunks): Promise<HashedContent> {
    const path = newPath();
    const { sha256, size } = await writeChunks(path, chunks, signal);
    return { ...fileContent(path, size), sha256 };
  }
  try {
    return await work({ newPath, spool });
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
