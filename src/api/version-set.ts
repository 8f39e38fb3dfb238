import { join } from 'node:path';
import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { planPinEdits } from '../release-tools/pins/edit.ts';
import { createNotPinnedError, readPinnedProduct } from '../release-tools/pins/pinned-product.ts';
import { requirePinTag } from '../release-tools/pins/read.ts';
import { replaceFiles } from '../release-tools/pins/rewrite.ts';
import { selectPins } from '../release-tools/pins/select.ts';
import type { GetVersionOptions, GetVersionResult } from './version-get.ts';

/** The options of `setVersion`. */
export interface SetVersionOptions extends GetVersionOptions {
  version: string;
  dryRun?: boolean;
}

/** What `setVersion` changed, or would change. */
export interface SetVersionResult extends GetVersionResult {
  /** The services whose image moves, with the tag that each had. */
  changes: { service: string; image: string; previous: string }[];
  /** The files that change, relative to the folder of the Compose files. */
  files: string[];
  written: boolean;
}

/** Changes an image's tag wherever the Compose files pin it, and nothing else. */
export const setVersion = publicJob(async (options: SetVersionOptions, context: Context): Promise<SetVersionResult> => {
  const { name, version, dryRun } = options;
  const product = await readPinnedProduct(options, context);
  if (selectPins(product.pins, name, product.config).length === 0) throw createNotPinnedError(product, name);
  const { files, moved } = await planPinEdits(product, product.pins, new Map([[name, version]]));
  if (!dryRun)
    await replaceFiles(
      [...files].map(([path, bytes]) => [join(product.root, path), bytes]),
      context.signal,
    );
  const changes = moved.map((pin) => ({ service: pin.service, image: pin.image, previous: requirePinTag(pin) }));
  return { name, version, changes, files: [...files.keys()].sort(), written: !dryRun };
});
