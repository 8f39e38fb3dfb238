import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import { mapInOrder } from '../core/concurrency.ts';
import { DeltashipError } from '../core/errors.ts';
import { type Chunks, type Content, collect, memoryContent } from './content.ts';
import { findIncompressibleRuns, type RandomRun, splitAtRuns } from './incompressible.ts';

const MIB = 1 << 20;
const MAX_DICTIONARY_BYTES = 64 * MIB;
/** What one thread compresses by itself. */
const BLOCK_BYTES = 96 * MIB;
const MAX_THREADS = 4;

const STREAM_MAGIC = Buffer.from('fd377a585a00', 'hex');
const FOOTER_MAGIC = Buffer.from('YZ');
/** The stream's checks are CRC-32. */
const STREAM_FLAGS = Buffer.from([0, 1]);
const CHECK_BYTES = 4;
const LZMA2_FILTER = 0x21;
const LZMA2_END = 0;
/** Starts a chunk that is stored, and empties the dictionary. */
const LZMA2_FIRST_STORED = 1;
const LZMA2_STORED = 2;
const MAX_STORED_CHUNK_BYTES = 1 << 16;

/** Compresses content into one xz stream. Long runs that would not shrink are stored, and never reach the xz program. */
export async function* compressXz(content: Content): Chunks {
  const runs = await findIncompressibleRuns(content.read(), content.size, MAX_DICTIONARY_BYTES);
  if (runs.length > 0) return yield* writeStream(content, runs);
  // With one thread, xz lays out its output differently.
  const threads = Math.min(Math.max(availableParallelism(), 2), MAX_THREADS);
  yield* runXz(content, ['--check=crc32', `--threads=${threads}`, `--block-size=${BLOCK_BYTES}`]);
}

/** A device needs as much memory as the dictionary is large. */
function chooseDictionary(size: number): number {
  return Math.min(MAX_DICTIONARY_BYTES, Math.max(4096, size));
}

async function* runXz(content: Content, flags: string[], signal?: AbortSignal): Chunks {
  const filter = `--lzma2=preset=9,dict=${chooseDictionary(content.size)},pb=0`;
  const child = spawn('xz', ['--stdout', ...flags, filter], { env: { PATH: process.env.PATH }, signal });
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  const status = new Promise((resolve) => child.on('error', resolve).on('close', resolve));
  const fed = pipeline(content.read(), child.stdin);
  fed.catch(() => {});
  try {
    yield* child.stdout;
    if ((await status) !== 0) {
      throw new DeltashipError('PROGRAM_MISSING', `xz failed: ${stderr.trim()}`, 'Use xz 5.2 or later, or gzip.');
    }
    await fed;
  } finally {
    child.kill();
  }
}

/** Writes a stream of one block. Each piece of it begins by emptying the dictionary, so they can be made apart. */
async function* writeStream(content: Content, runs: RandomRun[]): Chunks {
  const gaps = [...runs, { start: content.size }].map(({ start }, index) => start - (runs[index - 1]?.end ?? 0));
  const blockHeader = createBlockHeader(gaps.reduce((longest, gap) => Math.max(longest, gap), MIB));
  yield Buffer.concat([STREAM_MAGIC, appendCheck(STREAM_FLAGS), blockHeader]);

  let check = 0;
  let blockBytes = blockHeader.length + 1 + CHECK_BYTES;
  const stop = new AbortController();
  const pieces = splitAtRuns(content.read(), runs, BLOCK_BYTES);
  const threads = Math.min(availableParallelism(), MAX_THREADS);
  try {
    const encoded = mapInOrder(pieces, threads, async ({ piece, isIncompressible }) => {
      check = crc32(piece, check);
      return isIncompressible ? storePiece(piece) : compressPiece(piece, stop.signal);
    });
    for await (const chunks of encoded) {
      blockBytes += chunks.length;
      yield chunks;
    }
  } finally {
    stop.abort();
  }
  yield Buffer.concat([Buffer.from([LZMA2_END]), createPadding(blockBytes), encodeWord(check)]);
  yield createIndexAndFooter(blockBytes, content.size);
}

/** Gives LZMA2 chunks, without the byte that ends them. */
async function compressPiece(piece: Buffer, signal: AbortSignal): Promise<Buffer> {
  const chunks = runXz(memoryContent(piece), ['--format=raw', '--threads=1'], signal);
  return (await collect(chunks, Infinity, 'The output of xz')).subarray(0, -1);
}

function storePiece(piece: Buffer): Buffer {
  const parts: Buffer[] = [];
  for (let start = 0; start < piece.length; start += MAX_STORED_CHUNK_BYTES) {
    const data = piece.subarray(start, start + MAX_STORED_CHUNK_BYTES);
    const head = Buffer.from([start === 0 ? LZMA2_FIRST_STORED : LZMA2_STORED, 0, 0]);
    head.writeUInt16BE(data.length - 1, 1);
    parts.push(head, data);
  }
  return Buffer.concat(parts);
}

/** The header gives no sizes, and one filter, whose dictionary is a power of two. */
function createBlockHeader(longestPiece: number): Buffer {
  const dictionaryBits = 32 - Math.clz32(chooseDictionary(longestPiece) - 1);
  return appendCheck(Buffer.from([2, 0, LZMA2_FILTER, 1, 2 * (dictionaryBits - 12), 0, 0, 0]));
}

function createIndexAndFooter(blockBytes: number, size: number): Buffer {
  const records = Buffer.from([0, 1, ...encodeNumber(blockBytes), ...encodeNumber(size)]);
  const index = appendCheck(Buffer.concat([records, createPadding(records.length)]));
  const footer = Buffer.concat([encodeWord(index.length / 4 - 1), STREAM_FLAGS]);
  return Buffer.concat([index, encodeWord(crc32(footer)), footer, FOOTER_MAGIC]);
}

function encodeNumber(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 + (value % 0x80), ...encodeNumber(Math.floor(value / 0x80))];
}

function encodeWord(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function appendCheck(bytes: Buffer): Buffer {
  return Buffer.concat([bytes, encodeWord(crc32(bytes))]);
}

function createPadding(length: number): Buffer {
  return Buffer.alloc(-length & 3);
}
