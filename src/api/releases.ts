import type { Context } from '../core/context.ts';
import { publicJob } from '../core/job.ts';
import type { ServerOptions } from '../mender/connect.ts';
import { connectMender } from '../mender/connect.ts';
import type { ServerRelease } from '../mender/release.ts';

/** Lists the server's releases: all, or those whose names hold `name`. */
export const listReleases = publicJob(
  async (options: ServerOptions & { name?: string }, context: Context): Promise<ServerRelease[]> => {
    return (await connectMender(options, context, 'A listing')).releases(options.name);
  },
);
