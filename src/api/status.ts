import { DeltashipError, IncompleteJobError } from '../core/errors.ts';
import { publicJob } from '../core/job.ts';
import { connectMender } from '../mender/connect.ts';
import { listOpenDeployments, resolveDeploymentNames } from '../rollout/find-deployments.ts';
import type { Outcome } from '../rollout/outcome.ts';
import type { RolloutOptions } from '../rollout/policy.ts';
import { parseRolloutPolicy } from '../rollout/policy.ts';
import type { DeploymentsOptions } from '../rollout/watch.ts';
import { findDeploymentError, watchDeployments } from '../rollout/watch.ts';

/** The options of `status`. */
export type StatusOptions = DeploymentsOptions & Pick<RolloutOptions, 'waitForDeploy' | 'deployTimeout'>;

/** The options of `status`, for which `ids` may be left out. */
export type OpenStatusOptions = Omit<StatusOptions, 'ids'> & Partial<Pick<StatusOptions, 'ids'>>;

/** Reports how the named deployments stand, or else all that are open. With `waitForDeploy` it waits, and fails unless every accepted device succeeded. */
export const status = publicJob(async (options: OpenStatusOptions, context): Promise<Outcome> => {
  const client = await connectMender(options, context, 'A status');
  const { mode, timeoutMs, pollMs } = parseRolloutPolicy(options, {}, context.env);
  const waits = mode === 'wait';
  const ids = options.ids?.length
    ? await resolveDeploymentNames(client, options.ids, { prefersOpen: waits })
    : (await listOpenDeployments(client)).map(({ id }) => id).reverse();
  if (ids.length === 0 && waits) {
    const hint = 'Name the deployment or the release. "deltaship deployments" lists those that have finished.';
    throw new DeltashipError('DEPLOYMENT_FAILED', 'No deployment is open, so there is none to wait for.', hint);
  }
  const outcome = await watchDeployments(client, ids, { timeoutMs: waits ? timeoutMs : 0, pollMs }, context);
  const error = waits && findDeploymentError(outcome);
  if (error) throw new IncompleteJobError(error, outcome);
  return outcome;
});
