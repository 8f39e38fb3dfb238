import type { Deployment, Device, DeviceReport, Installed, ReleaseArtifact, Snapshot } from './snapshot.ts';

// The one model of how the server treats a device: it gets its open deployments one by one, oldest first.

/** One device's part in one deployment. */
export interface Entry {
  deployment: Deployment;
  /** The device's place in the deployment's list. */
  position: number;
  status: 'queued' | DeviceReport['status'];
  report: DeviceReport | undefined;
}

/** What a device has at some point in its queue. */
export interface DeviceState extends Installed {
  /** The server sends no artifact of this name, unless it is forced to. */
  artifactName: string | undefined;
}

/** Lists the entries of each device of the target, and of each that has left it, oldest first. */
export function listEntries({ devices, departed, deployments }: Snapshot): Map<string, Entry[]> {
  const entries = new Map<string, Entry[]>();
  for (const { id } of devices) entries.set(id, []);
  for (const id of departed.keys()) entries.set(id, []);
  for (const deployment of deployments) {
    for (const [position, id] of deployment.devices.entries()) {
      entries
        .get(id)
        ?.push({ deployment, position, status: readStatus(deployment, id), report: deployment.reports.get(id) });
    }
  }
  return entries;
}

/** Gives a device's status in a deployment. The server keeps nothing of one that had not asked before an abort. */
export function readStatus({ reports, isOpen }: Pick<Deployment, 'reports' | 'isOpen'>, id: string): Entry['status'] {
  return reports.get(id)?.status ?? (isOpen ? 'queued' : 'aborted');
}

/** Says whether a status is not yet the device's last in its deployment. */
export function isUnfinished(status: Entry['status']): status is 'queued' | 'started' {
  return status === 'queued' || status === 'started';
}

/** Gives the time at which an entry ended, or the nearest to it that the server tells. */
export function endTime({ report, deployment }: Entry): number {
  return report?.finishedAt ?? deployment.finishedAt ?? deployment.createdAt;
}

/** Says whether an artifact is for a device's type. A device that reports no type is given the benefit of the doubt. */
export function isForDevice({ deviceTypes }: ReleaseArtifact, { deviceType }: Device): boolean {
  return deviceType === undefined || deviceTypes.includes(deviceType);
}

/** Says whether a device has exactly this release. Where only the version is known, a delta's depends guard the rest. */
export function hasRelease(installed: Installed, release: Installed): boolean {
  return (
    installed.version === release.version && (installed.isFromName === true || installed.images === release.images)
  );
}

/** Says whether a device can install an artifact on top of what it has. */
export function fits({ base }: ReleaseArtifact, installed: Installed): boolean {
  return !base || hasRelease(installed, base);
}

/** Gives the artifact that an entry is about: any of its deployment's that is for the device and changes the application. */
export function findArtifact({ deployment }: Entry, device: Device): ReleaseArtifact | undefined {
  return deployment.artifacts.find((artifact) => isForDevice(artifact, device));
}

/**
 * Works out what a device runs now. It reports its inventory only after a deployment has ended, so a success that is
 * later than its last report counts for more. So does its last result, if `isTrusted` holds for that.
 */
export function findRunning(device: Device, entries: Entry[], isTrusted: (entry: Entry) => boolean): DeviceState {
  const ended = entries.filter(
    (entry) => !isUnfinished(entry.status) && entry.status !== 'aborted' && findArtifact(entry, device),
  );
  const success = ended.findLast(({ status }) => status === 'success');
  const isLater = (success?.report?.finishedAt ?? -Infinity) >= (device.reportedAt ?? Infinity);
  if (success && (isLater || (success === ended.at(-1) && isTrusted(success)))) {
    return { ...findArtifact(success, device)?.installs, artifactName: success.deployment.artifactName };
  }
  return { ...device.reported, artifactName: device.artifactName };
}

/** Works out what a device will have after the unfinished ones among `entries`, if each that fits it succeeds. */
export function runQueue(device: Device, running: DeviceState, entries: Entry[]): DeviceState {
  let state = running;
  for (const { status, deployment } of entries) {
    if (!isUnfinished(status)) continue;
    const artifact = deployment.artifacts.find((each) => isForDevice(each, device) && fits(each, state));
    if (artifact) state = { ...artifact.installs, artifactName: artifact.name };
  }
  return state;
}
