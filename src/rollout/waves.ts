import type { RolloutPolicy } from './policy.ts';
import type { Situation } from './situation.ts';
import { dueTime } from './situation.ts';
import type { Deployment } from './snapshot.ts';
import type { Standing } from './standing.ts';

/** A decision to send the release to some devices. */
export interface Send {
  action: 'send';
  devices: Standing[];
  /** The wave that they belong to, as its place in the policy, counted from 1. */
  wave: number;
  /** Set if some of the devices have not been sent the release before: the wave as people count, empty ones left out. */
  opens?: { number: number; count: number; devices: number };
  /** The deployments that no device took up, which are to be aborted once these devices have taken their place. */
  replaces?: Deployment[];
}

/** The wave that was opened last. */
export interface LastWave {
  /** The newest deployment that was the first to reach some device. Absent if nothing has been sent. */
  opening: Deployment | undefined;
  number: number;
  /** The devices that the wave was the first to reach. */
  devices: Standing[];
  /** Whether one of them has installed the release. */
  hasSuccess: boolean;
}

/** Finds the wave that was opened last, from the deployments that first reached each device. */
export function findLastWave(members: Standing[], situation: Situation): LastWave {
  const firstDeployment = ({ kind, attempts }: Standing): Deployment | undefined =>
    kind === 'unsent' ? undefined : attempts.find(({ status }) => status !== 'aborted')?.deployment;
  const openings = new Set(members.map(firstDeployment));
  const hasDepartedSuccess = ({ isOwn, reports }: Deployment): boolean =>
    isOwn && [...situation.snapshot.departed.keys()].some((id) => reports.get(id)?.status === 'success');
  const opening = situation.snapshot.deployments.findLast((each) => openings.has(each) || hasDepartedSuccess(each));
  const isInWave = (deployment: Deployment | undefined): boolean =>
    deployment !== undefined && deployment.mark?.wave === opening?.mark?.wave && deployment.isOwn === opening?.isOwn;
  const devices = members.filter((standing) => isInWave(firstDeployment(standing)));
  const hasSuccess =
    devices.some(({ kind }) => kind === 'upToDate') ||
    situation.snapshot.deployments.filter(isInWave).some(hasDepartedSuccess);
  return { opening, number: opening?.mark?.wave ?? 1, devices, hasSuccess };
}

/**
 * Finds the devices that would hold a rollout up for ever: an earlier job gave them their time, they never began, and no
 * other device of their wave has shown that the release works.
 */
export function findAbsentDevices(members: Standing[], situation: Situation): Set<Standing> {
  const { devices, hasSuccess } = findLastWave(members, situation);
  if (hasSuccess) return new Set();
  const isAbsent = (standing: Standing): boolean =>
    standing.kind === 'waiting' &&
    standing.attempts.every(({ status }) => status === 'queued' || status === 'aborted') &&
    !standing.attempts.some(({ deployment }) => situation.created.has(deployment.id)) &&
    dueTime(standing, situation) <= situation.start.now;
  return new Set(devices.filter(isAbsent));
}

/**
 * Chooses the devices of the next wave. The most recently seen go first, as they are the least likely to hold it up.
 * `total` counts the rollout's devices, and `absent` those among them that must be replaced.
 */
export function planNextWave(unsent: Standing[], total: number, absent: number, policy: RolloutPolicy): Send {
  const reached = total - unsent.length - absent;
  const sizes = policy.waves.map((amount) => Math.min(amount(total), total));
  const index = sizes.findIndex((size) => size > reached);
  const lastAbort = ({ attempts }: Standing): number =>
    attempts.findLast(({ status }) => status === 'aborted')?.deployment.createdAt ?? 0;
  const devices = unsent
    .toSorted((a, b) => lastAbort(a) - lastAbort(b) || (b.device.reportedAt ?? 0) - (a.device.reportedAt ?? 0))
    .slice(0, (sizes[index] as number) - reached);
  const growing = sizes.flatMap((size, at) => (size > Math.max(0, ...sizes.slice(0, at)) ? at : []));
  const opens = { number: growing.filter((at) => at <= index).length, count: growing.length, devices: devices.length };
  return { action: 'send', devices, wave: index + 1, opens };
}
