import type * as z from 'zod/mini';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage, hasCode } from '../core/errors.ts';
import { parseJson } from '../core/validate.ts';
import {
  displayUrl,
  HttpClient,
  type HttpRequest,
  type HttpResponse,
  isTransientFailure,
  isTransientStatus,
  MAX_ATTEMPTS,
} from '../http/client.ts';
import { type Chunks, type Content, memoryContent } from '../io/content.ts';
import { errorSchema } from './schemas.ts';

export interface MenderServer {
  /** A URL, or a host name, which means https. */
  host: string;
  token: string;
  /** PEM certificates to trust beside the built-in ones. */
  ca?: string;
}

export interface MenderRequest {
  method?: HttpRequest['method'];
  /** From `/api` on, with its query. */
  path: string;
  body?: { type: string; content: Content };
}

/** Gives the id of what a call was meant to create, if the server has it. */
export type LookUp = () => Promise<string | undefined>;

export interface Created {
  id: string;
  /** False where the server had it from someone else. */
  created: boolean;
}

const MAX_REPLY = 64 << 20;
const MAX_ERROR_REPLY = 1 << 16;

export function jsonBody(value: unknown): MenderRequest['body'] {
  return { type: 'application/json', content: memoryContent(JSON.stringify(value)) };
}

/** The HTTP status behind an error of this client, if there was a reply. */
export function httpStatus(error: unknown): number | undefined {
  return hasCode(error, 'MENDER_FAILED') ? (error.cause as { status: number } | undefined)?.status : undefined;
}

/** Whether the same call may succeed later. */
export function isTransientMenderError(error: unknown): boolean {
  return isTransientFailure(error) || isTransientStatus(httpStatus(error) ?? 0);
}

/** What all calls to a Mender server share: its address, the token, errors, and trying again without acting twice. */
export class MenderConnection {
  readonly url: string;
  readonly #token: string;
  readonly #http: HttpClient;

