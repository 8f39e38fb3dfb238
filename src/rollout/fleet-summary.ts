import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { plural } from '../core/wording.ts';
import { groupCohorts } from './assign.ts';
import type { Standing, StandingKind } from './standing.ts';
import { isBehind } from './standing.ts';

/** How a target's devices stand, in numbers. */
export interface FleetSummary {
  upToDate: number;
  /** On a newer release, and left alone. */
  newer: number;
  leftOut: { reason: string; devices: number }[];
  behind: { version: string | null; devices: number }[];
}

/** Counts devices by how they stand. */
function summarizeFleet(standings: readonly Standing[]): FleetSummary {
  const count = (kind: StandingKind): number => standings.filter((standing) => standing.kind === kind).length;
  const reasons = new Map<string, number>();
  for (const { reason } of standings) if (reason) reasons.set(reason, (reasons.get(reason) ?? 0) + 1);
  return {
    upToDate: count('upToDate'),
    newer: count('newer'),
    leftOut: [...reasons].map(([reason, devices]) => ({ reason, devices })),
    behind: groupCohorts(standings.filter(isBehind)).map(({ base, devices }) => ({
      version: base.version ?? null,
      devices: devices.length,
    })),
  };
}

/** Logs how the devices stand before a rollout of `version`, and fails if there are some but none can take it. */
export function reportFleet(standings: readonly Standing[], version: string, log: Logger): FleetSummary {
  const summary = summarizeFleet(standings);
  const { upToDate, newer, leftOut, behind } = summary;
  const exclusions = leftOut.map(({ reason, devices }) => `${plural(devices, 'device')} left out, as each ${reason}.`);
  if (leftOut.length > 0 && upToDate + newer + behind.length === 0) {
    const message = `No device of the target can take the release: ${exclusions.join(' ')}`;
    throw new DeltashipError('TARGET_EMPTY', message, 'Check the device types, the update module and the target.');
  }
  const queued = standings.filter(({ base, running }) => base !== running).length;
  if (queued > 0)
    log.info(`${plural(queued, 'device')} with another deployment queued, planned for as if it succeeds.`);
  for (const line of exclusions) log.info(line);
  if (upToDate > 0) log.info(`${plural(upToDate, 'device')} already on ${version}.`);
  if (newer > 0) log.info(`${plural(newer, 'device')} on a newer release, and left alone.`);
  for (const cohort of behind)
    log.info(`${plural(cohort.devices, 'device')} on ${cohort.version ?? 'no known release'}.`);
  return summary;
}
