import { Readable } from 'node:stream';
import { extract } from 'tar-stream';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import type { ErrorFactory } from '../core/validate.ts';
import { formatBytes } from '../core/wording.ts';
import type { Chunks } from './content.ts';

/** An entry of a tar that is being streamed. */
export interface StreamedEntry {
  name: string;
  type: string;
  linkTarget: string;
  /** The permission bits. */
  mode: number;
  size: number;
  /** The entry's data, valid until the next entry is asked for. Read it to its end or not at all. */
  chunks: Chunks;
}

/** The most entries that a streamed tar or an image archive may have. */
export const MAX_TAR_ENTRIES = 100_000;
const MAX_CONTENT_BYTES = 100_000_000_000;
/** The limit on padding and long names, which belong to no entry and compress to nothing. */
const MAX_FILLER_BYTES = 16_000_000;
/** The bytes of headers and padding that each entry may have before they count as filler. */
const HEADER_ALLOWANCE = 2048;
const STEP = 1 << 20;

/** Reads a tar stream entry by entry. Nothing is written to disk, so no name in it can lead anywhere. */
export async function* readTar(chunks: Chunks, refuse: ErrorFactory): AsyncIterable<StreamedEntry> {
  const toCodedError = (error: unknown): unknown =>
    error instanceof DeltashipError || (error instanceof Error && ('syscall' in error || error.name === 'AbortError'))
      ? error
      : refuse(`its tar data is damaged or cut short (${errorMessage(error)})`);
  const limitError = (limit: string): DeltashipError => {
    const { message } = refuse(`a tar in it has more than the limit of ${limit}`);
    return new DeltashipError('LIMIT_EXCEEDED', message, 'Check that it is what you meant to use.');
  };
  let entries = 0;
  let declared = 0;
  async function* limitFiller(): Chunks {
    let passed = 0;
    for await (const chunk of chunks) {
      // In steps, so that what is read ahead is never taken for filler.
      for (let start = 0; start < chunk.length; start += STEP) {
        const filler = passed + start - declared - entries * HEADER_ALLOWANCE;
        if (filler > MAX_FILLER_BYTES) throw limitError(`${formatBytes(MAX_FILLER_BYTES)} of padding`);
        yield chunk.subarray(start, start + STEP);
      }
      passed += chunk.length;
    }
  }
  const source = Readable.from(limitFiller(), { objectMode: false });
  const parser = extract();
  let failure: unknown;
  source.on('error', (error) => parser.destroy(error));
  parser.on('error', (error) => {
    failure ??= error;
  });
  source.pipe(parser as unknown as NodeJS.WritableStream);

  async function* readEntry(entry: AsyncIterable<unknown>): Chunks {
    try {
      yield* entry as Chunks;
    } catch (error) {
      throw toCodedError(failure ?? error);
    }
  }
  try {
    for await (const entry of parser) {
      const { name, type, linkname, mode = 0, size = 0 } = entry.header;
      // For either, tar-stream would wait for data for ever.
      if (!Number.isInteger(size)) throw new Error('a size is not a number');
      if (type === 'directory' && size > 0) throw new Error('a folder has a size');
      declared += size;
      if (++entries > MAX_TAR_ENTRIES) throw limitError(`${MAX_TAR_ENTRIES} entries`);
      if (declared > MAX_CONTENT_BYTES) throw limitError(formatBytes(MAX_CONTENT_BYTES));
      yield { name, type: type ?? 'other', linkTarget: linkname ?? '', mode, size, chunks: readEntry(entry) };
      entry.resume();
    }
  } catch (error) {
    throw toCodedError(error);
  } finally {
    source.destroy();
  }
}
