import type { ReadAt } from '../joined-files.ts';
import { type Executable, MACHINES, MAX_SEGMENTS } from './format.ts';

/** What the models need to know of an ELF file. */
export interface ElfFile extends Executable {
  machine: number;
}

const HEADER_BYTES = 64;
const LITTLE_ENDIAN = 1;
const PT_LOAD = 1;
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

  const loaded = readTable(fields.segments, fields.sizes, 8 + 6 * width).filter(
    (each) => each.readUInt32LE(0) === PT_LOAD,
  );
  const segments = loaded.map((each) => ({ offset: word(each, fields.offset), address: word(each, fields.address) }));
  const high = Math.max(...loaded.map((each) => word(each, fields.address) + word(each, fields.size)));
  if (segments.length === 0 || high >= 2 ** 32 || segments.some(({ offset }) => offset > length)) return undefined;

  // Sections tell code from the constants beside it, but a file need not have any.
  const inSections = readTable(fields.sections, fields.sizes + 4, 16 + 6 * width)
    .filter((each) => each.readUInt32LE(8) & SHF_EXECINSTR)
    .map((each) => [word(each, fields.start), word(each, fields.start + width)] as const);
  const inSegments = loaded
    .filter((each) => each.readUInt32LE(fields.flags) & PF_EXECUTE)
    .map((each) => [word(each, fields.offset), word(each, fields.fileSize)] as const);
  const code = inSections.length > 0 ? inSections : inSegments;
  const codeStart = Math.min(length, ...code.map(([offset]) => offset));
  const codeEnd = Math.min(length, Math.max(codeStart, ...code.map(([offset, size]) => offset + size)));
  let machine = ELF_MACHINES[header.readUInt16LE(18)] ?? MACHINES.other;
  if (machine === MACHINES.arm && isThumb(codeStart, codeEnd, readBytes)) machine = MACHINES.thumb;
  const low = Math.min(...segments.map(({ address }) => address));
  return { length, low, high, codeStart, codeEnd, segments: segments.slice(0, MAX_SEGMENTS), machine };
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
