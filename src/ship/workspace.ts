import { tmpdir } from 'node:os';
import { cacheParts } from '../cache/folder.ts';
import { cacheLimit, pruneCache } from '../cache/prune.ts';
import type { Context } from '../core/context.ts';
import { errorMessage } from '../core/errors.ts';
import { WorkerPool } from '../delta/worker-pool.ts';
import { BlobStore } from '../image/blob-store.ts';
import { ImageSources } from '../image/sources.ts';
import type { Checksum } from '../io/hash.ts';
import { type Scratch, withScratch } from '../io/scratch.ts';

/**
 * A job's context, and the resources that it must put away when it ends: layers, image sources, threads and temporary
 * files.
 */
export interface Workspace extends Context {
  store: BlobStore;
  imageSources: ImageSources;
  pool: WorkerPool;
  scratch: Scratch;
}

interface WorkspaceSettings {
  cacheDir: string;
  /** The cache is read, but nothing outlasts the work. */
  isReadOnly?: boolean;
  /** PEM certificates that registries may be signed by. */
  ca?: string;
}

/** Runs `work` in a workspace. Afterwards, however the work ends, it closes the workspace and prunes the cache. */
export function withWorkspace<T>(
  { cacheDir, isReadOnly, ca }: WorkspaceSettings,
  context: Context,
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const cache = cacheParts(cacheDir);
  const limit = cacheLimit(context.env);
  return withScratch(isReadOnly ? tmpdir() : cache.scratch, context.signal, async (scratch) => {
    const pool = new WorkerPool(context);
    const hashFile = (path: string): Promise<Checksum> => pool.run('hashFileSync', path);
    const store = isReadOnly
      ? new BlobStore(scratch.newPath(), context, { hashFile, readOnlyFolder: cache.blobs })
      : new BlobStore(cache.blobs, context, { hashFile });
    const imageSources = new ImageSources(store, context, { ca });
    try {
      return await work({ ...context, store, imageSources, pool, scratch });
    } finally {
      await Promise.all([imageSources.close(), pool.close()]);
      // The job has its result by now, and an entry that cannot be removed must not take that away.
      const warn = (error: unknown): void => context.log.warn(`The cache could not be pruned: ${errorMessage(error)}`);
      if (!isReadOnly) await pruneCache(cacheDir, limit).catch(warn);
    }
  });
}
