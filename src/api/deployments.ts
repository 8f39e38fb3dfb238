import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import type { ServerOptions } from '../mender/connect.ts';
import { connectMender } from '../mender/connect.ts';
import { listOpenDeployments } from '../rollout/find-deployments.ts';

/** One deployment, as `deployments --json` prints it. */
export interface DeploymentListing {
  id: string;
  name: string;
  artifact: string;
  status: string;
  created: string | null;
  devices: number | null;
}

/** Lists the server's deployments, newest first. */
export const listDeployments = publicJob(
  async (
    options: ServerOptions & { status?: 'open' | 'pending' | 'inprogress' | 'finished' },
    context: Context,
  ): Promise<DeploymentListing[]> => {
    const client = await connectMender(options, context, 'A listing');
    const { status } = options;
    const listed = status === 'open' ? await listOpenDeployments(client) : await client.findDeployments({ status });
    return listed.map((found) => ({
      id: found.id,
      name: found.name,
      artifact: found.artifact_name,
      status: found.status,
      created: found.created ?? null,
      devices: found.max_devices || null,
    }));
  },
);
