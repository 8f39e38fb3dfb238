import { Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { Memo } from '../core/memo.ts';
import { type Chunks, type Content, collect } from '../io/content.ts';
import { type ConnectOptions, createDispatcher } from './dispatcher.ts';
import { isTransientFailure, isTransientStatus, parseRetryAfter } from './failures.ts';
import { connectionError, type HttpHints, insecureRedirectError, redirectLoopError } from './network-errors.ts';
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
  /** The address that answered, after any redirects. */
  url: URL;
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
export interface HttpOptions extends ConnectOptions {
  hints?: HttpHints;
}

const MAX_REDIRECTS = 10;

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
  readonly #dispatchers = new Memo<Dispatcher>();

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
      if (!location || !redirects.includes(response.status)) return response;
      if (!URL.canParse(location, url.href)) return response;
      const next = new URL(location, url);
      // What is written may be private, and belongs to the host that it was meant for.
      if (!isRead && next.origin !== url.origin) return response;
      if (!/^https?:$/.test(next.protocol)) return response;
      await response.discard();
      if (hops === MAX_REDIRECTS) throw redirectLoopError(request.url, MAX_REDIRECTS);
      if (url.protocol === 'https:' && next.protocol === 'http:' && !(await this.#options.isInsecure?.(next))) {
        throw insecureRedirectError(url, next, this.#options.hints);
      }
      url = next;
    }
  }

  async #exchange(request: HttpRequest, url: URL): Promise<HttpResponse> {
    const { method = 'GET', body, authorization } = request;
    const headers: Record<string, string> = { 'user-agent': 'deltaship', ...request.headers };
    if (authorization && url.origin === request.url.origin) headers.authorization = authorization;
    if (body) headers['content-length'] = String(body.size);
    const { env } = this.#context;
    const dispatcher = await this.#dispatchers.get(url.origin, () => createDispatcher(url, this.#options, env));
    const toError = (error: unknown): unknown => this.#toNetworkError(error, method, url);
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
      url,
      header: (name) => [reply.headers[name] ?? []].flat().join(', ') || undefined,
      body: chunks,
      bytes: (limit) => collect(chunks(), limit, `The reply from ${displayUrl(url)}`),
      discard: () => reply.body.dump().catch(() => {}),
    };
  }

  #toNetworkError(cause: unknown, method: string, url: URL): unknown {
    if (this.#context.signal?.aborted) return this.#context.signal.reason;
    return cause instanceof DeltashipError ? cause : connectionError(cause, method, url, this.#options.hints);
  }
}
