import * as z from 'zod/mini';
import type { Context, Environment } from '../core/context.ts';
import { DeltashipError, hasCode } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import { HttpClient } from '../http/client.ts';
import { displayUrl } from '../http/url.ts';

const MAX_REPLY = 1 << 20;
const PERMISSION_HINT =
  'Grant the job the permission `id-token: write`. Outside GitHub Actions, set SIGSTORE_ID_TOKEN to an OIDC token for the audience "sigstore".';

const replySchema = z.object({ value: z.string().check(z.minLength(1)) });
const claimsSchema = z.object({
  sub: z.string().check(z.minLength(1)),
  exp: z.optional(z.number()),
  iss: z.optional(z.string()),
  repository: z.optional(z.unknown()),
  job_workflow_ref: z.optional(z.unknown()),
});

/** An OIDC token, with some of what it claims. Only Fulcio checks that. */
export interface IdentityToken {
  token: string;
  issuer: string | undefined;
  /** The `owner/repo` that the job runs for, if the token is from GitHub Actions. */
  githubRepository: string | undefined;
}

/** Says whether the job may ask GitHub Actions for an OIDC token. */
export function hasActionsIdentity(env: Environment): boolean {
  return Boolean(env.ACTIONS_ID_TOKEN_REQUEST_URL && env.ACTIONS_ID_TOKEN_REQUEST_TOKEN);
}

/** Gets the OIDC token that says who signs. GitHub's expire within minutes, so each call asks for a new one. */
export async function getIdentityToken(context: Context): Promise<IdentityToken> {
  const token = hasActionsIdentity(context.env) ? await requestToken(context) : context.env.SIGSTORE_ID_TOKEN?.trim();
  if (!token) throw signingError('Keyless signing needs an identity, and this job has none.');
  context.log.secret(token);
  const payload = Buffer.from(token.split('.')[1] ?? '', 'base64url');
  const {
    exp,
    iss,
    repository,
    job_workflow_ref: workflow,
  } = parseJson(payload, claimsSchema, () => signingError('The identity token is not a JWT with a subject.'));
  if (exp !== undefined && exp * 1000 < Date.now()) {
    throw signingError('The identity token has expired.', 'Give a token that outlasts the build, and check the clock.');
  }
  return { token, issuer: iss, githubRepository: workflow && typeof repository === 'string' ? repository : undefined };
}

async function requestToken(context: Context): Promise<string> {
  const { ACTIONS_ID_TOKEN_REQUEST_URL: address = '', ACTIONS_ID_TOKEN_REQUEST_TOKEN: bearer = '' } = context.env;
  context.log.secret(bearer);
  const url = URL.parse(address);
  if (!url) throw signingError('ACTIONS_ID_TOKEN_REQUEST_URL is not a URL.');
  url.searchParams.set('audience', 'sigstore');
  try {
    const response = await new HttpClient(context).send({ url, authorization: `Bearer ${bearer}` });
    if (response.status !== 200) {
      await response.discard();
      throw signingError(`${displayUrl(url)} answered ${response.status} to the request for an identity token.`);
    }
    const refuse = (problem: string): Error => signingError(`${displayUrl(url)} gave no identity token: ${problem}.`);
    return parseJson(await response.bytes(MAX_REPLY), replySchema, refuse).value;
  } catch (error) {
    if (!hasCode(error, 'NETWORK', 'LIMIT_EXCEEDED')) throw error;
    throw signingError(`No identity token could be had: ${error.message}`, error.hint);
  }
}

function signingError(message: string, hint = PERMISSION_HINT): DeltashipError {
  return new DeltashipError('SIGNING_FAILED', message, hint);
}
