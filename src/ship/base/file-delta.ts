import { DeltashipError } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { createTar, type TarEntry } from '../../io/tar-writer.ts';
import type { Base } from '../../payload/base.ts';
import { isWorthFileDelta } from '../../payload/file-delta.ts';
import type { UpdateModule } from '../../payload/update-module.ts';
import type { Release } from '../resolve-release.ts';
import type { Workspace } from '../workspace.ts';
import { isSourceFailure } from './errors.ts';

/** Which devices get a file delta: `all`, `none`, or those that are `known` to read one. */
export type FileDeltaPolicy = 'all' | 'known' | 'none';

/** Checks `--file-delta`. With `--same-name` the server picks the artifact, and it knows nothing of modules. */
export function parseFileDeltaPolicy(
  { fileDelta, sameName }: { fileDelta?: boolean; sameName?: boolean },
  module: UpdateModule,
): FileDeltaPolicy {
  if (fileDelta && !module.readsFileDeltas) {
    const message = `The ${module.name} module cannot honour --file-delta.`;
    throw new DeltashipError('USAGE', message, 'Add --module deltaship, or leave the flag out.');
  }
  if (fileDelta !== undefined) return fileDelta ? 'all' : 'none';
  return module.readsFileDeltas && !sameName ? 'known' : 'none';
}

/** Decides for which bases and devices a release gets a file delta. It fetches each base's files once. */
export class FileDeltaChooser {
  readonly #policy: FileDeltaPolicy;
  readonly #log: Logger;
  readonly #chosen = new Map<Base, Promise<Base>>();

  /** `files` are the project's files in the new release. */
  constructor(policy: FileDeltaPolicy, files: TarEntry[], log: Logger) {
    this.#policy = isWorthFileDelta(files) ? policy : 'none';
    this.#log = log;
  }

  /** Gives the base with its files where a file delta is right, and otherwise as it is. */
  choose(base: Base, { isKnownToRead }: { isKnownToRead: boolean | undefined }): Promise<Base> {
    if (this.#policy === 'none' || (this.#policy === 'known' && !isKnownToRead)) return Promise.resolve(base);
    const chosen = this.#chosen.get(base) ?? this.#addFiles(base);
    this.#chosen.set(base, chosen);
    return chosen;
  }

  async #addFiles(base: Base): Promise<Base> {
    const withoutFiles = (cause: string): Base => {
      this.#log.warn(`The delta from ${base.version} carries all of the project's files. ${cause}`);
      return base;
    };
    if (!base.fetchFiles) return withoutFiles('That release has no record, so its own are not known.');
    try {
      return { ...base, files: await base.fetchFiles(), isForKnownDevices: this.#policy === 'known' };
    } catch (error) {
      if (!isSourceFailure(error)) throw error;
      return withoutFiles(error.message);
    }
  }
}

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
