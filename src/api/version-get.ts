import type { ConfigOptions } from '../config/config.ts';
import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { readPinnedProduct, requirePinnedVersion } from '../release-tools/pins/pinned-product.ts';

export interface GetVersionOptions extends ConfigOptions {
  /** A component, a repository, an image or its last path part, a service or a container. */
  name: string;
}

export interface GetVersionResult {
  name: string;
  version: string;
}

/** Gives the version that the Compose files record for a name. */
export const getVersion = publicJob(async (options: GetVersionOptions, context: Context): Promise<GetVersionResult> => {
  const { name } = options;
  return { name, version: requirePinnedVersion(await readPinnedProduct(options, context), name) };
});
