import type * as z from 'zod/mini';
import type { Context } from '../core/context.ts';
import { DeltashipError, hasCode } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import { HttpClient, type HttpRequest, type HttpResponse } from '../http/client.ts';
import type { RemoteFile } from '../http/download.ts';
import { download } from '../http/download.ts';
import { isTransientFailure, isTransientStatus, parseRetryAfter } from '../http/failures.ts';
import { retry } from '../http/retry.ts';
import { displayUrl, warnOfPlainHttp } from '../http/url.ts';
import { type Chunks, type Content, memoryContent } from '../io/content.ts';
import { errorSchema } from './schemas.ts';

/** The address of a Mender server, and the token for it. */
export interface MenderServer {
  /** A URL, or a host name, which means https. */
  host: string;
  token: string;
  /** PEM certificates to trust beside the built-in ones. */
  ca?: string;
}

/** A request to the management API. */
export interface MenderRequest {
  method?: HttpRequest['method'];
  /** From `/api` on, with its query. */
  path: string;
  body?: { type: string; content: Content };
}

/** Gives the id of what a request was meant to create, if the server has it. */
export type LookUp = () => Promise<string | undefined>;

/** What a request created, or found to exist already. */
export interface Created {
  id: string;
  /** False where the server had it from someone else. */
  created: boolean;
}

/** The cause of an error for which the server gave a reply. */
interface FailedReply {
  status: number;
  retryAfterMs: number | undefined;
}

/** A Date header is in whole seconds and takes time to arrive, so a smaller difference from our clock means nothing. */
const MIN_CLOCK_OFFSET_MS = 5000;
const MAX_REPLY = 64 << 20;
const MAX_ERROR_REPLY = 1 << 16;

/** Encodes a value as a request's JSON body. */
export function jsonBody(value: unknown): MenderRequest['body'] {
  return { type: 'application/json', content: memoryContent(JSON.stringify(value)) };
}

/** Gives the HTTP status behind an error of the Mender client, if there was a reply. */
export function httpStatus(error: unknown): number | undefined {
  return failedReply(error)?.status;
}

function failedReply(error: unknown): FailedReply | undefined {
  return hasCode(error, 'MENDER_FAILED') ? (error.cause as FailedReply | undefined) : undefined;
}

/** Says whether a call that failed with this error may succeed later. */
export function isTransientMenderError(error: unknown): boolean {
  return isTransientFailure(error) || isTransientStatus(httpStatus(error) ?? 0);
}

/** What all calls to a Mender server share: its address, the token, errors, and trying again without acting twice. */
export class MenderConnection {
  readonly url: string;
  readonly #token: string;
  readonly #http: HttpClient;
  readonly #context: Context;
  /** How far the server's clock is ahead of this machine's. */
  #clockOffsetMs = 0;

