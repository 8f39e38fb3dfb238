import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { RolloutOptions } from '../index.ts';

const HOSTED_LIMIT_S = 6 * 3600;
const HINT = 'Use one-wave on a schedule, or a runner of your own.';

/** Fails if GitHub would end the job in the middle of its rollout, and warns if slow devices could bring that about. */
export function checkTimeLimit(options: RolloutOptions, { env, log }: Context): void {
  const { waves, wavePause = 0, deployTimeout = 0, oneWave } = options;
  if (env.RUNNER_ENVIRONMENT !== 'github-hosted' || oneWave) return;
  const pauses = waves?.split(',').filter((size) => size.trim() !== '100%').length ?? 0;
  const limit = 'GitHub ends a job on its own runners after 6 hours';
  if (pauses * wavePause >= HOSTED_LIMIT_S)
    throw new DeltashipError('USAGE', `${limit}, and the pauses between the waves take that long.`, HINT);
  if (pauses * wavePause + (pauses + 1) * deployTimeout > HOSTED_LIMIT_S)
    log.warn(`${limit}, and this rollout may wait longer. ${HINT}`);
}
