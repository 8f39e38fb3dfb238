import type { Logger, Progress } from '../core/logger.ts';
import { sum } from '../core/sum.ts';
import type { Statistics } from '../mender/replies.ts';
import type { DeploymentOutcome } from './outcome.ts';
import { describeCounts } from './outcome.ts';

/** Shows how a wait goes: a line for each deployment whenever its numbers change, and a bar for all of them. */
export class WaitProgress {
  readonly #log: Logger;
  readonly #shown = new Map<string, string>();
  #bar: { total: number; progress: Progress } | undefined;

  constructor(log: Logger) {
    this.#log = log;
  }

  /** Shows the present numbers. */
  show(deployments: readonly DeploymentOutcome[]): void {
    for (const deployment of deployments) this.say(deployment.id, `${describeCounts(deployment)}.`);
    const total = sum(deployments.map(({ devices, resent }) => devices - resent));
    if (this.#bar?.total !== total) {
      this.end();
      this.#bar = { total, progress: this.#log.progress('finished', total, 'devices') };
    }
    this.#bar.progress.update(total - sum(deployments.map(({ counts }) => counts.unfinished)));
  }

  /** Logs a line, unless it is the last that was logged about `subject`. */
  say(subject: string, line: string): void {
    if (this.#shown.get(subject) !== line) this.#log.info(line);
    this.#shown.set(subject, line);
  }

  /** Takes the bar away. */
  end(): void {
    this.#bar?.progress.end();
    this.#bar = undefined;
  }
}

/** Adds the successes that a poll only counted to a deployment's numbers, if those are of all its `devices`. */
export function addCountedSuccesses(
  outcome: DeploymentOutcome,
  devices: number,
  counters: Statistics,
): DeploymentOutcome {
  const { counts } = outcome;
  const counted = (counters.success ?? 0) + (counters['already-installed'] ?? 0);
  const unread = outcome.devices === devices ? Math.min(Math.max(counted - counts.success, 0), counts.unfinished) : 0;
  return {
    ...outcome,
    counts: { ...counts, success: counts.success + unread, unfinished: counts.unfinished - unread },
  };
}
