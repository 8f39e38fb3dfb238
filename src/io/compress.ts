import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { mapInOrder } from '../core/concurrency.ts';
import { DeltashipError } from '../core/errors.ts';
import type { Chunks, Content } from './content.ts';
import type { Compression } from './decompress.ts';
import { findIncompressibleRuns, mayBeRandom, splitAtRuns } from './incompressible.ts';
import { splitIntoPieces } from './pieces.ts';
import { compressXz } from './xz.ts';

/** The values of `--compression`. */
export const COMPRESSIONS = ['gzip', 'xz', 'zstd', 'none'] as const satisfies Compression[];
/** The ending that each compression adds to a file's name. */
export const SUFFIXES: Record<Compression, string> = { gzip: '.gz', xz: '.xz', zstd: '.zst', none: '' };

const MIB = 1 << 20;
/** This level gives nearly the size of level 6, in much less time. */
const GZIP_LEVEL = 5;
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3]);
const LAST_DEFLATE_BLOCK = Buffer.from([3, 0]);
const DEFLATE_WINDOW = 1 << 15;
/** How far back level 19 looks. */
const ZSTD_WINDOW = 8 * MIB;

/** Fails now, rather than after the build, if this machine cannot write `compression`. */
export function requireCompressor(compression: Compression): void {
  if (compression === 'xz' && spawnSync('xz', ['--version']).status !== 0) {
    throw new DeltashipError('PROGRAM_MISSING', 'xz output needs the xz program.', 'Install it, or use gzip.');
  }
  if (compression === 'zstd' && !zlib.zstdCompress) {
    const message = `zstd output needs Node 22.15 or later, and this is ${process.version}.`;
    throw new DeltashipError('PROGRAM_MISSING', message, 'Use a newer Node, or gzip or xz.');
  }
}

/** Compresses content on all cores. The input is cut at fixed places, so the output does not depend on their number. */
export function compress(content: Content, compression: Compression): Chunks {
  switch (compression) {
    case 'gzip':
      return gzip(content.read(), createZlibDeflater(GZIP_LEVEL));
    case 'xz':
      return compressXz(content);
    case 'zstd':
      return compressZstd(content);
    case 'none':
      return content.read();
  }
}

/** Measures how many bytes content compresses to, and keeps none of them. */
export async function measureCompressedSize(content: Content, compression: Compression): Promise<number> {
  let size = 0;
  for await (const chunk of compress(content, compression)) size += chunk.length;
  return size;
}

/** One piece of a gzip stream to compress, of at most a mebibyte. */
export interface DeflatePiece {
  piece: Uint8Array;
  /** The bytes that came just before the piece, which it may refer back to. */
  dictionary: Uint8Array;
}

/** A function that compresses one piece into deflate blocks that end on a whole byte. None is marked as the last. */
export type Deflater = (job: DeflatePiece) => Promise<Uint8Array>;

/** Creates a `Deflater` that uses zlib at a level. Level 0 only wraps the data. */
export function createZlibDeflater(level: number): Deflater {
  const finishFlush = zlib.constants.Z_SYNC_FLUSH;
  return ({ piece, dictionary }) =>
    promisify(zlib.deflateRaw)(piece, { level, dictionary, finishFlush, chunkSize: piece.length + 1024 });
}

/** Wraps a slow `Deflater`, so that a piece which zlib cannot shrink at all is stored as it is. */
export function storeIncompressible(deflate: Deflater): Deflater {
  return async (job) => {
    const isStored = mayBeRandom(job.piece) && (await createZlibDeflater(GZIP_LEVEL)(job)).length > job.piece.length;
    return isStored ? createZlibDeflater(0)(job) : deflate(job);
  };
}

/**
 * Compresses a stream piece by piece, in parallel. The result is one gzip member, as not every `tar -z` reads several.
 */
export async function* gzip(chunks: Chunks, deflate: Deflater, pieceSize = MIB): Chunks {
  let crc = 0;
  let size = 0;
  let dictionary: Uint8Array = new Uint8Array(0);
  yield GZIP_HEADER;
  yield* mapInOrder(splitIntoPieces(chunks, pieceSize), 2 * availableParallelism() + 2, (piece) => {
    const compressed = deflate({ piece, dictionary });
    crc = zlib.crc32(piece, crc);
    size += piece.length;
    dictionary = new Uint8Array(piece.subarray(-DEFLATE_WINDOW));
    return compressed;
  });
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc, 0);
  trailer.writeUInt32LE(size % 2 ** 32, 4);
  yield Buffer.concat([LAST_DEFLATE_BLOCK, trailer]);
}

async function* compressZstd(content: Content): Chunks {
  const { ZSTD_c_compressionLevel, ZSTD_c_checksumFlag } = zlib.constants;
  const runs = await findIncompressibleRuns(content.read(), content.size, ZSTD_WINDOW);
  const pieces = splitAtRuns(content.read(), runs, 32 * MIB);
  yield* mapInOrder(pieces, Math.min(availableParallelism(), 8), ({ piece, isIncompressible }) => {
    const params = { [ZSTD_c_compressionLevel]: isIncompressible ? 1 : 19, [ZSTD_c_checksumFlag]: 1 };
    return promisify(zlib.zstdCompress)(piece, { params, chunkSize: MIB });
  });
}
