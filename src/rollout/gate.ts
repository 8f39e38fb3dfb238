import { plural } from '../core/wording.ts';
import type { RolloutPolicy } from './policy.ts';
import type { Entry } from './queue.ts';
import { endTime, isUnfinished } from './queue.ts';
import type { Situation } from './situation.ts';
import { countDepartedSuccesses, isAbortable, listOpenDeployments } from './situation.ts';
import type { Deployment } from './snapshot.ts';
import type { Standing } from './standing.ts';
import { isMember, isReleaseFailure } from './standing.ts';
import type { Stop } from './stop.ts';
import { failureLimit, findStop } from './stop.ts';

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

/** A decision to do nothing yet. */
export interface Wait {
  action: 'wait';
  /** A sentence for the user. */
  reason: string;
  /** When the wait ends even if no device does anything. */
  until: number;
  /** The number of devices whose results would end it sooner. None in a pause between waves. */
  awaited: number;
}

/** What a rollout does next. */
export type Decision = Send | Wait | Stop | { action: 'finish' };

/** Devices that refuse a delta are gathered this long, so that they do not each get a deployment of their own. */
const RESEND_DELAY_POLLS = 12;

/** Decides what a rollout does next. It is asked again after every change on the server, and before every send. */
export function decide(situation: Situation): Decision {
  const stop = findStop(situation);
  if (stop) return stop;

  const { snapshot, policy } = situation;
  const all = situation.standings.filter(isMember);
  const unsent = all.filter(({ kind }) => kind === 'unsent');
  const absent = unsent.length > 0 ? findAbsentDevices(all, situation) : new Set<Standing>();
  const absentIds = new Set([...absent].map(({ device }) => device.id));
  const replaces = listOpenDeployments([...absent]).filter((each) => isAbortable(each, absentIds, snapshot));

  const members = all.filter((standing) => !absent.has(standing));
  const lastWave = findLastWave(members, situation);
  const again = listResends(members, situation);
  const resend: Send | undefined =
    again.length > 0 ? { action: 'send', devices: again, wave: lastWave.number } : undefined;
  if (unsent.length === 0) return resend ?? waitForLast(members, situation) ?? { action: 'finish' };

  const total = all.length + countDepartedSuccesses(situation);
  const next = { ...planNextWave(unsent, total, absent.size, policy), replaces };
  const atRisk = members.filter((standing) => isAtRisk(standing, situation)).length;
  const limit = failureLimit(situation);
  // A wave that was cut short, by a job that was killed or by devices that have gone, is filled up without more ado.
  const isOpen = next.wave === 1 || !lastWave.opening || (lastWave.number === next.wave && lastWave.opening.isOwn);
  if (isOpen && atRisk <= limit) return { ...next, devices: [...again, ...next.devices] };
  if (resend) return resend;

  const busy = waitForWave(members, situation);
  if (busy) return busy;
  if (atRisk <= limit && lastWave.hasSuccess) return waitOutPause(lastWave, situation) ?? next;
  const reason =
    atRisk > limit
      ? `The next wave stays shut, as ${plural(atRisk, 'device')} failed or began to install and did not finish, and the limit is ${limit}.`
      : 'The next wave stays shut, as no device of the last one has installed the release.';
  const hope = situation.goal.mode === 'resume' ? undefined : waitForLast(members, situation);
  return hope ?? { action: 'stop', cause: 'gate', reason, abort: [], shared: [] };
}

/** The wave that was opened last. */
interface LastWave {
  /** The newest deployment that was the first to reach some device. Absent if nothing has been sent. */
  opening: Deployment | undefined;
  number: number;
  /** The devices that the wave was the first to reach. */
  devices: Standing[];
  /** Whether one of them has installed the release. */
  hasSuccess: boolean;
}

