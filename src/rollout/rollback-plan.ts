import { findPreviousVersion } from './deployment-name.ts';
import type { Entry } from './queue.ts';
import { endTime, findArtifact, findRunning, isForDevice, isUnfinished, listEntries, runQueue } from './queue.ts';
import { isAbortable } from './situation.ts';
import type { Deployment, Device, DeviceReport, Snapshot } from './snapshot.ts';
import { entryVersion } from './standing.ts';

/** A job sends within this time of its last look at the deployments. */
const SEND_WINDOW_MS = 60_000;

/** What must be aborted so that no more devices of a target take a release. */
export interface Recall {
  /** The open deployments that have no unfinished device outside the target. */
  deployments: Deployment[];
  /** The devices to take out of a deployment that must go on for others. */
  devices: string[];
}

/** Finds what is still open of `version`. */
export function planRecall(snapshot: Snapshot, version: string): Recall {
  const ids = new Set(snapshot.devices.map(({ id }) => id));
  const entries = listEntries(snapshot);
  const queues = snapshot.devices.map(({ id }) => ({
    id,
    queue: (entries.get(id) ?? []).filter(({ status }) => isUnfinished(status)),
  }));
  const open = new Set(queues.flatMap(({ queue }) => queue.map(({ deployment }) => deployment)));
  const deployments = [...open].filter((each) => isOfVersion(each, version) && isAbortable(each, ids, snapshot));
  // The server aborts the head of a device's queue, and may take the next one with it, whatever that installs.
  const devices = queues.filter(({ queue }) => {
    const rest = queue.filter(({ deployment }) => !deployments.includes(deployment));
    const hit = rest.slice(0, rest[0]?.status === 'started' ? 2 : 1);
    return hit.length > 0 && hit.every(({ deployment }) => isOfVersion(deployment, version));
  });
  return { deployments, devices: devices.map(({ id }) => id) };
}

/** Gives the snapshot as it would be after a recall, for a dry run. */
export function assumeRecalled(snapshot: Snapshot, { deployments, devices }: Recall, version: string): Snapshot {
  const aborted = devices.map((id): [string, DeviceReport] => [id, { status: 'aborted' }]);
  const recall = (deployment: Deployment): Deployment => {
    if (!deployment.isOpen || !isOfVersion(deployment, version)) return deployment;
    const finished = [...deployment.reports].filter(([, { status }]) => status !== 'started');
    if (deployments.includes(deployment)) return { ...deployment, isOpen: false, reports: new Map(finished) };
    return { ...deployment, reports: new Map([...deployment.reports, ...aborted, ...finished]) };
  };
  return { ...snapshot, deployments: snapshot.deployments.map(recall) };
}

/**
 * Lists the devices that took `version`, each with the version that it ran before, if that is known. One that has since
 * been given a third release, by hand or by a rollback to another version, is not among them.
 */
export function listReturns(snapshot: Snapshot, version: string): Map<string, string | undefined> {
  const allEntries = listEntries(snapshot);
  const returns = new Map<string, string | undefined>();
  for (const device of snapshot.devices) {
    const entries = (allEntries.get(device.id) ?? []).filter((entry) => findArtifact(entry, device));
    const end = entries.findLastIndex(({ deployment }) => isOfVersion(deployment, version)) + 1;
    const start =
      entries
        .slice(0, end)
        .findLastIndex(({ deployment, status }) => status !== 'aborted' && !isOfVersion(deployment, version)) + 1;
    const attempts = entries
      .slice(start, end)
      .filter(({ deployment, report }) => isOfVersion(deployment, version) && !report?.hadArtifact);
    const running = findRunning(device, entries, () => false);
    // A device may have committed the release just as it was aborted, and one that could not be recalled is yet to take it.
    const isBoundForIt = runQueue(device, running, entries.slice(0, end)).version === version;
    const taken =
      attempts.findLast(({ status }) => status === 'success') ?? (isBoundForIt ? attempts.at(-1) : undefined);
    if (!taken) continue;
    const previous = findPrevious(device, taken, attempts, entries.slice(0, start), version);
    const last = runQueue(device, running, entries).version;
    if (last === undefined || last === version || last === previous) returns.set(device.id, previous);
  }
  return returns;
}

/** Asks the surest witness: the delta that the device took, its deployment before, or what inventory said at the time. */
function findPrevious(
  device: Device,
  taken: Entry,
  attempts: Entry[],
  earlier: Entry[],
  version: string,
): string | undefined {
  const bases = taken.deployment.artifacts
    .filter((artifact) => isForDevice(artifact, device))
    .map(({ base }) => base?.version);
  if (taken.status === 'success' && bases.length === 1 && bases[0]) return bases[0];
  const success = earlier.findLast(({ status }) => status === 'success');
  const installed = success && entryVersion(success, device);
  const { running: noted, queued } = findPreviousVersion(taken.deployment.mark, taken.position);
  // What was queued may have been installed at any time after the job read the device, even before it sent.
  const isNoteInDoubt =
    (queued !== undefined && queued === installed) ||
    (success && isSimultaneous(success, taken, noted)) ||
    (success && endTime(success) >= taken.deployment.createdAt) ||
    attempts.some(({ report }) => report?.deltaVerdict === 'refused');
  const witnesses = isNoteInDoubt ? [installed, noted] : [noted, installed];
  return [...witnesses, bases.length === 1 ? bases[0] : undefined].find(
    (each) => each !== undefined && each !== version,
  );
}

/** Says whether two jobs sent at about the same time and saw the device on the same version, so that one missed the other. */
function isSimultaneous({ deployment, position }: Entry, later: Entry, seen: string | undefined): boolean {
  const base = deployment.artifacts[0]?.base?.version ?? findPreviousVersion(deployment.mark, position).running;
  return base === seen && later.deployment.createdAt - deployment.createdAt < SEND_WINDOW_MS;
}

function isOfVersion({ artifacts, mark }: Deployment, version: string): boolean {
  return !mark?.isRollback && artifacts.some(({ installs }) => installs.version === version);
}
