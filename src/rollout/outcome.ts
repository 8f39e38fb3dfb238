import { DeltashipError } from '../core/errors.ts';
import { plural } from '../core/wording.ts';
import { isUnharmed } from './device-log.ts';
import type { Entry } from './queue.ts';
import { isUnfinished } from './queue.ts';
import type { Departure, Deployment, Result } from './snapshot.ts';

/** Numbers of devices. `success` includes those that had the artifact already. */
export type Counts = Record<Result | 'rejected' | 'unfinished', number>;

/** The end of a failed device's log. */
export interface DeviceLog {
  device: string;
  /** The last lines, less control characters. Empty if the device sent no log. */
  lines: string[];
}

/** How one deployment stands, for the devices that the job is about. */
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

/** How the deployments of a job stand. */
export interface Outcome {
  deployments: DeploymentOutcome[];
  /** Devices whose wave was never started. */
  notSent?: number;
}

/** The client hears of an abort only when it next reports, which may be after its module has started the release. */
export const ABORTED_INSTALL_NOTE =
  'A device that is in the middle of an aborted install finishes it first, and then goes back by itself. The server cannot see that. Allow it twice the time that an update takes.';

const MAX_LOGS = 5;

const PHRASES: Record<keyof Counts, string> = {
  success: 'succeeded',
  failure: 'failed',
  noartifact: 'had no artifact of their type',
  aborted: 'aborted',
  decommissioned: 'decommissioned',
  rejected: 'rejected',
  unfinished: 'unfinished',
};

/** Describes a deployment's numbers in one line. */
export function describeCounts({ artifact, devices, counts, resent }: Omit<DeploymentOutcome, 'logs'>): string {
  const keys = (Object.keys(PHRASES) as (keyof Counts)[]).filter((key) => counts[key] > 0);
  const parts = [
    ...keys.map((key) => `${counts[key]} ${PHRASES[key]}`),
    ...(resent > 0 ? [`${resent} sent the full artifact`] : []),
  ];
  return `${artifact} on ${plural(devices, 'device')}: ${parts.join(', ')}`;
}

/** What a deployment's outcome needs to know of one device. */
export interface DeviceOutcome {
  id: string;
  status: Entry['status'];
  /** It refused a delta, and has been sent another artifact. */
  wasResent?: boolean;
  departure?: Departure;
}

/** Counts the devices of one deployment. One that is no longer accepted will never finish, and is named for what it is. */
export function countDevices(
  { id, artifactName }: Pick<Deployment, 'id' | 'artifactName'>,
  devices: readonly DeviceOutcome[],
): DeploymentOutcome {
  const counts = { success: 0, failure: 0, noartifact: 0, aborted: 0, decommissioned: 0, rejected: 0, unfinished: 0 };
  const outcome: DeploymentOutcome = {
    id,
    artifact: artifactName,
    devices: devices.length,
    counts,
    resent: 0,
    offline: 0,
    logs: [],
  };
  for (const { id: device, status, wasResent, departure } of devices) {
    if (wasResent) outcome.resent++;
    else if (!isUnfinished(status)) counts[status]++;
    else if (departure && departure !== 'moved') counts[departure]++;
    else {
      counts.unfinished++;
      if (status === 'queued') outcome.offline++;
    }
    if (status === 'failure' && !wasResent && outcome.logs.length < MAX_LOGS) outcome.logs.push({ device, lines: [] });
  }
  return outcome;
}

/** The numbers of devices that do not have the release, by the reason. */
export interface Shortfall {
  failed: number;
  aborted: number;
  unfinished: number;
  /** Those of the unfinished that have not started. */
  offline: number;
  /** One of those that have started, to name as an example. */
  silentDevice?: string;
}

/** Builds the error for a rollout that fell short, or nothing if it did not. A failure comes before a time limit. */
export function findShortfallError(
  { failed, aborted, unfinished, offline, silentDevice }: Shortfall,
  outcome: Outcome,
  reason = '',
): DeltashipError | undefined {
  const details = describeOutcome(outcome);
  const preface = reason && `${reason} `;
  if (failed + aborted > 0) {
    const causes = failed > 0 && aborted > 0 ? `: ${failed} failed, and ${aborted} aborted` : '';
    const message = `${preface}${plural(failed + aborted, 'device')} did not install the release${causes} (${details}).`;
    return new DeltashipError('DEPLOYMENT_FAILED', message, adviseOnFailure(failed, outcome));
  }
  if (unfinished === 0) return undefined;
  const message = `${preface}${plural(unfinished, 'device')} had not finished when the time limit passed, ${offline} of them offline (${details}).`;
  const check = silentDevice ? `Check on the devices that began and did not finish, such as ${silentDevice}. ` : '';
  const hint = `${check}The deployments stay open. Run the job again to go on waiting.`;
  return new DeltashipError('DEPLOYMENT_TIMEOUT', message, hint);
}

/** Says how the devices that failed are, as far as their logs tell, and what to do. */
function adviseOnFailure(failed: number, { deployments }: Outcome): string {
  const logs = deployments.flatMap((deployment) => deployment.logs);
  if (logs.length === 0 || !logs.every(({ lines }) => isUnharmed(lines)))
    return 'Run the job again to retry them, or go back with "deltaship rollback".';
  const subject =
    logs.length < failed
      ? `The ${logs.length} whose logs were read are`
      : failed === 1
        ? 'The one that failed is'
        : 'Those that failed are';
  const wayBack = deployments.some(({ counts }) => counts.success > 0)
    ? ' "deltaship rollback" takes it off the others.'
    : '';
  return `${subject} as before the update. Mend what the log shows, and ship again.${wayBack}`;
}

/** Describes, in one line, the deployments in which not every device succeeded, and the devices that got nothing. */
export function describeOutcome({ deployments, notSent = 0 }: Outcome): string {
  const open = deployments.filter(({ counts, devices, resent }) => counts.success + resent < devices);
  const rest = notSent > 0 ? [`${plural(notSent, 'device')} in later waves got nothing`] : [];
  return [...open.map(describeCounts), ...rest].join('; ') || 'nothing was left open';
}
