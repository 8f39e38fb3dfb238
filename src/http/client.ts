import { Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage, systemCode } from '../core/errors.ts';
import { type Chunks, type Content, collect } from '../io/content.ts';
import { isTlsFailure, isTransientFailure, isTransientStatus, parseRetryAfter } from './failures.ts';
import { readProxySettings } from './proxy.ts';
import type { Attempt, RetryRules } from './retry.ts';
import { MAX_PAUSE_MS, retry } from './retry.ts';
import { displayUrl } from './url.ts';

/** A request for `HttpClient`. */
export interface HttpRequest {
  method?: 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  url: URL;
  headers?: Record<string, string>;
  /** The Authorization header. It goes to the origin of `url` alone, wherever that redirects. */
  authorization?: string;
  body?: Content;
  /**
   * Sends the request only once, where sending twice could act twice. The caller then looks at what happened before it
   * tries again.
   */
  once?: boolean;
}

/** A reply whose body has not been read yet. Call exactly one of `body`, `bytes` and `discard`. */
export interface HttpResponse {
  status: number;
  /** Gives a header by its lower-case name. Several of one name are joined by commas. */
  header(name: string): string | undefined;
  /** Streams the body. It fails with NETWORK if the connection drops. */
  body(): Chunks;
  /** Reads the whole body, and fails if it has more than `limit` bytes. */
  bytes(limit: number): Promise<Buffer>;
  /** Throws the body away, which frees the connection. */
  discard(): Promise<void>;
}

/** How an `HttpClient` connects. */
export interface HttpOptions {
  /** PEM certificates to trust beside the built-in ones. */
  ca?: string;
  /** A Unix socket or named pipe to talk to instead of the URL's host. */
  socketPath?: string;
}

const MAX_REDIRECTS = 10;
const IDLE_TIMEOUT_MS = 300_000;

/** A reply that says "not now", thrown only so that `retry` sends the request again. */
class BusyReply extends Error {
  readonly retryAfterMs: number | undefined;

  constructor(message: string, retryAfterMs: number | undefined) {
    super(message);
    this.retryAfterMs = retryAfterMs;
  }
}

const SEND_RULES: RetryRules = {
  isTransient: (error) => error instanceof BusyReply || isTransientFailure(error),
  retryAfterMs: (error) => (error instanceof BusyReply ? error.retryAfterMs : undefined),
};

/** The one HTTP client. It follows redirects, uses the proxies of the environment, and retries. */
export class HttpClient {
  readonly #context: Context;
  readonly #options: HttpOptions;
  #dispatcher: Promise<Dispatcher> | undefined;

  constructor(context: Context, options: HttpOptions = {}) {
    this.#context = context;
    this.#options = options;
  }

  /** Sends a request, again if the server is busy, and gives the last reply. Throws NETWORK only if there was none. */
  send(request: HttpRequest): Promise<HttpResponse> {
    if (request.once) return this.#followRedirects(request);
    return retry((attempt) => this.#sendUnlessBusy(request, attempt), this.#context, SEND_RULES);
  }

  async #sendUnlessBusy(request: HttpRequest, { isLast }: Attempt): Promise<HttpResponse> {
    const response = await this.#followRedirects(request);
    const retryAfterMs = parseRetryAfter(response.header('retry-after'));
    const isWorthWaiting = isTransientStatus(response.status) && (retryAfterMs ?? 0) <= MAX_PAUSE_MS;
    if (isLast || !isWorthWaiting) return response;
    await response.discard();
    throw new BusyReply(`${displayUrl(request.url)} answered ${response.status}.`, retryAfterMs);
  }

  async #followRedirects(request: HttpRequest): Promise<HttpResponse> {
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
    const toError = (error: unknown): unknown => this.#toNetworkError(error, `${method} ${displayUrl(url)}`);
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
      .catch((error) => Promise.reject(toError(error)));
    this.#context.log.debug(`${method} ${displayUrl(url)}: ${reply.statusCode}`);
    async function* chunks(): Chunks {
      try {
        yield* reply.body;
      } catch (error) {
        throw toError(error);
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

  #toNetworkError(cause: unknown, call: string): unknown {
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
    ...readProxySettings(env),
    connect: tls,
    requestTls: tls,
    proxyTls: tls,
  });
}
