import type { Context } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import type { Chunks } from '../io/content.ts';
import type { HttpResponse } from './client.ts';
import { isTransientFailure } from './failures.ts';
import { type RetryRules, retry } from './retry.ts';

/** A file on some server, and how to ask for it. */
export interface RemoteFile {
  /** Names the file in errors. */
  label: string;
  /** The size in bytes, if it is known. A reply that ends early is then resumed, and one that is longer is refused. */
  size?: number;
  /** Sends a GET with these headers. It is called anew after each dropped connection, which renews a signed link. */
  request(headers: Record<string, string>): Promise<HttpResponse>;
  /** Builds the error for a reply whose status is neither 200 nor 206. */
  statusError(response: HttpResponse): Promise<Error>;
  /** Builds the error for a server that breaks HTTP's rules. `problem` follows the server's name, as in "sent …". */
  protocolError(problem: string): Error;
  retryRules?: RetryRules;
}

/** Ranges are optional, and a server that lacks them may answer with one of these rather than with the whole file. */
const RANGE_REFUSALS = [400, 416, 501];

/**
 * Streams a file, and resumes after a dropped connection. A slow link may drop many times, so only attempts that bring
 * no new byte count towards giving up.
 */
export async function* download(file: RemoteFile, context: Context): Chunks {
  let received = 0;
  let takesRanges = true;
  let body: AsyncIterator<Uint8Array> | undefined;

  async function requestRest(): Promise<HttpResponse> {
    const isRange = received > 0 && takesRanges;
    const response = await file.request(isRange ? { range: `bytes=${received}-` } : {});
    if (!isRange || !RANGE_REFUSALS.includes(response.status)) return response;
    await response.discard();
    takesRanges = false;
    return requestRest();
  }

  async function readChunk(): Promise<IteratorResult<Uint8Array>> {
    try {
      body ??= readFrom(received, await requestRest(), file);
      return await body.next();
    } catch (error) {
      body = undefined;
      // A connection that drops after the last byte has done its work.
      if (received === file.size && isTransientFailure(error)) return { done: true, value: undefined };
      throw error;
    }
  }

  if (file.size === 0) return;
  try {
    for (;;) {
      const { done, value } = await retry(readChunk, context, file.retryRules);
      if (done) return;
      received += value.length;
      yield value;
    }
  } finally {
    await body?.return?.();
  }
}

/** Gives the bytes of a reply from the file's offset `start` on. A server that ignores Range sends earlier ones too. */
async function* readFrom(start: number, response: HttpResponse, file: RemoteFile): AsyncGenerator<Uint8Array> {
  const { label, size } = file;
  if (response.status !== 200 && response.status !== 206) throw await file.statusError(response);
  const range = response.status === 200 ? { start: 0 } : parseContentRange(response.header('content-range'));
  if (!range || range.start > start) {
    await response.discard();
    throw file.protocolError(`sent a part of ${label} that was not asked for`);
  }
  let position = range.start;
  for await (const chunk of response.body()) {
    const fresh = chunk.subarray(Math.max(0, start - position));
    position += chunk.length;
    if (size !== undefined && position > size) throw file.protocolError(`sent more than the ${size} bytes of ${label}`);
    if (fresh.length > 0) yield fresh;
  }
  // A server may send less than was asked for, and then only Content-Range shows that the file goes on.
  const total = size ?? range.total;
  if (total === undefined || position >= total) return;
  const message = `The download of ${label} ended after ${Math.max(position, start)} of ${total} bytes.`;
  throw new DeltashipError('NETWORK', message, 'Check the network and any proxy, then run the job again.');
}

/** Parses a Content-Range header into the offset of the reply's first byte and, if stated, the whole file's size. */
function parseContentRange(header = ''): { start: number; total?: number } | undefined {
  const [, start, total] = /^bytes (\d+)-(?:\d+\/(\d+))?/.exec(header) ?? [];
  return start ? { start: Number(start), total: total ? Number(total) : undefined } : undefined;
}
