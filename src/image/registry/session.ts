import * as z from 'zod/mini';
import type { Context } from '../../core/context.ts';
import { DeltashipError, hasCode, systemCode } from '../../core/errors.ts';
import { Memo } from '../../core/memo.ts';
import { parseJson } from '../../core/validate.ts';
import type { HttpClient, HttpRequest, HttpResponse } from '../../http/client.ts';
import { isTransientStatus } from '../../http/failures.ts';
import { displayUrl, isLoopback } from '../../http/url.ts';
import { memoryContent } from '../../io/content.ts';
import { DOCKER_HUB } from '../reference.ts';
import { type Challenge, parseChallenge } from './challenge.ts';
import { type Credentials, findCredentials, listSecrets } from './credentials.ts';
import { readRegistryError } from './errors.ts';

/** A request to one repository of a registry. */
export interface RegistryRequest extends Omit<HttpRequest, 'url' | 'authorization'> {
  repository: string;
  /** What follows `/v2/<repository>/`, such as `manifests/latest`. */
  path: string;
}

/** The bytes of a manifest or index, with the digest that the registry declared for them. */
export interface FetchedManifest {
  bytes: Buffer;
  declaredDigest: string | undefined;
}

interface Endpoint {
  base: URL;
  challenge: Challenge | undefined;
}

/**
 * The scopes and the current grant for pulling from, or pushing to, one repository, with or without the user's login.
 */
interface Access {
  scopes: Set<string>;
  isAnonymous: boolean;
  grant?: Promise<Grant>;
}

/** An Authorization header, and the time in milliseconds at which it runs out. */
interface Grant {
  authorization?: string;
  expires: number;
}

const MAX_REPLY_BYTES = 1_000_000;
const DEFAULT_TOKEN_SECONDS = 60;
const tokenText = z.nullish(z.string().check(z.regex(/^[!-~]*$/)));
const tokenSchema = z.object({ token: tokenText, access_token: tokenText, expires_in: z.optional(z.unknown()) });
const MAX_SCOPES = 16;
const MAX_WARNINGS = 20;

/** A client of one registry, which logs in as needed and keeps its tokens. */
export class RegistrySession {
  readonly #http: HttpClient;
  /**
   * The manifests that have been fetched. Each is asked for once, as registries count these requests, and so that all
   * platforms come from one index.
   */
  readonly manifests = new Memo<FetchedManifest>();
  readonly #registry: string;
  readonly #context: Context;
  readonly #accesses = new Map<string, Access>();
  readonly #warnings = new Set<string>();
  readonly #secrets = new Set<string>();
  #endpoint: Promise<Endpoint> | undefined;
  #credentials: Promise<Credentials | undefined> | undefined;

  constructor(registry: string, http: HttpClient, context: Context) {
    this.#registry = registry;
    this.#http = http;
    this.#context = context;
  }

