import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import { connectMender } from '../mender/connect.ts';
import type { DeploymentsOptions } from '../rollout/look-up.ts';
import { lookUpDeployments } from '../rollout/look-up.ts';
import type { Outcome } from '../rollout/outcome.ts';
import { waitForDeployments } from '../rollout/wait.ts';

/** Aborts deployments, and reports how they ended. It aborts none unless every id is known. */
export const abort = publicJob(async (options: DeploymentsOptions, context: Context): Promise<Outcome> => {
  const client = await connectMender(options, context, 'An abort');
  const deployments = await lookUpDeployments(client, options.ids);
  for (const { id } of deployments) await client.abortDeployment(id);
  return waitForDeployments(client, deployments, { timeoutMs: 0 }, context);
});
