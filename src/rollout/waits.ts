import { plural } from '../core/wording.ts';
import type { Entry } from './queue.ts';
import { endTime, isUnfinished } from './queue.ts';
import type { Situation } from './situation.ts';
import { dueTime } from './situation.ts';
import type { Standing } from './standing.ts';
import type { LastWave } from './waves.ts';

/** A decision to do nothing yet. */
export interface Wait {
  action: 'wait';
  /** A sentence for the user. */
  reason: string;
  /** When the wait ends even if no device does anything. */
  until: number;
  /** The ids of the devices whose results would end it sooner. There are none in a pause between waves. */
  awaited: string[];
}

/** Decides to wait if some devices have time left. */
export function waitForWave(members: Standing[], situation: Situation): Wait | undefined {
  const { now } = situation.snapshot;
  const due = (standing: Standing): number =>
    standing.kind === 'judging' ? now + situation.policy.pollMs : dueTime(standing, situation);
  const awaited = members.filter(
    (standing) => (standing.kind === 'waiting' || standing.kind === 'judging') && due(standing) > now,
  );
  if (awaited.length === 0) return undefined;
  const reason = `${plural(awaited.length, 'device')} yet to finish.`;
  return { action: 'wait', reason, until: latest(awaited.map(due)), awaited: awaited.map(({ device }) => device.id) };
}

/**
 * Decides to wait if any device is unfinished, for when nothing else is left to do. A job that is run again waits anew.
 */
export function waitForLast(members: Standing[], { snapshot, start, goal, policy }: Situation): Wait | undefined {
  const unfinished = members.filter(({ kind }) => kind === 'waiting' || kind === 'judging' || kind === 'resend');
  const sentTimes = unfinished.map(({ attempts }) => attempts.at(-1)?.deployment.createdAt ?? 0);
  const until = Math.max(start.now, latest(sentTimes)) + policy.timeoutMs;
  const isOver = snapshot.now >= until && goal.mode !== 'resume' && unfinished.every(({ kind }) => kind === 'waiting');
  if (unfinished.length === 0 || isOver) return undefined;
  return {
    action: 'wait',
    reason: `${plural(unfinished.length, 'device')} yet to finish.`,
    until,
    awaited: unfinished.map(({ device }) => device.id),
  };
}

/**
 * Decides to wait if the pause is not over. It runs from the wave's end: when its last device finished, or ran out of
 * time.
 */
export function waitOutPause({ devices, opening }: LastWave, situation: Situation): Wait | undefined {
  const { snapshot, policy } = situation;
  const ends = devices.map((standing) => {
    const last = standing.attempts.findLast(({ status }) => status !== 'aborted') as Entry;
    return Math.min(isUnfinished(last.status) ? Infinity : endTime(last), dueTime(standing, situation));
  });
  const until =
    Math.max(latest(ends), devices.length > 0 ? 0 : (opening?.finishedAt ?? opening?.createdAt ?? 0)) + policy.pauseMs;
  if (policy.pauseMs === 0 || snapshot.now >= until) return undefined;
  return {
    action: 'wait',
    reason: `Pausing until ${new Date(until).toISOString().slice(0, 19)}Z.`,
    until,
    awaited: [],
  };
}

/** Works on more values than `Math.max` can be called with. */
function latest(times: number[]): number {
  return times.reduce((max, time) => Math.max(max, time), -Infinity);
}
