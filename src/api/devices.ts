import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import type { ServerOptions } from '../mender/connect.ts';
import { connectMender } from '../mender/connect.ts';
import { listReportedReleases, readLastSeen } from '../rollout/device-facts.ts';
import { HOSTNAME, resolveDeviceNames } from '../rollout/device-names.ts';
import type { TargetOptions } from '../rollout/target.ts';
import { parseTarget } from '../rollout/target.ts';
import { GROUP, readAttribute } from '../rollout/target-query.ts';
import { checkTarget, searchTarget } from '../rollout/target-search.ts';

/** One device, as `devices --json` prints it. */
export interface DeviceListing {
  id: string;
  group: string | null;
  hostname?: string | null;
  /** The releases that it runs, such as `shop-1.2.0`. With none of deltaship's, the name of its last artifact. */
  releases?: string[];
  /** When the server last heard from it, as an ISO 8601 time. */
  lastSeen?: string | null;
  /** What it reports, by attribute. */
  inventory: Record<string, unknown>;
}

/** Lists the accepted devices of a target, or else all, with their inventory. */
export const listDevices = publicJob(
  async (options: ServerOptions & TargetOptions, context: Context): Promise<DeviceListing[]> => {
    const written = parseTarget(options) ?? {};
    const client = await connectMender(options, context, 'A listing');
    const target = await resolveDeviceNames(client, written, context.log);
    const found = await searchTarget(client, target);
    await checkTarget(client, target, found, context.log);
    return found.map((device) => ({
      id: device.id,
      group: readAttribute(device, GROUP)?.toString() ?? null,
      hostname: readAttribute(device, HOSTNAME)?.toString() ?? null,
      releases: listReportedReleases(device),
      lastSeen: readLastSeen(device)?.toISOString() ?? null,
      inventory: Object.fromEntries(
        device.attributes.filter(({ scope }) => scope === 'inventory').map(({ name, value }) => [name, value]),
      ),
    }));
  },
);
