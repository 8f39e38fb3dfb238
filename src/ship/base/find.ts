import type { Base } from '../../payload/base.ts';
import { findVersionTag } from '../../version/release-tags.ts';
import type { Workspace } from '../workspace.ts';
import { isSourceFailure } from './errors.ts';
import { readBaseFromGit } from './git.ts';
import type { ReleaseHistory } from './history.ts';
import type { BaseScope } from './sources.ts';

/** The settings that say where earlier releases are. */
export interface BaseSettings {
  /** Earlier artifacts, oldest first. */
  baseFiles: string[];
  /** The Compose profiles, for a base that is worked out from git. */
  profiles: string[];
  tagPrefix: string | undefined;
}

/** An earlier release to build a delta from. */
export interface WantedBase {
  version: string;
  /** The digest of its images, if that is known. No other build of the version will do then. */
  imagesDigest?: string;
  /** The git ref that holds it, if there is one. */
  ref?: string;
}

/** A base, or else why there is none, as a phrase for a warning. */
export type FoundBase = { base: Base; problem?: never } | { base?: never; problem: string };

/** Finds bases: by a record from any base source, and failing that, from the Compose file in git. */
export class BaseFinder {
  readonly #history: ReleaseHistory;
  readonly #scope: Pick<BaseScope, 'application' | 'checkout'>;
  readonly #settings: BaseSettings;
  readonly #workspace: Workspace;

  constructor(
    history: ReleaseHistory,
    scope: Pick<BaseScope, 'application' | 'checkout'>,
    settings: BaseSettings,
    workspace: Workspace,
  ) {
    this.#history = history;
    this.#scope = scope;
    this.#settings = settings;
    this.#workspace = workspace;
  }

  /** Finds the base of a release. */
  async find({ version, imagesDigest, ref }: WantedBase): Promise<FoundBase> {
    const { log } = this.#workspace;
    const found = await this.#history.findRecord(version, imagesDigest);
    if (found) {
      log.info(`Base ${version}: its record is from ${found.source}.`);
      return { base: this.#history.openBase(found.record) };
    }
    const { application, checkout } = this.#scope;
    const { repository, composeFiles } = checkout;
    if (!repository || !ref) return { problem: 'no record of it was found, and git has no tag for it' };
    try {
      const request = { repository, ref, version, composeFiles, profiles: this.#settings.profiles };
      const base = await readBaseFromGit(
        application,
        { ...request, isCompared: imagesDigest !== undefined },
        this.#workspace,
      );
      if (imagesDigest && base.imagesDigest !== imagesDigest)
        return { problem: `the images named at ${ref} are not those that it shipped` };
      log.info(`Base ${version}: no record was found, so it is taken from the Compose file at ${ref}.`);
      return { base: { ...base, isConfirmed: imagesDigest !== undefined } };
    } catch (error) {
      if (!isSourceFailure(error)) throw error;
      return { problem: `no record of it was found, and at ${ref}: ${error.message.replace(/\.$/, '')}` };
    }
  }

  /** Finds the base of devices that report this version, and perhaps the digest of its images. */
  async findReported(version: string, imagesDigest: string | undefined): Promise<FoundBase> {
    const { repository } = this.#scope.checkout;
    const warn = (error: unknown): undefined => {
      if (!isSourceFailure(error)) throw error;
      this.#workspace.log.warn(`The tag of ${version} could not be looked up. ${error.message}`);
    };
    const ref = repository && (await findVersionTag(repository, version, this.#settings.tagPrefix).catch(warn));
    return this.find({ version, imagesDigest, ref });
  }
}
