import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dispatcher } from 'undici';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage, hasCode, systemCode } from '../core/errors.ts';
import { type Chunks, type Content, collect } from '../io/content.ts';

export interface HttpRequest {
  method?: 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  url: URL;
  headers?: Record<string, string>;
  /** The Authorization header. It goes to the origin of `url` alone, wherever that redirects. */
  authorization?: string;
  body?: Content;
  /** Set where sending twice could act twice. The caller then looks at what happened before it tries again. */
  once?: boolean;
}

export interface HttpResponse {
  status: number;
  header(name: string): string | undefined;
  /** Fails with NETWORK if the connection drops. Call exactly one of `body`, `bytes` and `discard`. */
  body(): Chunks;
  bytes(limit: number): Promise<Buffer>;
  discard(): Promise<void>;
}

export interface HttpOptions {
  /** PEM certificates to trust beside the built-in ones. */
  ca?: string;
  /** Talk to this Unix socket or named pipe instead of the URL's host. */
  socketPath?: string;
}

export const MAX_ATTEMPTS = 5;
const MAX_REDIRECTS = 10;
const MAX_PAUSE_MS = 120_000;
const IDLE_TIMEOUT_MS = 300_000;

/** Whether a reply says "not now" rather than "no". */
export function isTransientStatus(status: number): boolean {
  return status === 408 || status === 429 || (status >= 500 && status !== 501);
}

/** Whether a failure to send may pass. A certificate that is not trusted stays so. */
export function isTransientFailure(error: unknown): boolean {
  return hasCode(error, 'NETWORK') && !isTlsFailure(error.cause);
}

/** A URL for messages: credentials and the query, which may be a signature, are left out. */
export function displayUrl(url: URL): string {
  return `${url.origin}${url.pathname}`;
}

/** HTTP with redirects, proxies from the environment, and the one retry policy. */
export class HttpClient {
  readonly #context: Context;
  readonly #options: HttpOptions;
  #dispatcher: Promise<Dispatcher> | undefined;

  constructor(context: Context, options: HttpOptions = {}) {
    this.#context = context;
    this.#options = options;
  }

  /** Gives the last reply, whatever its status. Throws NETWORK only if there was none. */
  async send(request: HttpRequest): Promise<HttpResponse> {
    for (let attempt = 1; ; attempt++) {
      const last = request.once || attempt === MAX_ATTEMPTS;
      try {
        const response = await this.#follow(request);
        const isWorthWaiting = isTransientStatus(response.status) && (retryAfter(response) ?? 0) <= MAX_PAUSE_MS;
        if (last || !isWorthWaiting) return response;
        await response.discard();
        await this.pause(attempt, `${displayUrl(request.url)} answered ${response.status}.`, response);
      } catch (error) {
        if (last || !isTransientFailure(error)) throw error;
        await this.pause(attempt, errorMessage(error));
      }
    }
  }

  /** Waits after failed attempt number `attempt`: as long as the reply asks, or else twice as long each time. */
  async pause(attempt: number, reason: string, response?: Pick<HttpResponse, 'header'>): Promise<void> {
    const { env, log, signal } = this.#context;
    const firstPause = Number(env.DELTASHIP_RETRY_MS) || 1000;
    const backoff = firstPause * 2 ** (attempt - 1) * (0.75 + Math.random() / 2);
    const milliseconds = Math.min(retryAfter(response) ?? backoff, MAX_PAUSE_MS);
    log.info(`${reason} Trying again in ${Math.ceil(milliseconds / 1000)} s.`);
    await sleep(milliseconds, undefined, { signal });
  }

