import type { Environment } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { TARGET_HINT, type Target } from './target.ts';

/** The options that say how a rollout goes. */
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
  /** Open the next wave if the last one allows it, and return at once. Call it again and again to roll out over days. */
  oneWave?: boolean;
}

/** A number of devices, given how many there are. */
export type Amount = (total: number) => number;

/** How a rollout goes: its options, checked, and with defaults filled in. */
export interface RolloutPolicy {
  /** Whether the job only sends, waits for the results too, or resumes a rollout for one wave. */
  mode: 'send' | 'wait' | 'resume';
  timeoutMs: number;
  /** The last is always all devices. */
  waves: Amount[];
  maxFailures: Amount;
  pauseMs: number;
  /** The time between two looks at the server. */
  pollMs: number;
}

const DEFAULT_TIMEOUT_S = 3600;
const DEFAULT_POLL_MS = 5000;

/** Checks the options of a rollout. Most make no sense without a target. */
export function parseRolloutPolicy(
  options: RolloutOptions,
  target: Target | undefined,
  env: Environment = {},
): RolloutPolicy {
  const { waves, maxFailures = waves ? '0' : undefined } = options;
  const waits = Boolean(options.waitForDeploy) || maxFailures !== undefined;
  if (waits && !target) throw new DeltashipError('USAGE', 'There is no deployment to wait for.', TARGET_HINT);
  if (options.oneWave && !target) throw new DeltashipError('USAGE', '--one-wave needs a target.', TARGET_HINT);
  if (options.oneWave && options.waitForDeploy) {
    throw new DeltashipError(
      'USAGE',
      '--one-wave does not wait, so --wait-for-deploy cannot go with it.',
      'Give one or the other.',
    );
  }
  return {
    mode: options.oneWave ? 'resume' : waits ? 'wait' : 'send',
    timeoutMs: toMilliseconds(options.deployTimeout ?? DEFAULT_TIMEOUT_S, '--deploy-timeout'),
    waves: [...(waves?.split(',') ?? []).map((text) => parseAmount(text, '--waves', Math.ceil)), (total) => total],
    maxFailures: maxFailures === undefined ? () => Infinity : parseAmount(maxFailures, '--max-failures', Math.floor),
    pauseMs: toMilliseconds(options.wavePause ?? 0, '--wave-pause'),
    pollMs: Number(env.DELTASHIP_POLL_MS) > 0 ? Number(env.DELTASHIP_POLL_MS) : DEFAULT_POLL_MS,
  };
}

function toMilliseconds(seconds: number, flag: string): number {
  if (seconds >= 0) return 1000 * seconds;
  throw new DeltashipError('USAGE', `${flag} cannot be ${seconds}.`, 'Give a number of seconds, from 0 up.');
}

function parseAmount(text: string, flag: string, round: (value: number) => number): Amount {
  const [, count, percent] = /^\s*(?:(\d+)|(\d+(?:\.\d+)?)%)\s*$/.exec(text) ?? [];
  if (count) return () => Number(count);
  // In binary fractions, 1.1% of 3,000 is a little more than 33.
  if (Number(percent) <= 100) return (total) => round(Number(((total * Number(percent)) / 100).toPrecision(12)));
  throw new DeltashipError(
    'USAGE',
    `${flag} cannot hold ${JSON.stringify(text)}.`,
    'Use a number of devices, or a share such as 10%.',
  );
}
