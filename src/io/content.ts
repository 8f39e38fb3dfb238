import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { formatBytes } from '../core/wording.ts';

/** A stream of bytes. */
export type Chunks = AsyncIterable<Uint8Array>;

/** Bytes whose length is known before they are read, as tar and HTTP need. They can be read any number of times. */
export interface Content {
  size: number;
  read(): Chunks;
}

const READ_SIZE = 1 << 20;

/** Wraps text or bytes as `Content`. */
export function memoryContent(data: string | Uint8Array): Content {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  return {
    size: bytes.length,
    async *read() {
      if (bytes.length > 0) yield bytes;
    },
  };
}

/** Wraps `size` bytes of a file, from `start` on, as `Content`. The file is opened anew for each read. */
export function fileContent(path: string, size: number, start = 0): Content {
  return {
    size,
    async *read() {
      if (size > 0) yield* createReadStream(path, { start, end: start + size - 1, highWaterMark: READ_SIZE });
    },
  };
}

/** Streams a whole file. */
export async function* readChunks(path: string): Chunks {
  // Each read takes a buffer of this size, which adds up over thousands of small files. A pipe has no size.
  const { size } = await stat(path);
  yield* createReadStream(path, { highWaterMark: Math.min(size || READ_SIZE, READ_SIZE) });
}

/** Passes chunks on, and stops as soon as there are more than `limit` bytes. `label` names them in the error. */
export async function* limitSize(chunks: Chunks, limit: number, label: string): Chunks {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limit) {
      const message = `${label} is larger than the limit of ${formatBytes(limit)}.`;
      throw new DeltashipError('LIMIT_EXCEEDED', message, 'Check that it is what you meant to use.');
    }
    yield chunk;
  }
}

/** Reads a stream into one buffer, and fails if it has more than `limit` bytes. `label` names it in the error. */
export async function collect(chunks: Chunks, limit: number, label: string): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  for await (const chunk of limitSize(chunks, limit, label)) parts.push(chunk);
  return Buffer.concat(parts);
}

/** Reads the first `length` bytes (fewer if there are no more), and gives them beside the whole stream. */
export async function peek(chunks: Chunks, length: number): Promise<{ head: Buffer; all: Chunks }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const taken: Uint8Array[] = [];
  for (let size = 0; size < length; ) {
    const next = await iterator.next();
    if (next.done) break;
    taken.push(next.value);
    size += next.value.length;
  }
  async function* all(): Chunks {
    try {
      yield* taken;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  const size = taken.reduce((sum, chunk) => sum + chunk.length, 0);
  return { head: Buffer.concat(taken, Math.min(size, length)), all: all() };
}

/** Wraps content so that each read of it shows its progress in the log. */
export function withProgress(content: Content, label: string, log: Logger): Content {
  async function* read(): Chunks {
    const progress = log.progress(label, content.size, 'bytes');
    let done = 0;
    try {
      for await (const chunk of content.read()) {
        done += chunk.length;
        progress.update(done);
        yield chunk;
      }
    } finally {
      progress.end();
    }
  }
  return { size: content.size, read };
}
