import { sum } from '../core/sum.ts';
import { formatBytes, plural } from '../core/wording.ts';
import type { ShipOptions } from './options.ts';
import type { ShipResult } from './result.ts';

// A developer who sends each edit to a device wants to know what came of it, and not how.

/** Says whether a job is a turn of the edit loop: a development build that goes straight to some devices. */
export function isEditLoop(options: ShipOptions): boolean {
  const { devices = [], filters = [], deviceGroup, allDevices, release, deploy, dryRun, explain, waves } = options;
  const hasTarget = devices.length + filters.length > 0 || deviceGroup || allDevices;
  return Boolean(hasTarget) && !(release || dryRun || explain || (waves && devices.length === 0) || deploy === false);
}

/** Says in a few lines what a turn of the edit loop came to. What made it fail is left to its error. */
export function describeEdit(result: ShipResult): string[] {
  const { name, version, fleet, unchanged = 0, artifacts, deployments, outcome } = result;
  const lines = (fleet?.leftOut ?? []).map(
    ({ reason, devices }) => `${plural(devices, 'device')} left out, as each ${reason}.`,
  );
  if (fleet?.newer) lines.push(`${plural(fleet.newer, 'device')} on a newer build, and left alone.`);
  if (unchanged > 0) lines.push(`Nothing has changed for ${plural(unchanged, 'device')}, so nothing was sent there.`);
  else if (fleet?.upToDate) lines.push(`${plural(fleet.upToDate, 'device')} already on this build.`);
  for (const { name: artifact, kind, bytes } of artifacts) {
    const devices = sum(deployments.map((each) => (each.artifact === artifact ? each.devices : 0)));
    const what = kind === 'delta' ? 'a delta' : 'a full artifact';
    if (devices > 0)
      lines.push(
        `Sent ${name} ${shortenVersion(version)} to ${plural(devices, 'device')}, as ${what} of ${formatBytes(bytes)}.`,
      );
  }
  const installed = sum((outcome?.deployments ?? []).map(({ counts }) => counts.success));
  if (installed > 0) lines.push(`Installed on ${plural(installed, 'device')}.`);
  if (!outcome && deployments.length > 0) lines.push('"deltaship status" shows how it goes.');
  return lines;
}

/** Cuts the UUID of each development version in a text to its first digits, which tell builds apart well enough. */
export function shortenVersion(text: string): string {
  return text.replace(/(\+[0-9a-f]{8})(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g, '$1');
}
