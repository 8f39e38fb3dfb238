import type { Octokit } from '@octokit/rest';
import type * as z from 'zod/mini';
import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { parseJson, validate } from '../core/validate.ts';
import { HttpClient, type HttpRequest, type HttpResponse } from '../http/client.ts';
import type { RemoteFile } from '../http/download.ts';
import { download } from '../http/download.ts';
import { isTransientFailure } from '../http/failures.ts';
import type { Attempt, RetryRules } from '../http/retry.ts';
import { retry } from '../http/retry.ts';
import type { Chunks } from '../io/content.ts';
import { memoryContent } from '../io/content.ts';
import { getErrorReply, readError } from './errors.ts';

/** The address of a repository in GitHub's API, and what is needed to reach it. */
export interface GitHubServer {
  apiUrl: URL;
  owner: string;
  repo: string;
  token?: string;
  ca?: string;
}

type OctokitCall = (octokit: Octokit, repository: { owner: string; repo: string }) => Promise<{ data: unknown }>;

const MAX_REPLY = 64 << 20;

const RETRY_RULES: RetryRules = {
  isTransient: (error) => getErrorReply(error)?.isTransient || isTransientFailure(error),
  retryAfterMs(error) {
    const seconds = getErrorReply(error)?.waitSeconds;
    return seconds === undefined ? undefined : seconds * 1000;
  },
};

/**
 * The transport that all calls to GitHub share: its address, the token and errors. Each call is sent once. Callers give
 * `retry` a whole step, which looks before it acts, so that a lost reply never makes anything happen twice.
 */
export class GitHubConnection {
  /** The repository's address in the API. */
  readonly url: string;
  /** The address of the repository's web pages. */
  readonly webUrl: string;
  readonly isEnterpriseServer: boolean;
  readonly #server: GitHubServer;
  readonly #baseUrl: string;
  readonly #origins: string[];
  readonly #http: HttpClient;
  readonly #context: Context;
  #octokit: Promise<Octokit> | undefined;

  constructor(server: GitHubServer, context: Context) {
    const { apiUrl, owner, repo, ca } = server;
    this.#server = server;
    this.#baseUrl = apiUrl.origin + apiUrl.pathname.replace(/\/+$/, '');
    this.isEnterpriseServer = this.#baseUrl.endsWith('/api/v3');
    const site = this.isEnterpriseServer ? apiUrl.host : apiUrl.host.replace(/^api\./, '');
    this.url = `${this.#baseUrl}/repos/${owner}/${repo}`;
    this.webUrl = `${apiUrl.protocol}//${site}/${owner}/${repo}`;
    this.#origins = [apiUrl.origin, `${apiUrl.protocol}//uploads.${site}`];
    this.#http = new HttpClient(context, { ca });
    this.#context = context;
  }

  /** Makes a call through Octokit, and checks the reply against a schema. */
  async call<T>(schema: z.ZodMiniType<T>, call: OctokitCall): Promise<T> {
    const { owner, repo } = this.#server;
    this.#octokit ??= this.#createOctokit();
    const { data } = await call(await this.#octokit, { owner, repo }).catch((error) => {
      // Octokit wraps what its `fetch` throws.
      throw error?.name === 'HttpError' && error.cause ? error.cause : error;
    });
    return validate(data, schema, (problem) => this.#unexpectedReplyError(problem));
  }

  /** Sends a request without Octokit, and checks the JSON reply against a schema. */
  async json<T>(schema: z.ZodMiniType<T>, request: HttpRequest): Promise<T> {
    const response = await this.send(request);
    return parseJson(await response.bytes(MAX_REPLY), schema, (problem) => this.#unexpectedReplyError(problem));
  }

  /** Sends a request with the token, and gives the reply. It throws if that is no success. */
  async send(request: HttpRequest): Promise<HttpResponse> {
    const response = await this.#sendUnchecked(request);
    if (response.status >= 300) throw await readError(request, response, this.#server.token);
    return response;
  }

  /** Runs `step` again after a network failure, a busy server or a short rate limit. */
  retry<T>(step: (attempt: Attempt) => Promise<T>): Promise<T> {
    return retry(step, this.#context, RETRY_RULES);
  }

  /** Streams the bytes of a release's asset. */
  downloadAsset({ id, name }: { id: number; name: string }): Chunks {
    const url = new URL(`${this.url}/releases/assets/${id}`);
    const file: RemoteFile = {
      label: name,
      request: (headers) => this.#sendUnchecked({ url, headers: { accept: 'application/octet-stream', ...headers } }),
      statusError: (response) => readError({ url }, response, this.#server.token),
      protocolError: (problem) => this.#unexpectedReplyError(`it ${problem}`),
      retryRules: RETRY_RULES,
    };
    return download(file, this.#context);
  }

  async #sendUnchecked(request: HttpRequest): Promise<HttpResponse> {
    const { token } = this.#server;
    // The addresses of uploads and of further pages come from replies.
    if (!this.#origins.includes(request.url.origin)) {
      throw this.#unexpectedReplyError(`it points to another host, ${request.url.origin}`);
    }
    return this.#http.send({ ...request, authorization: token && `Bearer ${token}`, once: true });
  }

  async #createOctokit(): Promise<Octokit> {
    const { Octokit } = await import('@octokit/rest');
    const ignore = (): void => {};
    const log = { debug: ignore, info: ignore, warn: ignore, error: ignore };
    return new Octokit({
      baseUrl: this.#baseUrl,
      userAgent: 'deltaship',
      log,
      request: { fetch: this.#fetch.bind(this), log },
    });
  }

  async #fetch(url: string, init: Pick<HttpRequest, 'method' | 'headers'> & { body?: string }): Promise<Response> {
    const { method, headers, body } = init;
    const response = await this.send({
      method,
      url: new URL(url),
      headers,
      body: body ? memoryContent(body) : undefined,
    });
    const text = (await response.bytes(MAX_REPLY)).toString();
    if (text && !/^\s*[[{]/.test(text)) throw this.#unexpectedReplyError('it is not JSON');
    const kept = { 'content-type': 'application/json', link: response.header('link') ?? '' };
    return new Response(text || null, { status: response.status, headers: kept });
  }

  #unexpectedReplyError(problem: string): DeltashipError {
    const message = `A reply from ${this.#baseUrl} is not what GitHub sends: ${problem}.`;
    const hint = "Check that GITHUB_API_URL is the address of GitHub's API. On Enterprise Server it ends in /api/v3.";
    return new DeltashipError('GITHUB_FAILED', message, hint);
  }
}
