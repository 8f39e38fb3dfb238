import type { ReadAt } from '../joined-files.ts';
import { type Executable, MACHINES, MAX_SEGMENTS } from './format.ts';

/** What the models need to know of an ELF file. */
export interface ElfFile extends Executable {
  machine: number;
  /** Its tables of symbols and relocations. */
  tables: { start: number; end: number; entryBytes: number }[];
  /** The range from its unwind table to the end of the frames, if those come after it. */
  unwind?: { start: number; length: number };
}

/** A smaller file is not worth its entry in a patch. */
const MIN_FILE_BYTES = 4096;
const HEADER_BYTES = 64;
const LITTLE_ENDIAN = 1;
const PT_LOAD = 1;
const PT_GNU_EH_FRAME = 0x6474e550;
/** The types of the sections that hold symbols or relocations. */
const TABLE_TYPES = [2, 4, 9, 11];
const PF_EXECUTE = 1;
const SHF_EXECINSTR = 4;
const MAX_HEADERS = 4096;
const ELF_MACHINES: Record<number, number> = { 62: MACHINES.x86, 183: MACHINES.arm64, 40: MACHINES.arm };

/** Where the fields that we read lie, in the file's header, a program header and a section header. */
const FIELDS = {
  32: { segments: 28, sections: 32, sizes: 42, offset: 4, address: 8, fileSize: 16, size: 20, flags: 24, start: 16 },
  64: { segments: 32, sections: 40, sizes: 54, offset: 8, address: 16, fileSize: 32, size: 40, flags: 4, start: 24 },
};

/** Reads the file at `start`, if it is a little-endian ELF program or library whose addresses fit into 32 bits. */
export function readElf(read: ReadAt, start: number, length: number): ElfFile | undefined {
  const readBytes = (offset: number, size: number): Buffer => {
    const bytes = Buffer.alloc(offset + size <= length ? size : 0);
    read(start + offset, bytes);
    return bytes;
  };
  if (length < MIN_FILE_BYTES) return undefined;
  const header = readBytes(0, HEADER_BYTES);
  if (length >= 2 ** 31 || header.toString('latin1', 0, 4) !== '\x7fELF' || header[5] !== LITTLE_ENDIAN)
    return undefined;
  const width = header[4] === 2 ? 8 : 4;
  const fields = FIELDS[width === 8 ? 64 : 32];
  const word = (bytes: Buffer, at: number): number =>
    width === 8 ? Number(bytes.readBigUInt64LE(at)) : bytes.readUInt32LE(at);
  function readTable(place: number, sizeAt: number, entrySize: number): Buffer[] {
    const count =
      header.readUInt16LE(sizeAt) === entrySize ? Math.min(header.readUInt16LE(sizeAt + 2), MAX_HEADERS) : 0;
    const table = readBytes(word(header, place), count * entrySize);
    return Array.from({ length: table.length / entrySize }, (_, index) => table.subarray(index * entrySize));
  }

  const programHeaders = readTable(fields.segments, fields.sizes, 8 + 6 * width);
  const loaded = programHeaders.filter((each) => each.readUInt32LE(0) === PT_LOAD);
  const segments = loaded.map((each) => ({ offset: word(each, fields.offset), address: word(each, fields.address) }));
  const high = Math.max(...loaded.map((each) => word(each, fields.address) + word(each, fields.size)));
  if (segments.length === 0 || high >= 2 ** 32 || segments.some(({ offset }) => offset > length)) return undefined;

  // Sections tell code from the constants beside it, but a file need not have any.
  const sections = readTable(fields.sections, fields.sizes + 4, 16 + 6 * width)
    .map((each) => ({
      type: each.readUInt32LE(4),
      flags: each.readUInt32LE(8),
      start: word(each, fields.start),
      end: word(each, fields.start) + word(each, fields.start + width),
      entryBytes: word(each, 16 + 5 * width),
    }))
    .filter(({ end }) => end <= length);
  const inSections = sections
    .filter(({ flags }) => flags & SHF_EXECINSTR)
    .map(({ start, end }) => [start, end - start] as const);
  const inSegments = loaded
    .filter((each) => each.readUInt32LE(fields.flags) & PF_EXECUTE)
    .map((each) => [word(each, fields.offset), word(each, fields.fileSize)] as const);
  const code = inSections.length > 0 ? inSections : inSegments;
  const codeStart = Math.min(length, ...code.map(([offset]) => offset));
  const codeEnd = Math.min(length, Math.max(codeStart, ...code.map(([offset, size]) => offset + size)));
  let machine = ELF_MACHINES[header.readUInt16LE(18)] ?? MACHINES.other;
  if (machine === MACHINES.arm && isThumb(codeStart, codeEnd, readBytes)) machine = MACHINES.thumb;
  const low = Math.min(...segments.map(({ address }) => address));
  const tables = sections.filter(
    ({ type, entryBytes }) => TABLE_TYPES.includes(type) && entryBytes % 4 === 0 && entryBytes <= 64,
  );
  const unwindHeader = programHeaders.find((each) => each.readUInt32LE(0) === PT_GNU_EH_FRAME);
  const index = unwindHeader ? word(unwindHeader, fields.offset) : length;
  const head = readBytes(index, 8);
  const frames =
    head.length > 0
      ? sections.find(({ start, end }) => start === index + 4 + head.readInt32LE(4) && end > start)
      : undefined;
  const unwind = frames && frames.start > index ? { start: index, length: frames.end - index } : undefined;
  return { length, low, high, codeStart, codeEnd, segments: segments.slice(0, MAX_SEGMENTS), machine, tables, unwind };
}

/** Most ARM instructions have the condition "always" in their highest bits, and few words of Thumb code do. */
function isThumb(start: number, end: number, readBytes: (offset: number, size: number) => Buffer): boolean {
  let [words, always] = [0, 0];
  for (let at = start; at < end; at += Math.max(Math.ceil((end - start) / 64) * 4, 256)) {
    const sample = readBytes(at, Math.min(256, end - at));
    for (let top = 3; top < sample.length; top += 4, words++) always += Number((sample[top] as number) >> 4 === 0xe);
  }
  return always < 0.4 * words;
}
