import type { Base } from '../../payload/base.ts';
import type { Job } from '../job.ts';
import type { Workspace } from '../workspace.ts';
import { isSourceFailure } from './errors.ts';
import { baseFromGit } from './git.ts';
import type { History } from './history.ts';

/** A release to find. Where `images` is known, nothing else will do. */
export interface WantedBase {
  version: string;
  images?: string;
  /** Where git has it. */
  ref?: string;
}

/** Gives the base, or else says why there is none. */
export type BaseFinder = (wanted: WantedBase) => Promise<Base | string>;

/** Looks for a record first, and only then at git. */
export function baseFinder(job: Job, history: History, workspace: Workspace): BaseFinder {
  const { log } = workspace;
  const { repository } = job;
  return async ({ version, images, ref }) => {
    const found = await history.find(version, images);
    if (found) {
      log.info(`Base ${version}: its record is from ${found.place}.`);
      return history.baseOf(found.record);
    }
    if (!repository || !ref) return 'no record of it was found, and git has no tag for it';
    try {
      const base = await baseFromGit(job, { repository, ref, version }, workspace);
      if (images && base.imagesDigest !== images) return `the images named at ${ref} are not those that it shipped`;
      log.info(`Base ${version}: no record was found, so it is taken from the Compose file at ${ref}.`);
      return { ...base, recorded: images !== undefined };
    } catch (error) {
      if (!isSourceFailure(error)) throw error;
      return `no record of it was found, and at ${ref}: ${error.message.replace(/\.$/, '')}`;
    }
  };
}