  constructor({ host, token, ca }: MenderServer, context: Context) {
    this.#token = token.trim();
    if (this.#token) context.log.secret(this.#token);
    if (!/^[!-~]+$/.test(this.#token)) {
      const message = 'MENDER_PAT is empty, or holds spaces or other characters that no token has.';
      throw new DeltashipError('USAGE', message, 'Set it to the personal access token alone, on one line.');
    }
    this.url = parseServerUrl(host.trim(), context);
    this.#http = new HttpClient(context, { ca });
    this.#context = context;
  }

  /** Sends a request that may be repeated, until `read` has taken a whole successful reply. */
  read<T>(request: MenderRequest, read: (response: HttpResponse) => Promise<T>): Promise<T> {
    return retry(async () => {
      const response = await this.#send(request, { once: false });
      if (response.status >= 300) throw await this.#readError(request, response);
      return read(response);
    }, this.#context);
  }

  /** Sends a request that may be repeated, and checks its JSON reply against `schema`. */
  json<T>(request: MenderRequest, schema: z.ZodMiniType<T>): Promise<T> {
    const refuse = (problem: string): Error => {
      const message = `The reply to ${this.#describe(request)} is not what a Mender server sends: ${problem}.`;
      return new DeltashipError('MENDER_FAILED', message, 'Check that MENDER_HOST names a Mender server.');
    };
    return this.read(request, async (response) => parseJson(await response.bytes(MAX_REPLY), schema, refuse));
  }

  /** Gives the time by the server's clock, in milliseconds. */
  now(): number {
    return Date.now() + this.#clockOffsetMs;
  }

  /** Sends a request that must not be repeated, and whose result cannot be looked up. */
  async sendOnce(request: MenderRequest): Promise<void> {
    const response = await this.#send(request, { once: true });
    if (response.status >= 300) throw await this.#readError(request, response);
    await response.discard();
  }

  /** Sends a request that must act once. Whenever its result is in doubt, `lookUp` decides whether to send it again. */
  create(request: MenderRequest, lookUp: LookUp): Promise<Created> {
    const sendOnce = async (): Promise<Created> => {
      const response = await this.#send(request, { once: true });
      const id = response.status === 201 && response.header('location')?.split('/').at(-1);
      if (!id) throw await this.#readError(request, response);
      await response.discard();
      return { id, created: true };
    };
    return retry(sendOnce, this.#context, {
      isTransient: isTransientMenderError,
      retryAfterMs: (error) => failedReply(error)?.retryAfterMs,
      recovery: {
        // A 201 is an error here only if it lacks the id.
        isInDoubt: (error) => isTransientMenderError(error) || httpStatus(error) === 409 || httpStatus(error) === 201,
        async lookUp(error, attempt) {
          const id = await lookUp();
          // A conflict at a later attempt is with what an earlier one created.
          return id ? { id, created: httpStatus(error) !== 409 || attempt.number > 1 } : undefined;
        },
      },
    });
  }

  /** Streams a file from a signed link, with no token. `newLink` is asked again after each dropped connection. */
  download(label: string, newLink: () => Promise<URL>): Chunks {
    let url: URL;
    const storageError = (problem: string): Error => {
      const message = `The Mender server's storage ${problem}.`;
      return new DeltashipError('MENDER_FAILED', message, "Check the server's storage, then run the job again.");
    };
    const file: RemoteFile = {
      label,
      request: async (headers) => {
        url = await newLink();
        return this.#http.send({ url, headers });
      },
      async statusError(response) {
        await response.discard();
        return storageError(`answered ${response.status} for ${displayUrl(url)}`);
      },
      protocolError: storageError,
    };
    return download(file, this.#context);
  }

  async #send({ method, path, body }: MenderRequest, { once }: { once: boolean }): Promise<HttpResponse> {
    const response = await this.#http.send({
      method,
      url: new URL(this.url + path),
      authorization: `Bearer ${this.#token}`,
      headers: body && { 'content-type': body.type },
      body: body?.content,
      once,
    });
    const offset = Date.parse(response.header('date') ?? '') - Date.now();
    if (!Number.isNaN(offset)) this.#clockOffsetMs = Math.abs(offset) < MIN_CLOCK_OFFSET_MS ? 0 : offset;
    return response;
  }

  #describe({ method = 'GET', path }: MenderRequest): string {
    return `${method} ${displayUrl(new URL(this.url + path))}`;
  }

  async #readError(request: MenderRequest, response: HttpResponse): Promise<DeltashipError> {
    const { status } = response;
    const reason = (await readReason(response)).replaceAll(this.#token, '***').slice(0, 300);
    const answer = `${this.#describe(request)} answered ${status}${reason && ` (${reason})`}`;
    if (status === 401 || status === 403) {
      const hint =
        status === 401
          ? 'Check that the token has not expired or been revoked, and that it belongs to the server in MENDER_HOST.'
          : "Give the token's owner a role that may upload releases and deploy to these devices.";
      return new DeltashipError('MENDER_AUTH', `The server refused the token in MENDER_PAT: ${answer}.`, hint);
    }
    const cause: FailedReply = { status, retryAfterMs: parseRetryAfter(response.header('retry-after')) };
    return new DeltashipError('MENDER_FAILED', `${answer}.`, chooseHint(status), { cause });
  }
}

// A gateway in front of the server answers with HTML, or with nothing.
async function readReason(response: HttpResponse): Promise<string> {
  try {
    const { error } = parseJson(await response.bytes(MAX_ERROR_REPLY), errorSchema, (problem) => new Error(problem));
    return error.replace(/\p{Cc}+/gu, ' ');
  } catch {
    return '';
  }
}

function chooseHint(status: number): string {
  if (isTransientStatus(status)) return 'The server is busy or down. It is safe to run the job again.';
  if (status === 413) return 'Raise the size limit of the server, or of the proxy in front of it.';
  if (status < 400 || status === 404 || status === 405) {
    return 'Check that MENDER_HOST is the address of a Mender server, version 4 or later.';
  }
  return "Correct what the server's reason names, then run the job again.";
}

/** Parses a host name or a URL into the server's address, with no slash at its end. */
export function parseServerUrl(host: string, { log }: Pick<Context, 'log'>): string {
  const text = host.includes('://') ? host : `https://${host}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || /[@?#]/.test(host)) {
    // What stands around those marks may be a password or a token.
    const shown = host.replace(/[^/]*\/\/.*@|.*@/s, '***@').replace(/([?#]).*/s, '$1***');
    const hint = 'Give a host name or an https URL, such as mender.example.com, with no user name or query.';
    throw new DeltashipError('USAGE', `MENDER_HOST is "${shown}", which is not the address of a server.`, hint);
  }
  warnOfPlainHttp(url, 'the token in MENDER_PAT', log);
  return displayUrl(url).replace(/\/+$/, '');
}
