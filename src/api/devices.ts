import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import type { ServerOptions } from '../mender/connect.ts';
import { connectMender } from '../mender/connect.ts';
import type { TargetOptions } from '../rollout/target.ts';
import { parseTarget } from '../rollout/target.ts';
import { checkTarget, searchTarget } from '../rollout/target-search.ts';

/** One device, as `devices --json` prints it. */
export interface DeviceListing {
  id: string;
  group: string | null;
  /** What it reports, by attribute. */
  inventory: Record<string, unknown>;
}

/** Lists the accepted devices of a target, or else all, with their inventory. */
export const listDevices = publicJob(
  async (options: ServerOptions & TargetOptions, context: Context): Promise<DeviceListing[]> => {
    const target = parseTarget(options) ?? {};
    const client = await connectMender(options, context, 'A listing');
    const found = await searchTarget(client, target);
    await checkTarget(client, target, found, context.log);
    return found.map(({ id, attributes }) => ({
      id,
      group: attributes.find(({ scope, name }) => scope === 'system' && name === 'group')?.value?.toString() ?? null,
      inventory: Object.fromEntries(
        attributes.filter(({ scope }) => scope === 'inventory').map(({ name, value }) => [name, value]),
      ),
    }));
  },
);
