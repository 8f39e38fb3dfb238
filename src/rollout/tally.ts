import type { Entry } from './queue.ts';
import { fits, isForDevice, isUnfinished } from './queue.ts';
import type { Situation } from './situation.ts';
import type { Device, ReleaseArtifact } from './snapshot.ts';
import type { Standing, StandingKind } from './standing.ts';
import type { CountedEntry } from './verdict.ts';
import { listCountedEntries } from './verdict.ts';

/** What became of a device. One that is `pending` was sent the release, and has not begun. */
export type DeviceFate =
  | 'succeeded'
  | 'failed'
  | 'aborted'
  | 'underWay'
  | 'pending'
  | 'notSent'
  | 'decommissioned'
  | 'rejected'
  | 'upToDate'
  | 'newer'
  | 'leftOut';

/** What the devices of one deployment download. A download that broke off counts whole. */
export interface DeploymentTraffic {
  id: string;
  bytes: number;
  /** The part of that which is for devices that have not begun. */
  pendingBytes: number;
  /** What the same devices would download as full artifacts. Null if the release has none. */
  fullBytes: number | null;
}

/** A rollout in numbers, as the job last saw it. */
export interface Tally {
  /** Each device counts once, however many deployments it is in. */
  devices: Partial<Record<DeviceFate, number>>;
  traffic: DeploymentTraffic[];
}

const FATE_BY_STATUS: Record<Entry['status'], DeviceFate> = {
  success: 'succeeded',
  failure: 'failed',
  noartifact: 'failed',
  aborted: 'aborted',
  decommissioned: 'decommissioned',
  started: 'underWay',
  queued: 'pending',
};

/** For the devices that are in none of the job's deployments. */
const FATE_BY_STANDING: Record<StandingKind, DeviceFate> = {
  leftOut: 'leftOut',
  newer: 'newer',
  upToDate: 'upToDate',
  waiting: 'pending',
  failed: 'failed',
  judging: 'failed',
  unsent: 'notSent',
  resend: 'notSent',
  retry: 'notSent',
};

/** Counts a rollout's devices and bytes. `added` are the artifacts that were built since it began. */
export function tallyRollout(situation: Situation, added: readonly ReleaseArtifact[]): Tally {
  const counted = listCountedEntries(situation);
  return { devices: countFates(situation.standings, counted), traffic: measureTraffic(situation, counted, added) };
}

function countFates(standings: readonly Standing[], counted: CountedEntry[]): Tally['devices'] {
  const fates = new Map(standings.map(({ device, kind }) => [device.id, FATE_BY_STANDING[kind]]));
  // A device's entries come oldest first, so its last one stands.
  for (const { id, status, departure = 'moved' } of counted)
    fates.set(id, isUnfinished(status) && departure !== 'moved' ? departure : FATE_BY_STATUS[status]);
  const counts: Tally['devices'] = {};
  for (const fate of fates.values()) counts[fate] = (counts[fate] ?? 0) + 1;
  return counts;
}

function measureTraffic(
  { snapshot, start, goal }: Situation,
  counted: CountedEntry[],
  added: readonly ReleaseArtifact[],
): DeploymentTraffic[] {
  // What a device reported at the start says best which of several artifacts it was given.
  const devices = new Map([...snapshot.devices, ...start.devices].map((device) => [device.id, device]));
  const traffic = new Map<string, DeploymentTraffic>();
  const compared = new Set<string>();
  for (const { id, entry } of counted.filter(isDownload)) {
    const device = devices.get(id) ?? { id, reported: {} };
    const artifact = findDownloaded(entry, device);
    if (!artifact) continue;
    const full = [artifact, ...(goal.releaseFor(id)?.artifacts ?? []), ...added].find(
      ({ base, installs }) => !base && installs.images === artifact.installs.images,
    );
    const sums = traffic.get(entry.deployment.id) ?? {
      id: entry.deployment.id,
      bytes: 0,
      pendingBytes: 0,
      fullBytes: 0,
    };
    sums.bytes += artifact.bytes;
    if (entry.status === 'queued') sums.pendingBytes += artifact.bytes;
    // A device that refused a delta would have needed the full artifact only once.
    if (!compared.has(id)) sums.fullBytes = full && sums.fullBytes !== null ? sums.fullBytes + full.bytes : null;
    compared.add(id);
    traffic.set(sums.id, sums);
  }
  return [...traffic.values()];
}

function isDownload({ entry: { status, report }, departure }: CountedEntry): boolean {
  if (status === 'queued') return departure === undefined;
  return ['started', 'success', 'failure'].includes(status) && !report?.hadArtifact;
}

/** A deployment offers every artifact of a name, and the server picks the smallest that fits the device. */
function findDownloaded({ deployment }: Entry, device: Device): ReleaseArtifact | undefined {
  const offered = deployment.artifacts.filter((each) => isForDevice(each, device)).sort((a, b) => a.bytes - b.bytes);
  return offered.find((artifact) => fits(artifact, device.reported)) ?? offered[0];
}