  /**
   * Sends a request, and gives the reply whatever its status. A method other than GET and HEAD asks for the right to
   * push.
   */
  async send({ repository, path, ...request }: RegistryRequest): Promise<HttpResponse> {
    this.#endpoint ??= this.#discover();
    const endpoint = await this.#endpoint;
    const url = new URL(`${repository}/${path}`, endpoint.base);
    const isRead = ['GET', 'HEAD'].includes(request.method ?? 'GET');
    const scope = `repository:${repository}:${isRead ? 'pull' : 'pull,push'}`;
    const access = this.#accesses.get(scope) ?? { scopes: new Set([scope]), isAnonymous: false };
    this.#accesses.set(scope, access);
    const outcome = await this.#sendWith(access, endpoint, { ...request, url }).catch((error) => {
      if (hasCode(error, 'REGISTRY_AUTH')) return error;
      throw error;
    });
    const isRefused = outcome instanceof Error || outcome.status === 401 || outcome.status === 403;
    const credentials = await this.#credentials;
    if (isRefused && isRead && credentials && !access.isAnonymous && endpoint.challenge?.scheme === 'bearer') {
      // A login that has run out is refused even for an image that anyone may pull.
      const anonymous = { scopes: access.scopes, isAnonymous: true };
      const response = await this.#sendWith(anonymous, endpoint, { ...request, url }).catch(() => undefined);
      if (response && response.status < 300) {
        if (!(outcome instanceof Error)) await outcome.discard();
        this.#accesses.set(scope, anonymous);
        this.#warn(`${this.#registry} refused the credentials from ${credentials.origin}. Pulling without them.`);
        return response;
      }
      await response?.discard();
    }
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  /** Reads an unsuccessful reply, and builds the error for it. `label` names what was asked for. */
  async readError(response: HttpResponse, label: string): Promise<DeltashipError> {
    const credentials = await this.#credentials;
    return readRegistryError(response, label, { registry: this.#registry, credentials, redact: this.#redact });
  }

  async #sendWith(access: Access, endpoint: Endpoint, request: HttpRequest): Promise<HttpResponse> {
    const grant = await this.#obtainGrant(endpoint, access);
    const response = await this.#exchange({ ...request, authorization: grant.authorization });
    if (response.status !== 401) return response;

    const challenge = parseChallenge(response.header('www-authenticate'));
    if (!endpoint.challenge && isOwnChallenge(challenge, endpoint.base)) endpoint.challenge = challenge;
    const isWorthRepeating = endpoint.challenge?.scheme === 'bearer' || (endpoint.challenge && !grant.authorization);
    if (!isWorthRepeating) return response;
    await response.discard();
    // The token was withdrawn before its time, or the registry has scopes of its own for the repository.
    const scopes = challenge?.scheme === 'bearer' ? challenge.scope?.match(/\S+/g) : undefined;
    for (const scope of scopes ?? []) if (access.scopes.size < MAX_SCOPES) access.scopes.add(scope);
    grant.expires = 0;
    return this.#exchange({ ...request, authorization: (await this.#obtainGrant(endpoint, access)).authorization });
  }

  /** Sends a request, and logs any warning in the reply, such as that an image is deprecated. */
  async #exchange(request: HttpRequest): Promise<HttpResponse> {
    const response = await this.#http.send(request);
    for (const [, quoted = ''] of (response.header('warning') ?? '').matchAll(/299 - "((?:[^"\\]|\\.)*)"/g)) {
      const text = this.#redact(quoted.replace(/\\(.)/g, '$1')).slice(0, 300);
      this.#warn(`${this.#registry} warns: ${JSON.stringify(text)}`);
    }
    return response;
  }

  #warn(message: string): void {
    if (this.#warnings.has(message) || this.#warnings.size === MAX_WARNINGS) return;
    this.#warnings.add(message);
    this.#context.log.warn(message);
  }

  readonly #redact = (text: string): string =>
    [...this.#secrets].reduce((rest, secret) => rest.replaceAll(secret, '***'), text);

  /** Finds out how the registry wants a client to log in and, on loopback, whether it speaks plain HTTP. */
  async #discover(): Promise<Endpoint> {
    const base = new URL(`https://${this.#registry === DOCKER_HUB ? 'registry-1.docker.io' : this.#registry}/v2/`);
    const ping = async (url: URL, once = false): Promise<Endpoint> => {
      const response = await this.#http.send({ url, once });
      // This reply names the token service, so without it every later request would seem to lack a login.
      if (!once && isTransientStatus(response.status)) throw await this.readError(response, url.pathname);
      await response.discard();
      if (isTransientStatus(response.status)) return ping(url);
      return { base: url, challenge: parseChallenge(response.header('www-authenticate')) };
    };
    if (!isLoopback(base)) return ping(base);
    try {
      return await ping(base, true);
    } catch (error) {
      // A server that shows a certificate does speak TLS, and the certificate is the thing to report.
      if (!hasCode(error, 'NETWORK') || /CERT|UNABLE_TO_VERIFY/.test(systemCode(error.cause) ?? '')) throw error;
      return ping(new URL(`http://${this.#registry}/v2/`));
    }
  }

  /** Gives a grant that has not run out. Requests that need a token at the same time share one. */
  async #obtainGrant(endpoint: Endpoint, access: Access): Promise<Grant> {
    const held = access.grant;
    const grant = held && (await held.catch(() => undefined));
    if (grant && Date.now() < grant.expires) return grant;
    if (!access.grant || access.grant === held) access.grant = this.#authorize(endpoint, access);
    return access.grant;
  }

  async #authorize({ base, challenge }: Endpoint, access: Access): Promise<Grant> {
    if (!challenge) return { expires: 0 };
    this.#credentials ??= findCredentials(this.#registry, this.#context);
    const credentials = access.isAnonymous ? undefined : await this.#credentials;
    for (const secret of listSecrets(credentials ?? {})) this.#secrets.add(secret);
    if (challenge.scheme === 'basic') return { authorization: formatBasicHeader(credentials), expires: Infinity };
    if (credentials?.registryToken) return { authorization: `Bearer ${credentials.registryToken}`, expires: Infinity };

    const { realm, service } = challenge;
    const refuse = (problem: string): DeltashipError => {
      const message = `The token service of ${this.#registry}, ${displayUrl(realm)}, cannot be used: ${problem}.`;
      return new DeltashipError('REGISTRY_FAILED', message, "Check the registry's authentication settings.");
    };
    if (!isSafeTokenService(realm, base)) throw refuse('it must use HTTPS, unless it and the registry are on loopback');
    const asked = Date.now();
    const scopes = [...access.scopes];
    const response = await this.#http.send(createTokenRequest(realm, service, scopes, credentials));
    if (response.status !== 200) {
      // OAuth answers a refresh token that has run out with 400.
      const status = response.status === 400 && credentials?.identityToken ? 401 : response.status;
      throw await this.readError({ ...response, status }, `a token for ${scopes[0]}`);
    }
    const reply = parseJson(await response.bytes(MAX_REPLY_BYTES), tokenSchema, refuse);
    const token = reply.token || reply.access_token;
    if (!token) throw refuse('its reply holds no token');
    this.#secrets.add(token);
    this.#context.log.secret(token);
    // Renewed a little early, so that it does not run out on the way.
    const seconds = (Number(reply.expires_in) || DEFAULT_TOKEN_SECONDS) * 0.9;
    return { authorization: `Bearer ${token}`, expires: asked + seconds * 1000 };
  }
}

