import { isNewerRelease } from '../version/version.ts';
import type { DeviceState, Entry } from './queue.ts';
import {
  findArtifact,
  findRunning,
  hasRelease,
  isForDevice,
  isUnfinished,
  listEntries,
  readStatus,
  runQueue,
} from './queue.ts';
import type { Device, Installed, ReleaseArtifact, Snapshot } from './snapshot.ts';

/** A release that devices are to run. */
export interface WantedRelease {
  version: string;
  /** Its artifacts, for all platforms. Those of one platform install the same images. */
  artifacts: ReleaseArtifact[];
}

/** What a job wants of the devices, and how it treats what happened before it began. */
export interface Goal {
  /** Gives the release that a device is to run, or nothing if the job is not about that device. */
  releaseFor(deviceId: string): WantedRelease | undefined;
  /** Whether a device on a newer release is sent this one too. */
  mayDowngrade: boolean;
  /** Whether the job undoes a release. */
  isRollback?: boolean;
  /** Whether the job can make a full artifact where the release has none. */
  canBuildFull: boolean;
  /**
   * - `send`: the job sends and leaves. Devices that failed before it began are tried again.
   * - `wait`: the same, but it waits for the results.
   * - `resume`: it carries on a rollout that earlier jobs began, so their failures and aborts hold.
   */
  mode: 'send' | 'wait' | 'resume';
}

/**
 * Where a device stands in a rollout.
 *
 * - `leftOut`: it cannot take the release. `newer`: it has a newer one, and keeps it. `upToDate`: it has this one.
 * - `unsent`: no wave has reached it. `waiting`: its queue ends in the release.
 * - `resend`: it refused a delta, or the one in its queue no longer fits. `judging`: a delta failed, and its log is awaited.
 * - `failed`: it could not install the release. `retry`: the same, but before this job began.
 */
export type StandingKind =
  'leftOut' | 'newer' | 'upToDate' | 'unsent' | 'waiting' | 'resend' | 'judging' | 'failed' | 'retry';

/** One device's place in a rollout. */
export interface Standing {
  device: Device;
  kind: StandingKind;
  /** Why it is left out. It follows "each", and is the same text for the same cause. */
  reason?: string;
  /** What it is to have. */
  wanted: Installed & { version: string };
  /** The artifacts of the wanted release for its type. */
  artifacts: ReleaseArtifact[];
  running: DeviceState;
  /** What it will have when this release's turn comes, so what a delta must fit. */
  base: DeviceState;
  /** It has refused a delta of this release, so only the full artifact will do. */
  needsFull: boolean;
  /** All its deployments, oldest first. */
  entries: Entry[];
  /** Those of the wanted release since it was last sent another: its part in this rollout. */
  attempts: Entry[];
}

/** A device is sent a release at most this often by one job, whatever its inventory and its log say. */
const MAX_SENDS = 4;

/** Says whether an entry had ended when the job began. */
export type IsPast = (entry: Entry, deviceId: string) => boolean;

/** Makes the test for what is past, from the snapshot that a job began with. */
export function pastBefore(start: Snapshot): IsPast {
  const known = new Map(start.deployments.map((deployment) => [deployment.id, deployment]));
  return (entry, deviceId) => {
    const earlier = known.get(entry.deployment.id);
    return earlier !== undefined && !isUnfinished(readStatus(earlier, deviceId));
  };
}

/** Gives the version that an entry installs on a device, if it installs one. */
export function entryVersion(entry: Entry, device: Device): string | undefined {
  return findArtifact(entry, device)?.installs.version;
}

/** Says whether an entry failed by the fault of the release, as far as is known. */
export function isReleaseFailure({ status, report }: Entry): boolean {
  return status === 'noartifact' || (status === 'failure' && !report?.deltaVerdict);
}

/** Places each device that the goal is about. `start` is the snapshot that the job began with. */
export function listStandings(snapshot: Snapshot, goal: Goal, start = snapshot): Standing[] {
  const entries = listEntries(snapshot);
  const isPast = pastBefore(start);
  return snapshot.devices.flatMap((device) => {
    const release = goal.releaseFor(device.id);
    return release ? placeDevice(device, entries.get(device.id) ?? [], release, goal, isPast) : [];
  });
}

