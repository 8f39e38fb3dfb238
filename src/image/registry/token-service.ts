import * as z from 'zod/mini';
import { type ErrorFactory, parseJson } from '../../core/validate.ts';
import type { HttpClient, HttpResponse } from '../../http/client.ts';
import { memoryContent } from '../../io/content.ts';
import { type Credentials, formatTokenAsPassword } from './credentials.ts';

const MAX_REPLY_BYTES = 1_000_000;
const DEFAULT_TOKEN_SECONDS = 60;
const tokenText = z.nullish(z.string().check(z.regex(/^[!-~]*$/)));
const tokenSchema = z.object({ token: tokenText, access_token: tokenText, expires_in: z.optional(z.unknown()) });

/** Asks a token service for a token. An identity token goes by OAuth's POST, and by GET if the service lacks that. */
export async function requestToken(
  http: HttpClient,
  { realm, service }: { realm: URL; service?: string },
  scopes: string[],
  credentials: Credentials | undefined,
): Promise<HttpResponse> {
  function get(basic: string | undefined): Promise<HttpResponse> {
    const url = new URL(realm);
    if (service) url.searchParams.set('service', service);
    for (const scope of scopes) url.searchParams.append('scope', scope);
    return http.send({ url, authorization: basic && `Basic ${basic}` });
  }
  if (!credentials?.identityToken) return get(credentials?.basic);

  const grant = { grant_type: 'refresh_token', refresh_token: credentials.identityToken, client_id: 'deltaship' };
  const form = new URLSearchParams({ ...(service && { service }), scope: scopes.join(' '), ...grant });
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const response = await http.send({ method: 'POST', url: realm, headers, body: memoryContent(form.toString()) });
  const hasPassword = /:./s.test(Buffer.from(credentials.basic ?? '', 'base64').toString());
  const lacksOAuth = [404, 405, 415, 501].includes(response.status);
  if (lacksOAuth || (hasPassword && [400, 401, 403].includes(response.status))) {
    await response.discard();
    return get(hasPassword ? credentials.basic : formatTokenAsPassword(credentials));
  }
  // OAuth answers a refresh token that has run out with 400.
  return response.status === 400 ? { ...response, status: 401 } : response;
}

/** Reads a token service's successful reply: the token, and the seconds for which it holds. */
export async function parseToken(
  response: HttpResponse,
  refuse: ErrorFactory,
): Promise<{ token: string; seconds: number }> {
  const reply = parseJson(await response.bytes(MAX_REPLY_BYTES), tokenSchema, refuse);
  const token = reply.token || reply.access_token;
  if (!token) throw refuse('its reply holds no token');
  return { token, seconds: Number(reply.expires_in) || DEFAULT_TOKEN_SECONDS };
}
