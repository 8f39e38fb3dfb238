import { join, relative, resolve } from 'node:path';
import { type Config, loadConfig } from '../../config/config.ts';
import { CONFIG_NAME } from '../../config/find-config.ts';
import type { Context } from '../../core/context.ts';
import { openRepository } from '../../git/repository.ts';
import { type Checkout, openCheckout } from '../../ship/checkout.ts';
import { findComposeFile } from './find-compose-file.ts';
import type { Interview } from './interview.ts';

/** The project that `init` sets up, and where its files go. */
export interface ProjectPlace {
  checkout: Checkout;
  /** The repository's root, or else the folder that `init` runs in. */
  root: string;
  configPath: string;
  /** What that file holds, if it exists. */
  existing: Config | undefined;
}

/**
 * Finds the project that is meant in `folder`. Its settings go to the repository's root, where the action looks. Those of a
 * second application go into `folder`.
 */
export async function locateProject(
  folder: string,
  named: string | undefined,
  interview: Interview,
  context: Context,
): Promise<ProjectPlace> {
  const nearest = await loadConfig({ folder });
  const written = nearest?.ship?.['manifest-file'];
  const configured = nearest && typeof written === 'string' ? resolve(nearest.folder, written) : undefined;
  const isBelowConfig = nearest !== undefined && nearest.folder !== folder;
  const isMeant = configured && !(isBelowConfig && relative(folder, configured).startsWith('..'));
  const find = async (): Promise<string> => findComposeFile(folder, await openRepository(folder, context), interview);
  const composeFile = named ? resolve(folder, named) : isMeant ? configured : await find();
  const checkout = await openCheckout([composeFile], context);
  const root = checkout.repository?.root ?? folder;
  if (isBelowConfig && configured && configured !== composeFile)
    return { checkout, root, configPath: join(folder, CONFIG_NAME), existing: undefined };
  return { checkout, root, configPath: nearest?.path ?? join(root, CONFIG_NAME), existing: nearest };
}
