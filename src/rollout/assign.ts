import { DeltashipError } from '../core/errors.ts';
import { plural } from '../core/wording.ts';
import { FILE_DELTA_SUFFIX } from '../payload/file-delta.ts';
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
  /** Whether they are known to read a file delta too. Only `groupDeltaCohorts` tells. */
  takesFileDelta?: boolean;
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

/** Sorts devices into cohorts, and parts those that read a file delta from those that do not. */
export function groupDeltaCohorts(standings: readonly Standing[]): Cohort[] {
  return groupCohorts(standings).flatMap((cohort) => {
    const reads = ({ device }: Standing): boolean => cohort.takesDelta && device.readsFileDeltas === true;
    const parts = [
      { ...cohort, takesFileDelta: true, devices: cohort.devices.filter(reads) },
      { ...cohort, devices: cohort.devices.filter((standing) => !reads(standing)) },
    ];
    return parts.filter(({ devices }) => devices.length > 0);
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
    const isReadable = device.readsFileDeltas || !artifact.base || !artifact.name.endsWith(FILE_DELTA_SUFFIX);
    if (isUsable && isReadable && (!best || artifact.bytes < best.bytes)) best = artifact;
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
