import { Memo } from '../core/memo.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerArtifact, ServerRelease } from '../mender/release.ts';
import type { ServerDeployment } from '../mender/replies.ts';
import type { Device } from './fleet.ts';

/** Oldest first. Asked for in the order that a deployment passes through them, so one that starts meanwhile is not missed. */
export async function openDeployments(client: MenderClient): Promise<ServerDeployment[]> {
  const pending = await client.findDeployments({ status: 'pending' });
  const started = await client.findDeployments({ status: 'inprogress' });
  const open = [...new Map([...pending, ...started].map((each) => [each.id, each])).values()];
  return open.reverse().sort((a, b) => Date.parse(a.created ?? '') - Date.parse(b.created ?? '') || 0);
}

/**
 * A new deployment waits behind a device's open ones, so a delta must fit what the device will run after those, not what
 * it runs today. This changes `devices` to that. One whose queue ends in `version` is left a step before that, so
 * that the job finds the open deployment and waits for it.
 */
export async function applyQueues(
  client: MenderClient,
  devices: Device[],
  software: string,
  version: string,
): Promise<number> {
  const byId = new Map(devices.map((device) => [device.id, device]));
  const [versionKey, imagesKey] = [`${software}.version`, `${software}.images`];
  const affects = ({ provides, clears }: ServerArtifact): boolean =>
    versionKey in provides ||
    clears.some((pattern) =>
      pattern.endsWith('*') ? versionKey.startsWith(pattern.slice(0, -1)) : pattern === versionKey,
    );
  const releases = new Memo<ServerRelease | undefined>();
  const changed = new Set<string>();
  const beforeWaiting = new Map<Device, Device>();

  for (const { id, artifact_name: name } of await openDeployments(client)) {
    // A name with a slash cannot be looked up, and is none of ours.
    const release = name.includes('/') ? undefined : await releases.get(name, () => client.release(name));
    const artifacts = release?.artifacts.filter(affects) ?? [];
    if (artifacts.length === 0) continue;
    const finished = new Set((await client.deploymentDevices(id, 'finished')).map((device) => device.id));
    for (const deviceId of await client.deploymentTargets(id)) {
      const device = byId.get(deviceId);
      if (!device || finished.has(deviceId)) continue;
      const fitting = artifacts.find(
        ({ deviceTypes, depends }) =>
          (!device.deviceType || deviceTypes.includes(device.deviceType)) &&
          (depends[versionKey] ?? device.version) === device.version &&
          (depends[imagesKey] ?? device.images) === device.images,
      );
      if (!fitting) continue;
      beforeWaiting.delete(device);
      if (fitting.provides[versionKey] === version) beforeWaiting.set(device, { ...device });
      else changed.add(deviceId);
      Object.assign(device, {
        version: fitting.provides[versionKey],
        images: fitting.provides[imagesKey],
        inconsistent: false,
      });
    }
  }
  for (const [device, before] of beforeWaiting) Object.assign(device, before, { isWaiting: true });
  return changed.size;
}
