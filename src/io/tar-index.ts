import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { TAR_BLOCK, tarPadding } from './tar-writer.ts';

// tar-stream reads every byte. This seeks from header to header, so a 2 GB layer that is not needed costs nothing.

/** An entry of a tar file, with its place in that file. */
export interface IndexedEntry {
  /** The name, without a leading `./` or `/`, and without a trailing slash. */
  name: string;
  type: 'file' | 'hardlink' | 'symlink' | 'other';
  linkTarget: string;
  /** Where the entry's first header starts, long-name and PAX headers included. */
  start: number;
  /** Where its data starts. */
  offset: number;
  size: number;
}

/** The list of a tar file's entries. */
export interface TarIndex {
  entries: IndexedEntry[];
  /** False when the walk met something other than a header or the archive's end: not a tar, or a cut one. */
  complete: boolean;
}

const READ_AHEAD = 1 << 16;
const MAX_EXTENSION = 1 << 20;
const MAX_ENTRIES = 2_000_000;
/** The average length allowed for an entry's name and link target. They are kept in memory, so they need a bound. */
const NAME_ALLOWANCE = 200;
const TYPES: Record<string, IndexedEntry['type']> = {
  '0': 'file',
  '\0': 'file',
  '7': 'file',
  '1': 'hardlink',
  '2': 'symlink',
};

/** Lists the entries of a plain tar file, as far as it is one. It stops at the first entry past `maxEntries`. */
export function indexTar(path: string, maxEntries = MAX_ENTRIES): TarIndex {
  const fd = openSync(path, 'r');
  try {
    return walk(createBufferedReader(fd), fstatSync(fd).size, maxEntries);
  } finally {
    closeSync(fd);
  }
}

type RangeReader = (offset: number, length: number) => Buffer;

function createBufferedReader(fd: number): RangeReader {
  let buffer = Buffer.allocUnsafe(READ_AHEAD);
  let start = 0;
  let end = 0;
  return (offset, length) => {
    if (offset < start || offset + length > end) {
      if (length > buffer.length) buffer = Buffer.allocUnsafe(length);
      start = offset;
      end = offset + readSync(fd, buffer, 0, Math.max(length, READ_AHEAD), offset);
    }
    return buffer.subarray(offset - start, offset - start + length);
  };
}

function walk(read: RangeReader, fileSize: number, maxEntries: number): TarIndex {
  const entries: IndexedEntry[] = [];
  let extended = new Map<string, string>();
  let start = 0;
  let position = 0;
  let nameRoom = maxEntries * NAME_ALLOWANCE;
  while (position + TAR_BLOCK <= fileSize) {
    const header = read(position, TAR_BLOCK);
    if (!hasValidChecksum(header)) return { entries, complete: header.every((byte) => byte === 0) };
    const flag = String.fromCharCode(header[156] as number);
    const isExtension = 'xgLK'.includes(flag);
    const declared = !isExtension && extended.has('size') ? Number(extended.get('size')) : parseNumber(header, 124, 12);
    const size = '123456'.includes(flag) ? 0 : declared;
    const offset = position + TAR_BLOCK;
    if (!Number.isSafeInteger(size) || size < 0 || offset + size > fileSize) return { entries, complete: false };
    position = offset + size + tarPadding(size);
    if (isExtension) {
      if (size > MAX_EXTENSION) return { entries, complete: false };
      readExtension(flag, read(offset, size), extended);
      continue;
    }
    const name = (extended.get('path') ?? parseName(header)).replace(/^(\.?\/)+/, '').replace(/\/$/, '');
    const linkTarget = extended.get('linkpath') ?? parseText(header, 157, 100);
    entries.push({ name, type: TYPES[flag] ?? 'other', linkTarget, start, offset, size });
    nameRoom -= name.length + linkTarget.length;
    if (entries.length > maxEntries || nameRoom < 0) return { entries, complete: false };
    if (extended.size > 0) extended = new Map();
    start = position;
  }
  return { entries, complete: position === fileSize && entries.length > 0 };
}

function readExtension(flag: string, data: Buffer, into: Map<string, string>): void {
  if (flag === 'L' || flag === 'K') into.set(flag === 'L' ? 'path' : 'linkpath', parseText(data, 0, data.length));
  if (flag !== 'x') return;
  for (let at = 0; at < data.length; ) {
    const space = data.indexOf(0x20, at);
    const length = Number(data.toString('latin1', at, space));
    if (space < 0 || !Number.isInteger(length) || at + length <= space) return;
    const record = data.toString('utf8', space + 1, at + length - 1);
    const equals = record.indexOf('=');
    into.set(record.slice(0, equals), record.slice(equals + 1));
    at += length;
  }
}

function parseName(header: Buffer): string {
  // GNU headers keep times where ustar ones keep the prefix.
  const prefix = header[262] === 0 && header[257] === 0x75 ? parseText(header, 345, 155) : '';
  return prefix ? `${prefix}/${parseText(header, 0, 100)}` : parseText(header, 0, 100);
}

function parseText(block: Buffer, offset: number, length: number): string {
  let end = offset;
  while (end < offset + length && block[end] !== 0) end++;
  return end === offset ? '' : block.toString('utf8', offset, end);
}

function parseNumber(block: Buffer, offset: number, length: number): number {
  if (block[offset] === 0x80) return Number(block.readBigUInt64BE(offset + length - 8));
  return Number.parseInt(block.toString('latin1', offset, offset + length).replace(/^\0+$/, '0'), 8);
}

function hasValidChecksum(header: Buffer): boolean {
  let sum = 8 * 0x20;
  for (let i = 0; i < TAR_BLOCK; i++) sum += header[i] as number;
  for (let i = 148; i < 156; i++) sum -= header[i] as number;
  return sum === parseNumber(header, 148, 8);
}