/**
 * Says whether credentials may go to a token service: over HTTPS, or over HTTP if it and the registry are on loopback.
 */
export function isSafeTokenService(realm: URL, registry: URL): boolean {
  return realm.protocol === 'https:' || (realm.protocol === 'http:' && isLoopback(realm) && isLoopback(registry));
}

/**
 * Says whether a challenge keeps credentials at the registry's own origin. The reply may come from a host that the
 * registry redirected to, which has no say in where they go.
 */
function isOwnChallenge(challenge: Challenge | undefined, base: URL): boolean {
  return challenge?.scheme !== 'bearer' || challenge.realm.origin === base.origin;
}

function formatBasicHeader(credentials: Credentials | undefined): string | undefined {
  return credentials?.basic && `Basic ${credentials.basic}`;
}

function createTokenRequest(
  realm: URL,
  service: string | undefined,
  scopes: string[],
  credentials: Credentials | undefined,
): HttpRequest {
  if (credentials?.identityToken) {
    const grant = { grant_type: 'refresh_token', refresh_token: credentials.identityToken, client_id: 'deltaship' };
    const body = memoryContent(
      new URLSearchParams({ ...(service && { service }), scope: scopes.join(' '), ...grant }).toString(),
    );
    return { method: 'POST', url: realm, headers: { 'content-type': 'application/x-www-form-urlencoded' }, body };
  }
  const url = new URL(realm);
  if (service) url.searchParams.set('service', service);
  for (const scope of scopes) url.searchParams.append('scope', scope);
  return { url, authorization: formatBasicHeader(credentials) };
}
