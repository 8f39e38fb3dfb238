import type { Context } from '../core/context.ts';
import { errorMessage } from '../core/errors.ts';
import { sum } from '../core/sum.ts';
import type { MenderClient } from '../mender/client.ts';
import { isTransientMenderError } from '../mender/connection.ts';
import type { Deployment } from './deployment.ts';
import { describeCounts, type Outcome } from './outcome.ts';
import { pollPause, Watch } from './watch.ts';

export interface WaitOptions {
  timeoutMs: number;
  /** Runs after each look at the server, and may add to the watches. It says whether the wait is over. */
  isOver?(isLastLook: boolean): Promise<boolean>;
}

export function unfinishedIn(watches: readonly Watch[]): number {
  return sum(watches.map(({ standing }) => standing.counts.unfinished));
}

/** Follows the watches until every device has a result or the time is up. It aborts nothing. */
export async function follow(watches: readonly Watch[], options: WaitOptions, context: Context): Promise<void> {
  const { timeoutMs, isOver = async () => unfinishedIn(watches) === 0 } = options;
  const deadline = performance.now() + timeoutMs;
  const total = sum(watches.map(({ standing }) => standing.devices - standing.resent));
  const printed = new Map<Watch, string>();
  const progress = context.log.progress('finished', total, 'devices');
  try {
    for (let timeLeft = timeoutMs; ; timeLeft = deadline - performance.now()) {
      try {
        for (const watch of watches.filter(({ standing }) => standing.counts.unfinished > 0)) {
          await watch.refresh();
          const line = `${describeCounts(watch.standing)}.`;
          if (printed.get(watch) !== line) context.log.info(line);
          printed.set(watch, line);
        }
        progress.update(total - unfinishedIn(watches));
        if (await isOver(timeLeft <= 0)) return;
      } catch (error) {
        // The devices carry on through an outage of the server, so the wait does too.
        if (!isTransientMenderError(error) || timeLeft <= 0) throw error;
        context.log.warn(`${errorMessage(error)} Still waiting.`);
      }
      if (timeLeft <= 0) return;
      await pollPause(context, Math.max(deadline - performance.now(), 0));
    }
  } finally {
    progress.end();
  }
}

export async function outcomeOf(watches: readonly Watch[], context: Context): Promise<Outcome> {
  const outcome: Outcome = { deployments: [] };
  for (const watch of watches) outcome.deployments.push(await watch.outcome(context));
  return outcome;
}

export async function waitForDeployments(
  client: MenderClient,
  deployments: readonly Deployment[],
  options: WaitOptions,
  context: Context,
): Promise<Outcome> {
  const watches = deployments.map((deployment) => new Watch(client, deployment));
  await follow(watches, options, context);
  return outcomeOf(watches, context);
}
