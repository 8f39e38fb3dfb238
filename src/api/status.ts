import { IncompleteJobError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { connectMender } from '../mender/connect.ts';
import type { Outcome } from '../rollout/outcome.ts';
import type { RolloutOptions } from '../rollout/policy.ts';
import { parseRolloutPolicy } from '../rollout/policy.ts';
import type { DeploymentsOptions } from '../rollout/watch.ts';
import { findDeploymentError, watchDeployments } from '../rollout/watch.ts';

/** The options of `status`. */
export type StatusOptions = DeploymentsOptions & Pick<RolloutOptions, 'waitForDeploy' | 'deployTimeout'>;

/** Reports how deployments stand. With `waitForDeploy` it waits, and fails unless every accepted device succeeded. */
export const status = publicJob(async (options: StatusOptions, context): Promise<Outcome> => {
  const client = await connectMender(options, context, 'A status');
  const { mode, timeoutMs, pollMs } = parseRolloutPolicy(options, {}, context.env);
  const waits = mode === 'wait';
  const outcome = await watchDeployments(client, options.ids, { timeoutMs: waits ? timeoutMs : 0, pollMs }, context);
  const error = waits && findDeploymentError(outcome);
  if (error) throw new IncompleteJobError(error, outcome);
  return outcome;
});