  constructor({ host, token, ca }: MenderServer, context: Context) {
    this.#token = token.trim();
    if (this.#token) context.log.secret(this.#token);
    if (!/^[!-~]+$/.test(this.#token)) {
      const message = 'MENDER_PAT is empty, or holds spaces or other characters that no token has.';
      throw new DeltashipError('USAGE', message, 'Set it to the personal access token alone, on one line.');
    }
    this.url = serverUrl(host.trim(), context);
    this.#http = new HttpClient(context, { ca });
  }

  /** Sends a call that may be repeated, until `read` has taken a whole successful reply. */
  async read<T>(call: MenderRequest, read: (response: HttpResponse) => Promise<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      const response = await this.#send(call, false);
      if (response.status >= 300) throw await this.#refusal(call, response);
      try {
        return await read(response);
      } catch (error) {
        if (attempt === MAX_ATTEMPTS || !isTransientFailure(error)) throw error;
        await this.#http.pause(attempt, errorMessage(error));
      }
    }
  }

  json<T>(call: MenderRequest, schema: z.ZodMiniType<T>): Promise<T> {
    const refuse = (problem: string): Error => {
      const message = `The reply to ${this.#describe(call)} is not what a Mender server sends: ${problem}.`;
      return new DeltashipError('MENDER_FAILED', message, 'Check that MENDER_HOST names a Mender server.');
    };
    return this.read(call, async (response) => parseJson(await response.bytes(MAX_REPLY), schema, refuse));
  }

  /** Sends a call that must act once. Whenever its result is in doubt, `lookUp` decides whether to send it again. */
  async create(call: MenderRequest, lookUp: LookUp): Promise<Created> {
    for (let attempt = 1; ; attempt++) {
      let response: HttpResponse | undefined;
      try {
        response = await this.#send(call, true);
        const id = response.status === 201 && response.header('location')?.split('/').at(-1);
        if (!id) throw await this.#refusal(call, response);
        await response.discard();
        return { id, created: true };
      } catch (error) {
        const isConflict = response?.status === 409;
        if (!isTransientMenderError(error) && !isConflict && response?.status !== 201) throw error;
        const isLast = attempt === MAX_ATTEMPTS;
        // The pause comes first, as the server may still be storing what it was sent.
        if (!isLast) await this.#http.pause(attempt, errorMessage(error), response);
        const id = await lookUp();
        if (id) return { id, created: !isConflict || attempt > 1 };
        if (isLast || !isTransientMenderError(error)) throw error;
      }
    }
  }

  /** Reads from a signed link, with no token. After a dropped connection it asks for a new link and carries on. */
  async *download(newLink: () => Promise<URL>): Chunks {
    let received = 0;
    for (let failures = 1; ; failures++) {
      const url = await newLink();
      const start = received;
      const response = await this.#http.send({ url, headers: start > 0 ? { range: `bytes=${start}-` } : {} });
      const resumes = response.status === 206 && response.header('content-range')?.startsWith(`bytes ${start}-`);
      if (response.status !== 200 && !resumes) {
        await response.discard();
        const message = `The Mender server's storage answered ${response.status} for ${displayUrl(url)}.`;
        throw new DeltashipError('MENDER_FAILED', message, "Check the server's storage, then run the job again.");
      }
      try {
        let position = resumes ? start : 0;
        for await (const chunk of response.body()) {
          position += chunk.length;
          if (position <= received) continue;
          const fresh = chunk.subarray(chunk.length - (position - received));
          received = position;
          yield fresh;
        }
        return;
      } catch (error) {
        if (received > start) failures = 1;
        if (failures === MAX_ATTEMPTS || !isTransientFailure(error)) throw error;
        await this.#http.pause(failures, errorMessage(error));
      }
    }
  }

  #send({ method, path, body }: MenderRequest, once: boolean): Promise<HttpResponse> {
    return this.#http.send({
      method,
      url: new URL(this.url + path),
      authorization: `Bearer ${this.#token}`,
      headers: body && { 'content-type': body.type },
      body: body?.content,
      once,
    });
  }

  #describe({ method = 'GET', path }: MenderRequest): string {
    return `${method} ${displayUrl(new URL(this.url + path))}`;
  }

  async #refusal(call: MenderRequest, response: HttpResponse): Promise<DeltashipError> {
    const { status } = response;
    const reason = (await reasonOf(response)).replaceAll(this.#token, '***').slice(0, 300);
    const answer = `${this.#describe(call)} answered ${status}${reason && ` (${reason})`}`;
    if (status === 401 || status === 403) {
      const hint =
        status === 401
          ? 'Check that the token has not expired or been revoked, and that it belongs to the server in MENDER_HOST.'
          : "Give the token's owner a role that may upload releases and deploy to these devices.";
      return new DeltashipError('MENDER_AUTH', `The server refused the token in MENDER_PAT: ${answer}.`, hint);
    }
    return new DeltashipError('MENDER_FAILED', `${answer}.`, hintFor(status), { cause: { status } });
  }
}

// A gateway in front of the server answers with HTML, or with nothing.
async function reasonOf(response: HttpResponse): Promise<string> {
  try {
    const { error } = parseJson(await response.bytes(MAX_ERROR_REPLY), errorSchema, (problem) => new Error(problem));
    return error.replace(/\p{Cc}+/gu, ' ');
  } catch {
    return '';
  }
}

function hintFor(status: number): string {
  if (isTransientStatus(status)) return 'The server is busy or down. It is safe to run the job again.';
  if (status === 413) return 'Raise the size limit of the server, or of the proxy in front of it.';
  if (status < 400 || status === 404 || status === 405) {
    return 'Check that MENDER_HOST is the address of a Mender server, version 4 or later.';
  }
  return "Correct what the server's reason names, then run the job again.";
}

function serverUrl(host: string, { log }: Context): string {
  const text = host.includes('://') ? host : `https://${host}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || /[@?#]/.test(host)) {
    // What stands around those marks may be a password or a token.
    const shown = host.replace(/[^/]*\/\/.*@|.*@/s, '***@').replace(/([?#]).*/s, '$1***');
    const hint = 'Give a host name or an https URL, such as mender.example.com, with no user name or query.';
    throw new DeltashipError('USAGE', `MENDER_HOST is "${shown}", which is not the address of a server.`, hint);
  }
  if (url.protocol === 'http:' && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname)) {
    log.warn(`${url.origin} is plain HTTP, so the token in MENDER_PAT travels unencrypted. Use https.`);
  }
  return displayUrl(url).replace(/\/+$/, '');
}
