import type { ConfigOptions } from '../config/config.ts';
import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { readPinnedProduct, requirePinnedVersion } from '../release-tools/pins/pinned-product.ts';

/** The options of `getVersion`. */
export interface GetVersionOptions extends ConfigOptions {
  /** A component, a repository, an image or its last path part, a service or a container. */
  name: string;
}

/** A name, and the version that the Compose files pin for it. */
export interface GetVersionResult {
  name: string;
  version: string;
}

/** Gives the version that the Compose files pin for a name. */
export const getVersion = publicJob(async (options: GetVersionOptions, context: Context): Promise<GetVersionResult> => {
  const { name } = options;
  return { name, version: requirePinnedVersion(await readPinnedProduct(options, context), name) };
});
