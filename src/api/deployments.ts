import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerOptions } from '../mender/connect.ts';
import { connectMender } from '../mender/connect.ts';
import type { ServerDeployment } from '../mender/replies.ts';
import { parseTime } from '../mender/replies.ts';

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
    const listed = status === 'open' ? await listOpen(client) : await client.findDeployments({ status });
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

/** Asks in the order that a deployment passes through the statuses, so that one that starts meanwhile is not missed. */
async function listOpen(client: MenderClient): Promise<ServerDeployment[]> {
  const pending = await client.findDeployments({ status: 'pending' });
  const started = await client.findDeployments({ status: 'inprogress' });
  const open = new Map([...pending, ...started].map((each) => [each.id, each]));
  return [...open.values()].sort((a, b) => (parseTime(b.created) ?? 0) - (parseTime(a.created) ?? 0));
}
