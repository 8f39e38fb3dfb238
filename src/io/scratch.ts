import { mkdir, mkdtemp, readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Chunks, type Content, fileContent } from './content.ts';
import { writeChunks } from './files.ts';
import { hashChunks } from './hash.ts';
import { describeThisProcess, isRunning } from './process-id.ts';

/** The file in a scratch folder that describes its job's process. Its time is when the job began. */
const OWNER_FILE = 'owner';
const HEARTBEAT_MS = 60_000;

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

/** What a scratch folder says of the job that made it. */
export interface ScratchOwner {
  /** The time since the job began. */
  ageMs: number;
  /** Absent where this machine cannot tell. The folder's own time then says when the job last ran. */
  isRunning: boolean | undefined;
}

/** Reads which job a scratch folder belongs to. A folder that does not say, or may not be read, gives nothing. */
export async function readScratchOwner(folder: string): Promise<ScratchOwner | undefined> {
  const path = join(folder, OWNER_FILE);
  const [stats, description] = await Promise.all([stat(path), readFile(path, 'utf8')]).catch(() => []);
  return stats && { ageMs: Date.now() - stats.mtimeMs, isRunning: await isRunning(description ?? '') };
}

/**
 * Runs `work` with a temporary folder inside `parent`, and removes it however the work ends. Meanwhile it keeps the
 * folder's time fresh, so that no job on any machine takes it for one that a killed job left.
 */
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
  const heartbeat = setInterval(() => utimes(folder, new Date(), new Date()).catch(() => {}), HEARTBEAT_MS).unref();
  try {
    await writeFile(join(folder, OWNER_FILE), await describeThisProcess());
    return await work({ newPath, spool });
  } finally {
    clearInterval(heartbeat);
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
