import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { plural } from '../core/wording.ts';
import type { MenderClient } from '../mender/client.ts';
import { type Device, readFleet } from './fleet.ts';
import { applyQueues } from './queue.ts';
import type { SortedFleet } from './sort.ts';
import type { Target } from './target.ts';

/** How a target's devices stand, in numbers. */
export interface FleetSummary {
  upToDate: number;
  /** On a newer release, and left alone. */
  newer: number;
  leftOut: { reason: string; devices: number }[];
  behind: { version: string | null; devices: number }[];
}

/**
 * The target's devices as they will be when a new deployment's turn comes, in the order in which waves take them: those
 * that already wait for `version`, and then the most recently seen, which are the least likely to hold a wave up.
 */
export async function surveyFleet(
  client: MenderClient,
  target: Target,
  release: { software: string; version: string },
  { log }: Context,
): Promise<Device[]> {
  const devices = await readFleet(client, target, release.software);
  const queued = await applyQueues(client, devices, release.software, release.version);
  if (queued > 0)
    log.info(`${plural(queued, 'device')} with another deployment queued, planned for as if it succeeds.`);
  return devices.sort(
    (a, b) => Number(b.isWaiting ?? false) - Number(a.isWaiting ?? false) || (b.lastSeen ?? 0) - (a.lastSeen ?? 0),
  );
}

/** Logs how the devices stand, and fails if none of them can take the release. */
export function summarizeFleet(
  { upToDate, newer, leftOut, behind }: SortedFleet,
  version: string,
  log: Logger,
): FleetSummary {
  const reasons = new Map<string, number>();
  for (const { reason } of leftOut) reasons.set(reason, (reasons.get(reason) ?? 0) + 1);
  const exclusions = [...reasons].map(([reason, count]) => `${plural(count, 'device')} left out, as each ${reason}.`);
  if (upToDate.length + newer.length + behind.length === 0) {
    const message = `No device of the target can take the release: ${exclusions.join(' ')}`;
    throw new DeltashipError('TARGET_EMPTY', message, 'Check the device types, the update module and the target.');
  }
  for (const line of exclusions) log.info(line);
  if (upToDate.length > 0) log.info(`${plural(upToDate.length, 'device')} already on ${version}.`);
  if (newer.length > 0) log.info(`${plural(newer.length, 'device')} on a newer release, and left alone.`);
  for (const cohort of behind)
    log.info(`${plural(cohort.devices.length, 'device')} on ${cohort.version ?? 'no known release'}.`);
  return {
    upToDate: upToDate.length,
    newer: newer.length,
    leftOut: [...reasons].map(([reason, devices]) => ({ reason, devices })),
    behind: behind.map((cohort) => ({ version: cohort.version ?? null, devices: cohort.devices.length })),
  };
}

/** Looks again, as another job may have gone ahead while this one was building or waiting. */
export async function findNewerDevices(
  client: MenderClient,
  target: Target,
  { software, version, isNewer }: { software: string; version: string; isNewer(running: string): boolean },
): Promise<Set<string>> {
  const devices = await readFleet(client, target, software);
  await applyQueues(client, devices, software, version);
  return new Set(
    devices.filter((device) => !device.inconsistent && device.version && isNewer(device.version)).map(({ id }) => id),
  );
}
