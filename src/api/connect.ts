import { publicJob } from '../core/job.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerOptions } from '../mender/connect.ts';
import { connectMender } from '../mender/connect.ts';

/** Gives a client for the Mender server's management API, the one that the other functions work through. */
export const connect = publicJob(
  (options: ServerOptions, context): Promise<MenderClient> => connectMender(options, context, 'A client'),
);
