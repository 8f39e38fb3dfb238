import { publicJob } from '../core/job.ts';
import { sum } from '../core/sum.ts';
import { plural } from '../core/wording.ts';
import { connectMender } from '../mender/connect.ts';
import { resolveDeploymentNames } from '../rollout/find-deployments.ts';
import type { Outcome } from '../rollout/outcome.ts';
import { ABORTED_INSTALL_NOTE } from '../rollout/outcome.ts';
import { parseRolloutPolicy } from '../rollout/policy.ts';
import type { DeploymentsOptions } from '../rollout/watch.ts';
import { fetchDeployments, watchDeployments } from '../rollout/watch.ts';

const UNDER_WAY = ['downloading', 'installing', 'rebooting'];

/** Aborts deployments, and reports how they ended. It aborts none unless every id is known. */
export const abort = publicJob(async (options: DeploymentsOptions, context): Promise<Outcome> => {
  const client = await connectMender(options, context, 'An abort');
  const ids = await resolveDeploymentNames(client, options.ids, { prefersOpen: true });
  const deployments = await fetchDeployments(client, ids);
  for (const { id } of deployments) await client.abortDeployment(id);
  const open = deployments.filter(({ status }) => status !== 'finished');
  const busy = sum(open.flatMap(({ statistics = {} }) => UNDER_WAY.map((status) => statistics[status] ?? 0)));
  if (busy > 0) context.log.info(`${plural(busy, 'device')} had begun. ${ABORTED_INSTALL_NOTE}`);
  return watchDeployments(client, ids, { ...parseRolloutPolicy({}, {}, context.env), timeoutMs: 0 }, context);
});
