import { resolve } from 'node:path';
import { type ConfigOptions, loadConfig } from '../../config/config.ts';
import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { openFolderTree } from '../../io/file-tree.ts';
import { type Pin, type PinSource, readPins } from './read.ts';
import { findAgreedVersion, selectPins } from './select.ts';

/** The pins of a product's Compose files on disk. */
export interface PinnedProduct extends PinSource {
  /** The folder of the Compose files. */
  root: string;
  pins: Pin[];
}

/** Reads the configuration and the pins from disk. The job's environment wins over `.env`. */
export async function readPinnedProduct(options: ConfigOptions, { env }: Context): Promise<PinnedProduct> {
  const config = await loadConfig(options);
  // A file that only holds defaults for `ship` does not say where the Compose files are.
  const root = config?.components || config?.['other-components'] ? config.folder : resolve(options.folder ?? '.');
  const variables = new Map(Object.entries(env).filter((entry): entry is [string, string] => entry[1] !== undefined));
  const source = { tree: openFolderTree(root), variables, config };
  return { ...source, root, pins: await readPins(source) };
}

/** Gives the version that is pinned for a name, and fails if there is none or the files disagree. */
export function requirePinnedVersion(product: PinnedProduct, name: string): string {
  const version = findAgreedVersion(selectPins(product.pins, name, product.config), name);
  if (version === undefined) throw createNotPinnedError(product, name);
  return version;
}

/** Creates the error for a name that has no pin. */
export function createNotPinnedError({ root, pins }: PinnedProduct, name: string): DeltashipError {
  const services = [...new Set(pins.map(({ service }) => service))].sort();
  const hint =
    services.length > 0
      ? `Name an image, a container or one of the services: ${services.join(', ')}.`
      : 'Run it in the folder that has the Compose files.';
  return new DeltashipError('COMPONENT_UNKNOWN', `No file in ${root} records a version of "${name}".`, hint);
}
