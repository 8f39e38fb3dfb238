import { createTar } from '../../io/tar-writer.ts';
import { isWorthFileDelta } from '../../payload/file-delta.ts';
import type { UpdateModule } from '../../payload/update-module.ts';
import type { Release } from '../resolve-release.ts';
import type { Workspace } from '../workspace.ts';

/**
 * Keeps a release's files in the cache, where a later file delta could be built from them. They may hold secrets, so they
 * stay out of a workflow's cache, which pull requests can read.
 */
export async function cacheFiles(
  { files, filesDigest }: Pick<Release, 'files' | 'filesDigest'>,
  module: UpdateModule,
  { store, env }: Workspace,
): Promise<void> {
  if (module.readsFileDeltas && isWorthFileDelta(files) && !env.GITHUB_ACTIONS)
    await store.obtain(filesDigest, () => createTar(files).read(), "The project's folder");
}
