import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { readCaCertificate } from '../http/ca-certificate.ts';
import { MenderClient } from './client.ts';

/** Which Mender server to use, and how to log in to it. */
export interface ServerOptions {
  /** Default: `MENDER_HOST`, or else hosted Mender. */
  menderHost?: string;
  /** Default: `MENDER_PAT`. */
  menderPat?: string;
  /** The PEM certificate of a private authority, as a file's path or as text. */
  caCert?: string;
}

const HOSTED_MENDER = 'https://hosted.mender.io';

/** Makes a client of the Mender server, or gives nothing if there is no token. */
export async function connectIfToken(options: ServerOptions, context: Context): Promise<MenderClient | undefined> {
  const token = (options.menderPat || context.env.MENDER_PAT)?.trim();
  const host = options.menderHost || context.env.MENDER_HOST || HOSTED_MENDER;
  return token ? new MenderClient({ host, token, ca: await readCaCertificate(options.caCert) }, context) : undefined;
}

/**
 * Makes a client of the Mender server, and fails if there is no token. `purpose` starts that error, as in "An upload".
 */
export async function connectMender(options: ServerOptions, context: Context, purpose: string): Promise<MenderClient> {
  const client = await connectIfToken(options, context);
  if (client) return client;
  const hint = 'Set MENDER_PAT (in a workflow, the mender-pat input) to a personal access token of the Mender server.';
  throw new DeltashipError('USAGE', `${purpose} needs a token, and there is none.`, hint);
}
