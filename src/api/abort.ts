import { publicJob } from '../core/job.ts';
import { connectMender } from '../mender/connect.ts';
import { resolveDeploymentNames } from '../rollout/find-deployments.ts';
import type { Outcome } from '../rollout/outcome.ts';
import { parseRolloutPolicy } from '../rollout/policy.ts';
import type { DeploymentsOptions } from '../rollout/watch.ts';
import { fetchDeployments, watchDeployments } from '../rollout/watch.ts';

/** Aborts deployments, and reports how they ended. It aborts none unless every id is known. */
export const abort = publicJob(async (options: DeploymentsOptions, context): Promise<Outcome> => {
  const client = await connectMender(options, context, 'An abort');
  const ids = await resolveDeploymentNames(client, options.ids, { prefersOpen: true });
  for (const { id } of await fetchDeployments(client, ids)) await client.abortDeployment(id);
  return watchDeployments(client, ids, { ...parseRolloutPolicy({}, {}, context.env), timeoutMs: 0 }, context);
});
