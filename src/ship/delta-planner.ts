import type { Logger } from '../core/logger.ts';
import { plural } from '../core/wording.ts';
import type { Base } from '../payload/base.ts';
import type { Cohort } from '../rollout/assign.ts';
import { hasRelease } from '../rollout/queue.ts';
import type { BaseFinder } from './base/find.ts';

/** The most deltas that one job builds, unless the user says otherwise. */
export const DEFAULT_MAX_BASES = 5;

/** A delta to build, and the ids of the devices that it is for. */
export interface PlannedDelta {
  base: Base;
  devices: string[];
}

/** Chooses the cohorts that get a delta. It can be asked again as the fleet changes, and tries each release only once. */
export class DeltaPlanner {
  readonly #finder: BaseFinder;
  readonly #log: Logger;
  /** The releases that were tried as a base, by version and images. */
  readonly #tried = new Set<string>();
  /** The versions that have a delta. Two deltas from one version would have one name. */
  readonly #used = new Set<string>();
  readonly #maxBases: number;

  constructor(finder: BaseFinder, maxBases: number, log: Logger) {
    this.#finder = finder;
    this.#maxBases = maxBases;
    this.#log = log;
  }

  /** Gives the deltas that these cohorts call for and no earlier call gave, and the devices that need the full artifact. */
  async plan(cohorts: Cohort[]): Promise<{ deltas: PlannedDelta[]; full?: { devices: string[] } }> {
    const deltas: PlannedDelta[] = [];
    let fullDevices: string[] = [];
    // Devices that report their images know their release exactly, so they choose the base for those that do not.
    const hasExactTwin = ({ base }: Cohort): boolean =>
      base.isFromName === true &&
      cohorts.some((other) => other.takesDelta && other.base.version === base.version && other.base.images);
    for (const cohort of cohorts.toSorted((a, b) => Number(hasExactTwin(a)) - Number(hasExactTwin(b)))) {
      const ids = cohort.devices.map(({ device }) => device.id);
      const isServed = ({ base }: PlannedDelta): boolean =>
        hasRelease(cohort.base, { version: base.version, images: base.imagesDigest });
      const shared = cohort.takesDelta ? deltas.find(isServed) : undefined;
      const base = shared ? undefined : await this.#findBase(cohort);
      if (shared) shared.devices = shared.devices.concat(ids);
      else if (base) deltas.push({ base, devices: ids });
      else fullDevices = fullDevices.concat(ids);
    }
    return { deltas, ...(fullDevices.length > 0 && { full: { devices: fullDevices } }) };
  }

  async #findBase({ base: { version, images }, takesDelta, devices }: Cohort): Promise<Base | undefined> {
    const key = JSON.stringify([version, images]);
    if (!takesDelta || !version || this.#tried.has(key) || this.#used.has(version) || this.#used.size >= this.#maxBases)
      return undefined;
    const { base, problem } = await this.#finder.findReported(version, images);
    this.#tried.add(key);
    if (base) this.#used.add(version);
    else this.#log.warn(`${plural(devices.length, 'device')} on ${version} will get the full artifact: ${problem}.`);
    return base;
  }
}
