import { isDeepStrictEqual } from 'node:util';
import type { Logger } from '../core/logger.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerArtifact } from '../mender/release.ts';
import type { Cohort } from '../rollout/assign.ts';
import { groupDeltaCohorts } from '../rollout/assign.ts';
import type { LastRelease } from '../rollout/last-release.ts';
import { listReleaseArtifacts } from '../rollout/server-release.ts';
import type { ReleaseArtifact } from '../rollout/snapshot.ts';
import type { ArtifactFacts } from '../rollout/software.ts';
import type { Standing, WantedRelease } from '../rollout/standing.ts';
import type { ReleaseRebuilder } from './release-rebuilder.ts';

/** The releases that a rollback goes back to: what the server has of each, and what could be built for them. */
export class EarlierReleases {
  readonly #client: MenderClient;
  readonly #last: LastRelease;
  readonly #rebuilder: ReleaseRebuilder;
  readonly #maxBases: number;
  readonly #stored = new Map<string, ServerArtifact[]>();
  readonly #releases = new Map<string, WantedRelease>();
  /** For each cohort that was tried, why it has no delta. One that has a delta has an empty text. */
  readonly #problems = new Map<string, string>();
  /** The pairs of releases that have a delta. */
  readonly #steps = new Set<string>();
  readonly #triedFull = new Set<string>();

  constructor(client: MenderClient, last: LastRelease, rebuilder: ReleaseRebuilder, maxBases: number) {
    this.#client = client;
    this.#last = last;
    this.#rebuilder = rebuilder;
    this.#maxBases = maxBases;
  }

  /** Looks a version up on the server, once. */
  async load(version: string): Promise<void> {
    if (this.#stored.has(version)) return;
    const { application, software } = this.#last;
    const stored = await listReleaseArtifacts(this.#client, `${application}-${version}`);
    const own = stored.filter((artifact) => software.describe(artifact)?.installs.version === version);
    this.#stored.set(version, own);
    if (own.length > 0)
      this.#releases.set(version, { version, artifacts: own.flatMap((each) => software.describe(each) ?? []) });
  }

  /** Gives a version that was loaded, unless the server lacks it. */
  get(version: string | undefined): WantedRelease | undefined {
    return version === undefined ? undefined : this.#releases.get(version);
  }

  /** Builds and uploads a delta for each cohort, or else the full artifact if the server lacks that. Gives what it added. */
  async provide(cohorts: Cohort[], log: Logger): Promise<ReleaseArtifact[]> {
    const added: ReleaseArtifact[] = [];
    for (const cohort of cohorts) {
      const { software } = this.#last;
      const { wanted } = cohort;
      const stored = (this.#stored.get(wanted.version) ?? []).filter(
        (each) => software.describe(each)?.installs.images === wanted.images,
      );
      const facts = (await this.#addDelta(cohort, stored)) ?? (await this.#addFull(cohort, stored, log));
      const artifact = facts && software.describe(facts);
      const known = this.#releases.get(wanted.version)?.artifacts;
      // Two cohorts on one release may be served by one delta.
      if (!artifact || known?.some((each) => isDeepStrictEqual(each, artifact))) continue;
      known?.push(artifact);
      added.push(artifact);
    }
    return added;
  }

  /** Says why a device gets the full artifact, in a phrase that follows "as". */
  explainFull(standing: Standing): string {
    if (standing.needsFull) return 'the delta did not fit';
    const [cohort] = groupDeltaCohorts([standing]) as [Cohort];
    if (!cohort.takesDelta) return 'it is not known what exactly is installed';
    return this.#problems.get(toKey(cohort)) || 'that is the smallest';
  }

  async #addDelta(cohort: Cohort, stored: ServerArtifact[]): Promise<ArtifactFacts | undefined> {
    const { base, takesDelta, abilities } = cohort;
    if (!takesDelta || !base.version || this.#problems.has(toKey(cohort))) return undefined;
    const step = toKey({ ...cohort, abilities: undefined });
    const { artifact, problem = '' } =
      this.#steps.has(step) || this.#steps.size < this.#maxBases
        ? await this.#rebuilder.addDelta(stored, { version: base.version, images: base.images, abilities })
        : { problem: `--max-bases is ${this.#maxBases}` };
    this.#problems.set(toKey(cohort), problem);
    if (artifact) this.#steps.add(step);
    return artifact;
  }

  async #addFull({ wanted }: Cohort, stored: ServerArtifact[], log: Logger): Promise<ArtifactFacts | undefined> {
    const key = JSON.stringify(wanted);
    if (this.#triedFull.has(key) || stored.some((each) => !this.#last.software.describe(each)?.base)) return undefined;
    const { artifact, problem } = await this.#rebuilder.addFull(stored);
    this.#triedFull.add(key);
    if (problem)
      log.warn(`The server has no full artifact of ${wanted.version}, and none can be built, as ${problem}.`);
    return artifact;
  }
}

function toKey({ base, wanted, abilities }: Cohort): string {
  return JSON.stringify([base.version, base.images, wanted, abilities]);
}
