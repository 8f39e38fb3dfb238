import { plural } from '../core/wording.ts';
import type { Entry } from './queue.ts';
import { endTime } from './queue.ts';
import type { Situation } from './situation.ts';
import { countDepartedSuccesses, dueTime, isAbortable, listOpenDeployments } from './situation.ts';
import type { Standing } from './standing.ts';
import { isMember, isReleaseFailure } from './standing.ts';
import type { Stop } from './stop.ts';
import { failureLimit, findStop } from './stop.ts';
import type { Wait } from './waits.ts';
import { waitForLast, waitForWave, waitOutPause } from './waits.ts';
import type { Send } from './waves.ts';
import { findAbsentDevices, findLastWave, planNextWave } from './waves.ts';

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
