import * as z from 'zod/mini';
import type { Context, Environment } from '../core/context.ts';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import { HttpClient } from '../http/client.ts';
import { hasActionsIdentity } from './identity-token.ts';
import { matchesPattern } from './pattern.ts';

const MAX_REPLY = 1 << 20;
const HINT = 'Give the signing config or the URLs of a Sigstore that accepts it, or turn keyless signing off.';

const configurationSchema = z.object({
  issuers: z.array(z.object({ issuerUrl: z.optional(z.string()), wildcardIssuerUrl: z.optional(z.string()) })),
});

/** Fails on a GitHub other than github.com. Each has an issuer of its own, which the public Fulcio does not know. */
export function refuseEnterpriseIssuer(env: Environment): void {
  const host = URL.parse(env.GITHUB_SERVER_URL ?? '')?.hostname;
  if (!hasActionsIdentity(env) || !host || host === 'github.com') return;
  const product = host.endsWith('.ghe.com') ? 'Cloud with data residency' : 'Server';
  const message = `The public Fulcio accepts no identity from GitHub Enterprise ${product} (${host}).`;
  throw new DeltashipError('SIGNING_FAILED', message, HINT);
}

/** Fails if Fulcio lists the issuers that it accepts, and this one is not among them. */
export async function checkIssuer(fulcioUrl: string, issuer: string, context: Context): Promise<void> {
  const accepted = await listIssuers(fulcioUrl, context);
  if (accepted.length === 0 || accepted.some((pattern) => matchesPattern(pattern, issuer))) return;
  throw new DeltashipError('SIGNING_FAILED', `Fulcio (${fulcioUrl}) accepts no identity from ${issuer}.`, HINT);
}

/** Lists the issuers that Fulcio accepts, or none if it does not say. A gateway may pass on only requests to sign. */
async function listIssuers(fulcioUrl: string, context: Context): Promise<string[]> {
  try {
    const url = new URL(`${fulcioUrl}/api/v2/configuration`);
    const response = await new HttpClient(context).send({ url, headers: { accept: 'application/json' }, once: true });
    const { issuers } = parseJson(await response.bytes(MAX_REPLY), configurationSchema, (text) => new Error(text));
    return issuers.flatMap(({ issuerUrl, wildcardIssuerUrl }) => issuerUrl || wildcardIssuerUrl || []);
  } catch (error) {
    context.signal?.throwIfAborted();
    context.log.debug(`Fulcio did not list its issuers: ${errorMessage(error)}`);
    return [];
  }
}
