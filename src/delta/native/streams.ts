import type { ReadAt } from '../joined-files.ts';
import { loadKernel } from '../kernel.ts';

/** A place where a deflate stream may begin. Only inflating it tells. */
export interface StreamCandidate {
  /** Where the header before it starts. */
  header: number;
  offset: number;
  firstChunk: number;
  /** The name of a zip entry. Other streams have none. */
  name: string;
}

type Header = Omit<StreamCandidate, 'header'>;

const PIECE_BYTES = 1 << 20;
/** A header is read up to this length, with its name and comment. */
const MAX_HEADER_BYTES = 4096;
/** A PNG chunk's length and type come before the stream. */
const BYTES_BEFORE = 8;
const ZIP_DEFLATED = 8;
const [GZIP_CRC, GZIP_EXTRA, GZIP_NAME, GZIP_COMMENT] = [2, 4, 8, 16];

/**
 * Lists the places in a range that follow the header of a zip entry, a gzip member or a zlib stream. No container is
 * parsed as a whole, so streams are found in nested archives and in executables too.
 */
export function findStreamCandidates(read: ReadAt, start: number, end: number): StreamCandidate[] {
  const kernel = loadKernel();
  const candidates: StreamCandidate[] = [];
  for (let offset = start; offset < end; offset += PIECE_BYTES) {
    const before = Math.min(offset - start, BYTES_BEFORE);
    const length = Math.min(end - offset, PIECE_BYTES + MAX_HEADER_BYTES);
    const piece = Buffer.from(kernel.bytes.buffer, kernel.DATA - BYTES_BEFORE, BYTES_BEFORE + length);
    read(offset - before, piece.fill(0, 0, BYTES_BEFORE).subarray(BYTES_BEFORE - before));
    const count = kernel.findSignatures(Math.min(length - 32, PIECE_BYTES));
    for (const at of kernel.words.subarray(kernel.OUTPUT / 4, kernel.OUTPUT / 4 + count)) {
      const found = readHeader(piece, BYTES_BEFORE + at);
      if (found) candidates.push({ ...found, header: offset + at, offset: offset - BYTES_BEFORE + found.offset });
    }
  }
  return candidates.filter(({ offset }) => offset < end);
}

function readHeader(bytes: Buffer, at: number): Header | undefined {
  if (bytes[at] === 0x50) return readZipHeader(bytes, at);
  if (bytes[at] === 0x1f) return readGzipHeader(bytes, at);
  const chunk = bytes.toString('latin1', at - 4, at) === 'IDAT' ? bytes.readUInt32BE(at - 8) : 0;
  return { offset: at + 2, firstChunk: Math.max(chunk - 2, 0), name: '' };
}

function readZipHeader(bytes: Buffer, at: number): Header | undefined {
  if (bytes.readUInt16LE(at + 2) !== 0x0403 || bytes.readUInt16LE(at + 8) !== ZIP_DEFLATED) return undefined;
  const nameEnd = at + 30 + bytes.readUInt16LE(at + 26);
  const name = bytes.toString('latin1', at + 30, nameEnd);
  return { offset: nameEnd + bytes.readUInt16LE(at + 28), firstChunk: 0, name };
}

function readGzipHeader(bytes: Buffer, at: number): Header | undefined {
  const flags = bytes[at + 3] as number;
  if (bytes[at + 2] !== 8 || flags >= 32) return undefined;
  let offset = at + 10 + (flags & GZIP_EXTRA ? 2 + bytes.readUInt16LE(at + 10) : 0);
  for (const text of [GZIP_NAME, GZIP_COMMENT]) {
    const end = flags & text ? bytes.subarray(offset, at + MAX_HEADER_BYTES).indexOf(0) : undefined;
    if (end === -1) return undefined;
    if (end !== undefined) offset += end + 1;
  }
  return { offset: offset + (flags & GZIP_CRC ? 2 : 0), firstChunk: 0, name: '' };
}
