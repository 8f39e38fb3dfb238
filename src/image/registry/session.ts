import type { Context } from '../../core/context.ts';
import { DeltashipError, hasCode, systemCode } from '../../core/errors.ts';
import { Memo } from '../../core/memo.ts';
import type { HttpClient, HttpRequest, HttpResponse } from '../../http/client.ts';
import { isTransientStatus } from '../../http/failures.ts';
import { displayUrl, isLoopback } from '../../http/url.ts';
import { DOCKER_HUB } from '../reference.ts';
import { type Challenge, parseChallenge } from './challenge.ts';
import { type Credentials, listSecrets } from './credentials.ts';
import { readRegistryError } from './errors.ts';
import { RegistryLogins } from './logins.ts';
import { parseToken, requestToken } from './token-service.ts';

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

/** What Docker's and Podman's settings say of a registry. */
export interface SessionOptions {
  /** The address of its `/v2/`, where that does not follow from its name. */
  url?: string;
  /** A mirror that is down is not waited for, as there is another place to ask. */
  isMirror: boolean;
  /** Says whether the user has waived TLS for a host. */
  isInsecure(url: URL): Promise<boolean>;
}

interface Endpoint {
  base: URL;
  challenge: Challenge | undefined;
}

/** What it takes to pull from, or push to, one repository. */
interface Access {
  repository: string;
  scopes: Set<string>;
  /** A registry may guard only some repositories, or name another token service for each. */
  challenge: Challenge | undefined;
  /** The position of the login in the repository's list. One past the end stands for no login. */
  loginIndex: number;
  grant?: Promise<Grant>;
}

