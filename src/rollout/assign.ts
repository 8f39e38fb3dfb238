import { DeltashipError } from '../core/errors.ts';
import { plural } from '../core/wording.ts';
import { type Abilities, mayRead } from '../payload/delta-kinds.ts';
import { fits, hasRelease, isForDevice, isUnfinished } from './queue.ts';
import type { Installed, ReleaseArtifact } from './snapshot.ts';
import type { Standing } from './standing.ts';

/** Devices that have the same release, and are to get the same one. One delta can serve them all. */
export interface Cohort {
  /** What they will have when their turn comes. */
  base: Installed;
  wanted: Standing['wanted'];
  /** Whether a delta can serve them: their release is known exactly enough, and they have refused none. */
  takesDelta: boolean;
  /** Which kinds of delta they are known to read. Only `groupDeltaCohorts` tells. */
  abilities?: Abilities;
  devices: Standing[];
}

/** An artifact's name, and the devices that are to get it. */
export interface ArtifactAssignment {
  artifact: string;
  /** Whether every artifact of that name is a delta. */
  isDelta: boolean;
  devices: Standing[];
}

/** Sorts devices into cohorts, the largest first. */
export function groupCohorts(standings: readonly Standing[]): Cohort[] {
  const cohorts = new Map<string, Cohort>();
  for (const standing of standings) {
    const { wanted, needsFull } = standing;
    const { version, images, isFromName } = standing.base;
    const isKnown = version !== undefined && (images !== undefined || isFromName === true);
    const takesDelta = isKnown && !needsFull && version !== wanted.version;
    const key = JSON.stringify([version, images, takesDelta, wanted]);
    const cohort = cohorts.get(key) ?? { base: { version, images, isFromName }, wanted, takesDelta, devices: [] };
    cohort.devices.push(standing);
    cohorts.set(key, cohort);
  }
  return [...cohorts.values()].sort((a, b) => b.devices.length - a.devices.length);
}

/** Sorts devices into cohorts, and parts each by the kinds of delta that its devices read, the most able first. */
export function groupDeltaCohorts(standings: readonly Standing[]): Cohort[] {
  const rank = ({ readsNative, readsFileDeltas }: Abilities): number =>
    (readsNative ? 4 : 0) + (readsFileDeltas ? 2 : 0) + (readsNative === undefined ? 1 : 0);
  return groupCohorts(standings).flatMap((cohort) => {
    if (!cohort.takesDelta) return cohort;
    const parts = new Map<number, Cohort>();
    for (const standing of cohort.devices) {
      const { readsFileDeltas, readsNative } = standing.device;
      const abilities = { readsFileDeltas, readsNative };
      const part = parts.get(rank(abilities)) ?? { ...cohort, abilities, devices: [] };
      part.devices.push(standing);
      parts.set(rank(abilities), part);
    }
    return [...parts].sort(([a], [b]) => b - a).map(([, part]) => part);
  });
}

/** Chooses the smallest artifact that fits a device. `added` are artifacts that were built since the job began. */
export function chooseArtifact(
  { device, wanted, artifacts, base, needsFull }: Standing,
  added: readonly ReleaseArtifact[],
): ReleaseArtifact | undefined {
  const isOffered = (artifact: ReleaseArtifact): boolean =>
    isForDevice(artifact, device) && hasRelease(artifact.installs, wanted);
  let best: ReleaseArtifact | undefined;
  for (const artifact of [...artifacts, ...added.filter(isOffered)]) {
    const isUsable = needsFull ? !artifact.base : fits(artifact, base);
    const isReadable = !artifact.base || mayRead(device, artifact);
    // Small deltas often round to one size. The native one then wins, as it needs no xdelta3.
    const isBetter =
      !best ||
      artifact.bytes < best.bytes ||
      (artifact.bytes === best.bytes && artifact.isNative && device.readsNative);
    if (isUsable && isReadable && isBetter) best = artifact;
  }
  return best;
}

/** Gives each device the smallest artifact that fits it, deltas first. Throws if the server has none for some device. */
export function assignArtifacts(
  standings: readonly Standing[],
  added: readonly ReleaseArtifact[] = [],
): ArtifactAssignment[] {
  const assignments = new Map<string, ArtifactAssignment>();
  for (const { base, wanted, devices } of groupCohorts(standings)) {
    for (const standing of devices) {
      const artifact = chooseArtifact(standing, added);
      if (!artifact) {
        const message = `${plural(devices.length, 'device')} on ${base.version ?? 'no known release'} would need a full artifact, and the server has none of ${wanted.version}.`;
        throw new DeltashipError(
          'BASE_UNAVAILABLE',
          message,
          'Build it with --full, or narrow the target with --filter.',
        );
      }
      const isDelta = [...standing.artifacts, ...added].every(({ name, base }) => name !== artifact.name || base);
      const assignment = assignments.get(artifact.name) ?? { artifact: artifact.name, isDelta, devices: [] };
      assignment.devices.push(standing);
      assignments.set(artifact.name, assignment);
    }
  }
  return [...assignments.values()].sort((a, b) => Number(b.isDelta) - Number(a.isDelta));
}

/** Counts the devices that each artifact is for. One that already waits for the release counts for what it was sent. */
export function listSteps(
  behind: readonly Standing[],
  added: readonly ReleaseArtifact[] = [],
): { artifact: string; devices: number }[] {
  const queuedName = ({ kind, attempts }: Standing): string | undefined =>
    kind === 'waiting' ? attempts.findLast(({ status }) => isUnfinished(status))?.deployment.artifactName : undefined;
  const assignments = assignArtifacts(
    behind.filter(({ kind }) => kind !== 'waiting'),
    added,
  );
  const counts = new Map(assignments.map(({ artifact, devices }) => [artifact, devices.length]));
  for (const name of behind.map(queuedName)) if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([artifact, devices]) => ({ artifact, devices }));
}
