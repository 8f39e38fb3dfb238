import { DeltashipError } from '../core/errors.ts';
import { sum } from '../core/sum.ts';
import { plural } from '../core/wording.ts';
import type { Result } from './deployment.ts';

/** Numbers of devices. `success` includes those that had the artifact already. */
export type Counts = Record<Result | 'unfinished', number>;

export interface DeviceLog {
  device: string;
  /** The last lines, less control characters. Empty if the device sent no log. */
  lines: string[];
}

export interface DeploymentOutcome {
  id: string;
  artifact: string;
  devices: number;
  counts: Counts;
  /** Devices that the delta did not fit, and that were sent the full artifact. They are not among the failures. */
  resent: number;
  /** Those of the unfinished that have not started. */
  offline: number;
  /** Of the first few devices that failed. */
  logs: DeviceLog[];
}

export interface Outcome {
  deployments: DeploymentOutcome[];
  /** Devices whose wave was never started. */
  notSent?: number;
}

const PHRASES: Record<keyof Counts, string> = {
  success: 'succeeded',
  failure: 'failed',
  noartifact: 'had no artifact of their type',
  aborted: 'aborted',
  decommissioned: 'decommissioned',
  unfinished: 'unfinished',
};

export function describeCounts({ artifact, devices, counts, resent }: Omit<DeploymentOutcome, 'logs'>): string {
  const keys = (Object.keys(PHRASES) as (keyof Counts)[]).filter((key) => counts[key] > 0);
  const parts = [
    ...keys.map((key) => `${counts[key]} ${PHRASES[key]}`),
    ...(resent > 0 ? [`${resent} sent the full artifact`] : []),
  ];
  return `${artifact} on ${plural(devices, 'device')}: ${parts.join(', ')}`;
}

/** Throws unless every device succeeded. A failure comes before a time limit. */
export function requireSuccess({ deployments, notSent = 0 }: Outcome): void {
  const open = deployments.filter(({ counts, devices, resent }) => counts.success + resent < devices);
  if (open.length === 0) return;
  const unfinished = sum(open.map(({ counts }) => counts.unfinished));
  const offline = sum(open.map((outcome) => outcome.offline));
  const failed = sum(open.map(({ counts, devices, resent }) => devices - counts.success - resent)) - unfinished;
  const details = [
    ...open.map(describeCounts),
    ...(notSent > 0 ? [`${plural(notSent, 'device')} in later waves got nothing`] : []),
  ].join('; ');
  if (failed > 0) {
    const message = `${plural(failed, 'device')} did not install the release (${details}).`;
    const hint = 'Run the job again to retry them, or go back with "deltaship deploy" and the older release.';
    throw new DeltashipError('DEPLOYMENT_FAILED', message, hint);
  }
  const message = `${plural(unfinished, 'device')} had not finished when the time limit passed, ${offline} of them offline (${details}).`;
  const hint = 'The deployments stay open for devices that are offline. Run the job again to go on waiting.';
  throw new DeltashipError('DEPLOYMENT_TIMEOUT', message, hint);
}