/** An Authorization header, and the time in milliseconds at which it runs out. */
interface Grant {
  authorization?: string;
  credentials?: Credentials;
  expires: number;
}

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
  /** The host, with any port. */
  readonly registry: string;
  readonly #options: SessionOptions;
  readonly #context: Context;
  readonly #accesses = new Map<string, Access>();
  readonly #warnings = new Set<string>();
  readonly #secrets = new Set<string>();
  readonly #logins: RegistryLogins;
  /** The login that each reply was asked for with, for its error. */
  readonly #usedLogins = new WeakMap<HttpResponse, Credentials | undefined>();
  #endpoint: Promise<Endpoint> | undefined;

  constructor(registry: string, http: HttpClient, context: Context, options: SessionOptions) {
    this.#options = options;
    this.registry = registry;
    this.#http = http;
    this.#context = context;
    this.#logins = new RegistryLogins(registry, context);
  }

  /** Reaches the registry, the first time that it is called. A failure is final. */
  connect(): Promise<Endpoint> {
    this.#endpoint ??= this.#discover();
    return this.#endpoint;
  }

  /**
   * Sends a request, and gives the reply whatever its status. A method other than GET and HEAD asks for the right to
   * push.
   */
  async send({ repository, path, ...request }: RegistryRequest): Promise<HttpResponse> {
    const { base, challenge } = await this.connect();
    const url = new URL(`${repository}/${path}`, base);
    const isRead = ['GET', 'HEAD'].includes(request.method ?? 'GET');
    const scope = `repository:${repository}:${isRead ? 'pull' : 'pull,push'}`;
    const access = this.#accesses.get(scope) ?? { repository, scopes: new Set([scope]), challenge, loginIndex: 0 };
    this.#accesses.set(scope, access);
    const outcome = await this.#sendWith(access, { ...request, url }).catch((error) => {
      if (hasCode(error, 'REGISTRY_AUTH')) return error;
      throw error;
    });
    const logins = access.challenge && isRefusal(outcome) ? await this.#logins.list(repository) : [];
    // A login that has run out is refused even for an image that anyone may pull.
    const lastIndex = isRead && access.challenge?.scheme === 'bearer' ? logins.length : logins.length - 1;
    for (let loginIndex = access.loginIndex + 1; loginIndex <= lastIndex; loginIndex++) {
      const other = { ...access, loginIndex, grant: undefined };
      const next = logins[loginIndex];
      const response = await this.#sendWith(other, { ...request, url }).catch(() => undefined);
      if (response && (next ? !isRefusal(response) : response.status < 300)) {
        if (!(outcome instanceof Error)) await outcome.discard();
        this.#accesses.set(scope, other);
        const instead = next ? `Using those from ${next.origin}.` : 'Pulling without them.';
        this.#warn(`${this.registry} refused the credentials from ${logins[access.loginIndex]?.origin}. ${instead}`);
        return response;
      }
      await response?.discard();
    }
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  /** Reads an unsuccessful reply, and builds the error for it. `label` names what was asked for. */
  readError(
    response: HttpResponse,
    label: string,
    credentials = this.#usedLogins.get(response),
  ): Promise<DeltashipError> {
    return readRegistryError(response, label, { registry: this.registry, credentials, redact: this.#redact });
  }

  async #sendWith(access: Access, request: HttpRequest): Promise<HttpResponse> {
    const grant = await this.#obtainGrant(request.url, access);
    const response = await this.#exchange(request, grant);
    if (response.status !== 401) return response;

    const challenge = readOwnChallenge(response, request.url);
    if (challenge && !isSameService(challenge, access.challenge)) access.challenge = challenge;
    const isWorthRepeating =
      access.challenge?.scheme === 'bearer' || (access.challenge && !grant.authorization?.startsWith('Basic '));
    if (!isWorthRepeating) return response;
    await response.discard();
    // The token was withdrawn before its time, or the registry has scopes of its own for the repository.
    const scopes = challenge?.scheme === 'bearer' ? challenge.scope?.match(/\S+/g) : undefined;
    for (const scope of scopes ?? []) if (access.scopes.size < MAX_SCOPES) access.scopes.add(scope);
    grant.expires = 0;
    return this.#exchange(request, await this.#obtainGrant(request.url, access));
  }

  /** Sends a request, and logs any warning in the reply, such as that an image is deprecated. */
  async #exchange(request: HttpRequest, { authorization, credentials }: Grant): Promise<HttpResponse> {
    const response = await this.#http.send({ ...request, authorization });
    this.#usedLogins.set(response, credentials);
    for (const [, quoted = ''] of (response.header('warning') ?? '').matchAll(/299 - "((?:[^"\\]|\\.)*)"/g)) {
      const text = this.#redact(quoted.replace(/\\(.)/g, '$1')).slice(0, 300);
      this.#warn(`${this.registry} warns: ${JSON.stringify(text)}`);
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

  /** Finds out how the registry wants a client to log in and, where that is allowed, whether it speaks plain HTTP. */
  async #discover(): Promise<Endpoint> {
    const { url, isMirror, isInsecure } = this.#options;
    const base = new URL(url ?? `https://${this.registry === DOCKER_HUB ? 'registry-1.docker.io' : this.registry}/v2/`);
    if (base.protocol === 'http:' || !(isLoopback(base) || (await isInsecure(base)))) return this.#ping(base, isMirror);
    try {
      return await this.#ping(base, true);
    } catch (error) {
      if (hasCode(error, 'REGISTRY_FAILED') && !isMirror) return this.#ping(base, false);
      // A server that shows a certificate does speak TLS, and the certificate is the thing to report.
      if (!hasCode(error, 'NETWORK') || /CERT|UNABLE_TO_VERIFY/.test(systemCode(error.cause) ?? '')) throw error;
      const plain = await this.#ping(new URL(`http://${this.registry}${base.pathname}`), isMirror);
      // This is how a port that does speak TLS answers plain HTTP.
      return plain.status === 400 ? this.#ping(base, isMirror) : plain;
    }
  }

  async #ping(url: URL, once: boolean): Promise<Endpoint & { status: number }> {
    const response = await this.#http.send({ url, once });
    // This reply may name the token service, so without it every later request would seem to lack a login.
    if (isTransientStatus(response.status)) throw await this.readError(response, url.pathname);
    await response.discard();
    return { base: url, challenge: readOwnChallenge(response, url), status: response.status };
  }

  /** Gives a grant that has not run out. Requests that need a token at the same time share one. */
  async #obtainGrant(registryUrl: URL, access: Access): Promise<Grant> {
    const held = access.grant;
    const grant = held && (await held.catch(() => undefined));
    if (grant && Date.now() < grant.expires) return grant;
    if (!access.grant || access.grant === held) access.grant = this.#authorize(registryUrl, access);
    return access.grant;
  }

  async #authorize(registryUrl: URL, { repository, challenge, scopes, loginIndex }: Access): Promise<Grant> {
    if (!challenge) return { expires: 0 };
    const credentials = (await this.#logins.list(repository))[loginIndex];
    for (const secret of listSecrets(credentials ?? {})) this.#secrets.add(secret);
    const { basic, registryToken } = credentials ?? {};
    if (challenge.scheme === 'basic')
      return { authorization: basic && `Basic ${basic}`, credentials, expires: Infinity };
    if (registryToken) return { authorization: `Bearer ${registryToken}`, credentials, expires: Infinity };

    const { realm } = challenge;
    const refuse = (problem: string): DeltashipError => {
      const message = `The token service of ${this.registry}, ${displayUrl(realm)}, cannot be used: ${problem}.`;
      return new DeltashipError('REGISTRY_FAILED', message, "Check the registry's authentication settings.");
    };
    const isWaived = realm.protocol === 'http:' && (await this.#options.isInsecure(realm));
    if (!isWaived && !isSafeTokenService(realm, registryUrl))
      throw refuse('it must use HTTPS, unless it is listed as an insecure registry');
    const asked = Date.now();
    const response = await requestToken(this.#http, challenge, [...scopes], credentials);
    if (response.status !== 200) {
      const error = await this.readError(response, `a token for ${[...scopes][0]}`, credentials);
      // It says nothing of the image, which has not been asked for yet.
      throw response.status === 404 ? refuse(error.message.slice(0, -1)) : error;
    }
    const { token, seconds } = await parseToken(response, refuse);
    this.#secrets.add(token);
    this.#context.log.secret(token);
    // Renewed a little early, so that it does not run out on the way.
    return { authorization: `Bearer ${token}`, credentials, expires: asked + seconds * 0.9 * 1000 };
  }
}

/**
 * Says whether credentials may go to a token service: over HTTPS, or over HTTP if it and the registry are on loopback.
 */
export function isSafeTokenService(realm: URL, registry: URL): boolean {
  return realm.protocol === 'https:' || (realm.protocol === 'http:' && isLoopback(realm) && isLoopback(registry));
}

/** Reads a reply's challenge. A host that the registry redirected to has no say in where credentials go. */
function readOwnChallenge(response: HttpResponse, asked: URL): Challenge | undefined {
  return response.url.origin === asked.origin ? parseChallenge(response.header('www-authenticate')) : undefined;
}

/** Says whether a new challenge leads where the known one does. It need not repeat the service's name. */
function isSameService(challenge: Challenge, known: Challenge | undefined): boolean {
  if (challenge.scheme !== 'bearer' || known?.scheme !== 'bearer') return challenge.scheme === known?.scheme;
  return challenge.realm.href === known.realm.href && (challenge.service ?? known.service) === known.service;
}

function isRefusal(outcome: HttpResponse | Error): boolean {
  return outcome instanceof Error || outcome.status === 401 || outcome.status === 403;
}