function placeDevice(device: Device, entries: Entry[], release: WantedRelease, goal: Goal, isPast: IsPast): Standing {
  const first = release.artifacts.find((artifact) => isForDevice(artifact, device));
  const wanted = { version: release.version, images: first?.installs.images };
  const artifacts = release.artifacts.filter(
    (each) => isForDevice(each, device) && each.installs.images === wanted.images,
  );
  // A device that reports no type, or a false one, may be in a deployment that has no artifact for it.
  const isWanted = (entry: Entry): boolean =>
    entry.deployment.artifacts.some(({ installs }) => installs.version === wanted.version) &&
    (!goal.isRollback || entry.deployment.mark?.isRollback === true);
  const lastOther = entries.findLastIndex(
    (entry) => entry.status !== 'aborted' && !isWanted(entry) && findArtifact(entry, device),
  );
  const attempts = entries.slice(lastOther + 1).filter(isWanted);
  const isCurrent = (entry: Entry): boolean => !isPast(entry, device.id) || (goal.mode === 'resume' && isWanted(entry));

  const running = findRunning(device, entries, isCurrent);
  const base = runQueue(device, running, entries.slice(0, lastOther + 1));
  const needsFull = attempts.some(({ report }) => report?.deltaVerdict === 'refused');
  const standing = { device, wanted, artifacts, running, base, needsFull, entries, attempts };
  const reason = findReasonToLeaveOut(device, first);
  if (reason) return { ...standing, kind: 'leftOut', reason };
  return { ...standing, kind: classify(standing, goal, isCurrent) };
}

function classify(standing: Omit<Standing, 'kind'>, goal: Goal, isCurrent: (entry: Entry) => boolean): StandingKind {
  const { device, wanted, artifacts, running, base, entries, attempts } = standing;
  const sent = attempts.filter(({ status }) => status !== 'aborted');
  const last = sent.at(-1);
  if (hasRelease(base, wanted)) {
    // It may get there only by an earlier deployment, which a later one that does not fit leaves in force.
    const isOnItsWay =
      !hasRelease(running, wanted) ||
      entries.some((entry) => entry.status === 'started' && findArtifact(entry, device));
    return isOnItsWay ? 'waiting' : 'upToDate';
  }
  if (hasRelease(runQueue(device, base, attempts), wanted)) return 'waiting';
  if (!goal.mayDowngrade && isAhead(standing)) return 'newer';
  if (!last || last.status === 'success') return 'unsent';

  const verdict = last.report?.deltaVerdict;
  if (verdict === 'awaited' && goal.mode !== 'send') return 'judging';
  const canHaveFull = goal.canBuildFull || artifacts.some((artifact) => !artifact.base);
  const needsAnother = isUnfinished(last.status) || (verdict === 'refused' && canHaveFull);
  if (needsAnother) return sent.filter(isCurrent).length < MAX_SENDS ? 'resend' : 'failed';
  return isCurrent(last) ? 'failed' : 'retry';
}

/** A device whose inventory is silent is taken to have the last release that it installed, rather than be downgraded. */
function isAhead({ device, base, entries, wanted }: Omit<Standing, 'kind'>): boolean {
  const success = entries.findLast((entry) => entry.status === 'success' && findArtifact(entry, device));
  const version = base.version ?? (success && entryVersion(success, device));
  return version !== undefined && isNewerRelease(version, wanted.version);
}

function findReasonToLeaveOut(
  { deviceType, modules }: Device,
  artifact: ReleaseArtifact | undefined,
): string | undefined {
  if (!artifact) return `is of type ${deviceType}`;
  if (modules && artifact.module && !modules.includes(artifact.module))
    return `lacks the ${artifact.module} update module`;
  return undefined;
}

/** Says whether a device takes part in the rollout: it has the release, or is to get it. */
export function isMember({ kind }: Standing): boolean {
  return kind !== 'leftOut' && kind !== 'newer';
}

/** Says whether a device is to get the release, and does not have it yet. */
export function isBehind(standing: Standing): boolean {
  return isMember(standing) && standing.kind !== 'upToDate';
}