function findLastWave(members: Standing[], situation: Situation): LastWave {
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
function findAbsentDevices(members: Standing[], situation: Situation): Set<Standing> {
  const { devices, hasSuccess } = findLastWave(members, situation);
  if (hasSuccess) return new Set();
  const isAbsent = (standing: Standing): boolean =>
    standing.kind === 'waiting' &&
    standing.attempts.every(({ status }) => status === 'queued' || status === 'aborted') &&
    !standing.attempts.some(({ deployment }) => situation.created.has(deployment.id)) &&
    dueTime(standing, situation) <= situation.start.now;
  return new Set(devices.filter(isAbsent));
}

/** Takes the most recently seen devices first, as they are the least likely to hold a wave up. */
function planNextWave(unsent: Standing[], total: number, absent: number, policy: RolloutPolicy): Send {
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

/** Lists the devices that a wave has reached, and that must now be sent the release again. */
function listResends(members: Standing[], situation: Situation): Standing[] {
  const { snapshot, start, goal, policy } = situation;
  const resends = members.filter(({ kind }) => kind === 'resend');
  const retries = members.filter(({ kind }) => kind === 'retry');
  const isRipe = ({ attempts }: Standing): boolean => {
    const refusedAt = endTime(attempts.at(-1) as Entry);
    return refusedAt <= Math.max(start.now, snapshot.now - RESEND_DELAY_POLLS * policy.pollMs);
  };
  const isWaveBusy = members.some(
    (standing) => standing.kind === 'waiting' && dueTime(standing, situation) > snapshot.now,
  );
  const isDue = goal.mode !== 'wait' || retries.length > 0 || !isWaveBusy || resends.some(isRipe);
  return isDue ? [...retries, ...resends] : [];
}

/** A device that went silent while installing may have been cut off by the release. One that failed has yet to disprove it. */
function isAtRisk(standing: Standing, situation: Situation): boolean {
  const { kind, attempts } = standing;
  if (kind === 'upToDate' || kind === 'unsent') return false;
  const isSilent =
    attempts.some(({ status }) => status === 'started') && dueTime(standing, situation) <= situation.snapshot.now;
  return kind === 'failed' || kind === 'retry' || isSilent || attempts.some(isReleaseFailure);
}

/** Gives the time by which a device should have finished. One that came online late has its full time to install. */
function dueTime({ entries, attempts }: Standing, { policy }: Situation): number {
  const entry = attempts.findLast(({ status }) => status !== 'aborted') ?? entries.at(-1);
  if (!entry) return -Infinity;
  const { createdAt, mark } = entry.deployment;
  return Math.max(createdAt, entry.report?.startedAt ?? 0) + Math.min(policy.timeoutMs, mark?.timeoutMs ?? Infinity);
}

/** Waits for the devices that have time left. */
function waitForWave(members: Standing[], situation: Situation): Wait | undefined {
  const { now } = situation.snapshot;
  const dueTimes = members.flatMap((standing) => {
    if (standing.kind === 'judging') return now + situation.policy.pollMs;
    return standing.kind === 'waiting' && dueTime(standing, situation) > now ? dueTime(standing, situation) : [];
  });
  if (dueTimes.length === 0) return undefined;
  return {
    action: 'wait',
    reason: `${plural(dueTimes.length, 'device')} yet to finish.`,
    until: latest(dueTimes),
    awaited: dueTimes.length,
  };
}

/** Waits for every unfinished device, when nothing else is left to do. A job that is run again waits anew. */
function waitForLast(members: Standing[], { snapshot, start, goal, policy }: Situation): Wait | undefined {
  const unfinished = members.filter(({ kind }) => kind === 'waiting' || kind === 'judging' || kind === 'resend');
  const sentTimes = unfinished.map(({ attempts }) => attempts.at(-1)?.deployment.createdAt ?? 0);
  const until = Math.max(start.now, latest(sentTimes)) + policy.timeoutMs;
  const isOver = snapshot.now >= until && goal.mode !== 'resume' && unfinished.every(({ kind }) => kind === 'waiting');
  if (unfinished.length === 0 || isOver) return undefined;
  return {
    action: 'wait',
    reason: `${plural(unfinished.length, 'device')} yet to finish.`,
    until,
    awaited: unfinished.length,
  };
}

/** The pause runs from the end of a wave: when its last device finished, or else ran out of time. */
function waitOutPause({ devices, opening }: LastWave, situation: Situation): Wait | undefined {
  const { snapshot, policy } = situation;
  const ends = devices.map((standing) => {
    const last = standing.attempts.findLast(({ status }) => status !== 'aborted') as Entry;
    return Math.min(isUnfinished(last.status) ? Infinity : endTime(last), dueTime(standing, situation));
  });
  const until =
    Math.max(latest(ends), devices.length > 0 ? 0 : (opening?.finishedAt ?? opening?.createdAt ?? 0)) + policy.pauseMs;
  if (policy.pauseMs === 0 || snapshot.now >= until) return undefined;
  return { action: 'wait', reason: `Pausing until ${new Date(until).toISOString().slice(0, 19)}Z.`, until, awaited: 0 };
}

/** Works on more values than `Math.max` can be called with. */
function latest(times: number[]): number {
  return times.reduce((max, time) => Math.max(max, time), -Infinity);
}