  async #follow(request: HttpRequest): Promise<HttpResponse> {
    const isRead = !request.method || request.method === 'GET' || request.method === 'HEAD';
    let url = request.url;
    for (let hops = 0; ; hops++) {
      const response = await this.#exchange(request, url);
      const location = response.header('location');
      const redirects = isRead ? [301, 302, 303, 307, 308] : [307, 308];
      if (!location || !redirects.includes(response.status) || hops === MAX_REDIRECTS) return response;
      if (!URL.canParse(location, url.href)) return response;
      const next = new URL(location, url);
      // What is written may be private, and belongs to the host that it was meant for.
      if (!isRead && next.origin !== url.origin) return response;
      if (next.protocol !== 'https:' && next.protocol !== url.protocol) return response;
      await response.discard();
      url = next;
    }
  }

  async #exchange(request: HttpRequest, url: URL): Promise<HttpResponse> {
    const { method = 'GET', body, authorization } = request;
    const headers: Record<string, string> = { 'user-agent': 'deltaship', ...request.headers };
    if (authorization && url.origin === request.url.origin) headers.authorization = authorization;
    if (body) headers['content-length'] = String(body.size);
    this.#dispatcher ??= createDispatcher(this.#context, this.#options);
    const dispatcher = await this.#dispatcher;
    const coded = (error: unknown): unknown => this.#coded(error, `${method} ${displayUrl(url)}`);
    const reply = await dispatcher
      .request({
        origin: url.origin,
        path: url.pathname + url.search,
        method,
        headers,
        body: body && Readable.from(body.read(), { objectMode: false }),
        signal: this.#context.signal,
        highWaterMark: 1 << 20,
      })
      .catch((error) => Promise.reject(coded(error)));
    this.#context.log.debug(`${method} ${displayUrl(url)}: ${reply.statusCode}`);
    async function* chunks(): Chunks {
      try {
        yield* reply.body;
      } catch (error) {
        throw coded(error);
      }
    }
    return {
      status: reply.statusCode,
      header: (name) => [reply.headers[name] ?? []].flat().join(', ') || undefined,
      body: chunks,
      bytes: (limit) => collect(chunks(), limit, `The reply from ${displayUrl(url)}`),
      discard: () => reply.body.dump().catch(() => {}),
    };
  }

  #coded(cause: unknown, call: string): unknown {
    if (this.#context.signal?.aborted) return this.#context.signal.reason;
    if (cause instanceof DeltashipError) return cause;
    const hint = isTlsFailure(cause)
      ? 'If the server has a private certificate authority, name its certificate with --ca-cert.'
      : 'Check the address, the network and any proxy, then run the job again.';
    return new DeltashipError('NETWORK', `${call} failed: ${errorMessage(cause) || systemCode(cause)}.`, hint, {
      cause,
    });
  }
}

// undici is large, and a job that builds from local files never needs it.
async function createDispatcher({ env }: Context, { ca, socketPath }: HttpOptions): Promise<Dispatcher> {
  const { Agent, EnvHttpProxyAgent } = (await import('undici')).default;
  const timeouts = { headersTimeout: IDLE_TIMEOUT_MS, bodyTimeout: IDLE_TIMEOUT_MS };
  if (socketPath) return new Agent({ ...timeouts, connect: { socketPath } });
  const tls = ca ? { ca: [...(await import('node:tls')).rootCertificates, ca] } : {};
  return new EnvHttpProxyAgent({
    ...timeouts,
    httpProxy: env.http_proxy ?? env.HTTP_PROXY ?? '',
    httpsProxy: env.https_proxy ?? env.HTTPS_PROXY ?? '',
    noProxy: env.no_proxy ?? env.NO_PROXY ?? 'localhost,127.0.0.1,[::1]',
    connect: tls,
    requestTls: tls,
    proxyTls: tls,
  });
}

function retryAfter(response: Pick<HttpResponse, 'header'> | undefined): number | undefined {
  const value = response?.header('retry-after') ?? '';
  const milliseconds = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return milliseconds >= 0 ? milliseconds : undefined;
}

function isTlsFailure(error: unknown): boolean {
  return /CERT|ERR_SSL|ERR_TLS|UNABLE_TO_VERIFY/.test(systemCode(error) ?? '');
}
