import { Readable, type Transform } from 'node:stream';
import zlib from 'node:zlib';
import { Decompress } from 'fzstd';
import xz from 'xz-decompress';
import { DeltashipError, errorMessage, hasCode } from '../core/errors.ts';
import { type Chunks, peek } from './content.ts';

/** A compression format that deltaship reads and writes. */
export type Compression = 'gzip' | 'xz' | 'zstd' | 'none';

const CHUNK_SIZE = 1 << 20;
/** The largest window that the zstd program allows by default. It is enough for `--ultra -22` and `--long`. */
const MAX_ZSTD_WINDOW = 128 << 20;
const MAX_ZSTD_BLOCK = 128 << 10;

/** Tells the compression from the first six bytes. Names and media types are too often wrong. */
export function detectCompression(head: Uint8Array): Compression | 'bzip2' {
  const hex = Buffer.from(head.subarray(0, 6)).toString('hex');
  if (hex.startsWith('1f8b08')) return 'gzip';
  if (hex === 'fd377a585a00') return 'xz';
  if (/^(28b52ffd|5.2a4d18)/.test(hex)) return 'zstd';
  if (/^425a683[1-9]3141/.test(hex)) return 'bzip2';
  return 'none';
}

/** Decompresses gzip, xz or zstd, and passes anything else through. `label` names the data in errors. */
export async function* decompress(chunks: Chunks, label: string): Chunks {
  // A failure of the source, such as a dropped connection, must not be reported as damaged data.
  let sourceFailure: unknown;
  async function* watched(): Chunks {
    try {
      yield* chunks;
    } catch (error) {
      sourceFailure = error;
      throw error;
    }
  }
  const { head, all } = await peek(watched(), 6);
  const compression = detectCompression(head);
  try {
    yield* DECODERS[compression](all);
  } catch (cause) {
    if (sourceFailure) throw sourceFailure;
    const message = `${label} cannot be decompressed as ${compression}: ${errorMessage(cause)}.`;
    if (hasCode(cause, 'LIMIT_EXCEEDED')) throw new DeltashipError(cause.code, message, cause.hint);
    const hint = 'Make or download it again, plain or with gzip, xz or zstd.';
    throw new DeltashipError('COMPRESSION_INVALID', message, hint, { cause });
  }
}

const DECODERS: Record<Compression | 'bzip2', (chunks: Chunks) => Chunks> = {
  none: (chunks) => chunks,
  gzip: (chunks) => pipeThrough(chunks, zlib.createGunzip({ chunkSize: CHUNK_SIZE })),
  xz: decodeXz,
  zstd: decodeZstd,
  bzip2: () => {
    throw new Error('bzip2 is not supported');
  },
};

async function* pipeThrough(chunks: Chunks, transform: Transform): Chunks {
  const source = Readable.from(chunks, { objectMode: false });
  source.on('error', (error) => transform.destroy(error));
  try {
    yield* source.pipe(transform);
  } finally {
    source.destroy();
  }
}

async function* decodeXz(chunks: Chunks): Chunks {
  try {
    // The decoder reuses its output buffer.
    for await (const chunk of new xz.XzReadableStream(Readable.toWeb(Readable.from(chunks)))) yield Buffer.from(chunk);
  } catch (error) {
    // XZ_MEMLIMIT_ERROR: the decoder is built with this limit.
    throw errorMessage(error).endsWith('error code 4') ? memoryLimitError('dictionary', '64 MiB') : error;
  }
}

function memoryLimitError(memory: string, limit: string): DeltashipError {
  const message = `its ${memory} is larger than the limit of ${limit}`;
  return new DeltashipError('LIMIT_EXCEEDED', message, `Compress it again with a smaller ${memory}.`);
}

/** Decodes zstd frame by frame. A layer may hold many frames, and Node's decoder stops after the first. */
async function* decodeZstd(chunks: Chunks): Chunks {
  const source = chunks[Symbol.asyncIterator]();
  let held: Buffer = Buffer.alloc(0);
  async function has(size: number): Promise<boolean> {
    while (held.length < size) {
      const next = await source.next();
      if (next.done) return false;
      held = Buffer.concat([held, next.value]);
    }
    return true;
  }
  async function take(size: number): Promise<Buffer> {
    if (!(await has(size))) throw new Error('it is cut short');
    const taken = held.subarray(0, size);
    held = held.subarray(size);
    return taken;
  }
  try {
    while (await has(1)) {
      const magic = await take(4);
      if (/^5.2a4d18$/.test(magic.toString('hex'))) {
        for (let left = (await take(4)).readUInt32LE(); left > 0; left -= CHUNK_SIZE) {
          await take(Math.min(left, CHUNK_SIZE));
        }
      } else if ('createZstdDecompress' in zlib) {
        yield* pipeThrough(readZstdFrame(magic, take), zlib.createZstdDecompress({ chunkSize: MAX_ZSTD_BLOCK }));
      } else {
        yield* decodeFrameOnNode20(readZstdFrame(magic, take));
      }
    }
  } finally {
    await source.return?.();
  }
}

/** Gives a frame's header and then each block, as RFC 8878 lays them out, once the memory that it asks for is checked. */
async function* readZstdFrame(magic: Buffer, take: (size: number) => Promise<Buffer>): Chunks {
  if (magic.toString('hex') !== '28b52ffd') throw new Error('a frame is of an unknown kind');
  const descriptor = await take(1);
  const flags = descriptor.readUInt8();
  const isSingleSegment = (flags & 0x20) !== 0;
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : Number(isSingleSegment);
  const fields = await take(Number(!isSingleSegment) + ((1 << (flags & 3)) >> 1) + sizeBytes);
  const window = isSingleSegment
    ? fields.subarray(-sizeBytes).reduceRight((size, byte) => size * 256 + byte, 0)
    : 2 ** (7 + (fields.readUInt8() >> 3)) * (8 + (fields.readUInt8() & 7));
  if (window > MAX_ZSTD_WINDOW) throw memoryLimitError('window', '128 MiB');
  yield Buffer.concat([magic, descriptor, fields]);
  for (let isLast = false; !isLast; ) {
    const head = await take(3);
    const bits = head.readUIntLE(0, 3);
    if (bits >> 3 > MAX_ZSTD_BLOCK) throw new Error('a block is too large');
    isLast = (bits & 1) === 1;
    const isRun = (bits & 6) === 2;
    const checksumBytes = isLast ? flags & 4 : 0;
    yield Buffer.concat([head, await take((isRun ? 1 : bits >> 3) + checksumBytes)]);
  }
}

async function* decodeFrameOnNode20(frame: Chunks): Chunks {
  const ready: Uint8Array[] = [];
  const decoder = new Decompress((chunk) => ready.push(chunk));
  for await (const block of frame) {
    decoder.push(block);
    yield* ready.splice(0);
  }
  decoder.push(new Uint8Array(0), true);
  yield* ready;
}
