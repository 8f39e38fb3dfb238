import type { Logger } from '../core/logger.ts';
import { plural } from '../core/wording.ts';
import type { Base } from '../payload/base.ts';
import type { Cohort } from '../rollout/assign.ts';
import { hasRelease } from '../rollout/queue.ts';
import type { BaseFinder } from './base/find.ts';
import type { DeltaChooser } from './delta-chooser.ts';

/** The most deltas that one job builds, unless the user says otherwise. */
export const DEFAULT_MAX_BASES = 5;

/** A delta to build, and the ids of the devices that it is for. */
export interface PlannedDelta {
  base: Base;
  devices: string[];
}

/** Chooses the cohorts that get a delta. It can be asked again as the fleet changes, and tries each cohort only once. */
export class DeltaPlanner {
  readonly #finder: BaseFinder;
  readonly #log: Logger;
  readonly #chooser: DeltaChooser;
  /** The cohorts whose release was tried as a base. */
  readonly #tried = new Set<string>();
  /** The base of each version that has a delta. Deltas from two builds of one version would have one name. */
  readonly #bases = new Map<string, Base>();
  /** The bases of the deltas that have been planned. */
  readonly #planned = new Set<Base>();
  readonly #maxBases: number;

  constructor(finder: BaseFinder, chooser: DeltaChooser, maxBases: number, log: Logger) {
    this.#finder = finder;
    this.#chooser = chooser;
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
      const found = await this.#findBase(cohort);
      const others = cohorts.flatMap((other) => (other.base.version === cohort.base.version && other.abilities) || []);
      const base = found && (await this.#chooser.choose(found, cohort.abilities, others));
      const shared = deltas.find((delta) => delta.base === base);
      if (shared) shared.devices = shared.devices.concat(ids);
      else if (base && !this.#planned.has(base)) deltas.push({ base, devices: ids });
      else fullDevices = fullDevices.concat(ids);
      if (base) this.#planned.add(base);
    }
    return { deltas, ...(fullDevices.length > 0 && { full: { devices: fullDevices } }) };
  }

  async #findBase({ base: installed, takesDelta, abilities, devices }: Cohort): Promise<Base | undefined> {
    const { version, images } = installed;
    if (!takesDelta || !version) return undefined;
    const known = this.#bases.get(version);
    if (known) return hasRelease(installed, { version, images: known.imagesDigest }) ? known : undefined;
    const key = JSON.stringify([version, images, abilities]);
    if (this.#tried.has(key) || this.#bases.size >= this.#maxBases) return undefined;
    const { base, problem } = await this.#finder.findReported(version, images);
    this.#tried.add(key);
    if (base) this.#bases.set(version, base);
    else this.#log.warn(`${plural(devices.length, 'device')} on ${version} will get the full artifact: ${problem}.`);
    return base;
  }
}
