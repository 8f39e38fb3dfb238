import type { Context } from '../core/context.ts';
import { asDeltashipError, IncompleteJobError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { connectMender } from '../mender/connect.ts';
import type { DeploymentsOptions } from '../rollout/look-up.ts';
import { lookUpDeployments } from '../rollout/look-up.ts';
import type { Outcome } from '../rollout/outcome.ts';
import { requireSuccess } from '../rollout/outcome.ts';
import type { RolloutOptions } from '../rollout/policy.ts';
import { parseRolloutPolicy } from '../rollout/policy.ts';
import { waitForDeployments } from '../rollout/wait.ts';

/** The options of `status`. */
export type StatusOptions = DeploymentsOptions & Pick<RolloutOptions, 'waitForDeploy' | 'deployTimeout'>;

/** Reports how deployments stand. With `waitForDeploy` it waits, and fails unless every device succeeded. */
export const status = publicJob(async (options: StatusOptions, context: Context): Promise<Outcome> => {
  const client = await connectMender(options, context, 'A status');
  const { waits, timeoutMs } = parseRolloutPolicy(options, {});
  const outcome = await waitForDeployments(
    client,
    await lookUpDeployments(client, options.ids),
    { timeoutMs: waits ? timeoutMs : 0 },
    context,
  );
  try {
    if (waits) requireSuccess(outcome);
  } catch (error) {
    throw new IncompleteJobError(asDeltashipError(error), outcome);
  }
  return outcome;
});
