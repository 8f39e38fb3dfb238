import { plural } from '../core/wording.ts';
import type { Decision } from './gate.ts';
import type { Send } from './waves.ts';

/**
 * Where a rollout stands after a job with `oneWave`.
 *
 * - `going-on`: the job sent the release to more devices.
 * - `waiting`: devices have yet to finish, or the pause between waves is not over.
 * - `done`: every device has had its turn.
 * - `stopped`: no more will be sent until someone steps in.
 */
export type RolloutState = 'going-on' | 'waiting' | 'done' | 'stopped';

/** Puts a decision into the words of `--one-wave`. `sent` is what the job has just sent, if anything. */
export function describeState(decision: Decision, sent?: Send): { state: RolloutState; reason: string } {
  if (decision.action === 'stop') return { state: 'stopped', reason: decision.reason };
  if (decision.action === 'finish') return { state: 'done', reason: 'Every device has had its turn.' };
  const wave = sent?.opens ?? (decision.action === 'send' ? decision.opens : undefined);
  if (wave)
    return {
      state: 'going-on',
      reason: `Wave ${wave.number} of ${wave.count} goes to ${plural(wave.devices, 'device')}.`,
    };
  if (decision.action === 'wait' && !sent) return { state: 'waiting', reason: decision.reason };
  return { state: 'going-on', reason: 'Some devices are sent the release again.' };
}
