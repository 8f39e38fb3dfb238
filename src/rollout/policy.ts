import { DeltashipError } from '../core/errors.ts';
import { TARGET_HINT, type Target } from './target.ts';

/** How a rollout goes. */
export interface RolloutOptions {
  waitForDeploy?: boolean;
  /** The seconds to wait for each wave. Default: an hour. */
  deployTimeout?: number;
  /** How many devices have the release after each wave, such as `1,10%,100%`. Implies waiting. */
  waves?: string;
  /** The failures to bear before the rollout is aborted, such as `3` or `2%`. Default: none with waves. Implies waiting. */
  maxFailures?: string;
  /** The seconds between waves. */
  wavePause?: number;
}

/** A number of devices, given how many there are. */
export type Amount = (total: number) => number;

export interface RolloutPolicy {
  waits: boolean;
  timeoutMs: number;
  /** The last is always all devices. */
  waves: Amount[];
  maxFailures: Amount;
  pauseMs: number;
}

const DEFAULT_TIMEOUT_S = 3600;

export function parseRolloutPolicy(options: RolloutOptions, target: Target | undefined): RolloutPolicy {
  const { waves, maxFailures = waves ? '0' : undefined } = options;
  const waits = Boolean(options.waitForDeploy || maxFailures);
  if (waits && !target) throw new DeltashipError('USAGE', 'There is no deployment to wait for.', TARGET_HINT);
  return {
    waits,
    timeoutMs: 1000 * (options.deployTimeout ?? DEFAULT_TIMEOUT_S),
    waves: [...(waves?.split(',') ?? []).map((text) => amountOf(text, '--waves', Math.ceil)), (total) => total],
    maxFailures: maxFailures ? amountOf(maxFailures, '--max-failures', Math.floor) : () => Infinity,
    pauseMs: 1000 * (options.wavePause ?? 0),
  };
}

function amountOf(text: string, flag: string, round: (value: number) => number): Amount {
  const [, count, percent] = /^\s*(?:(\d+)|(\d+(?:\.\d+)?)%)\s*$/.exec(text) ?? [];
  if (count) return () => Number(count);
  if (Number(percent) <= 100) return (total) => round((total * Number(percent)) / 100);
  throw new DeltashipError(
    'USAGE',
    `${flag} cannot hold ${JSON.stringify(text)}.`,
    'Use a number of devices, or a share such as 10%.',
  );
}
