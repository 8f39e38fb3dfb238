import { invalidPatch } from '../errors.ts';
import { type SizedFile, withJoinedFiles } from '../joined-files.ts';
import {
  AddressCache,
  FILE_HEADER,
  HERE_MODE,
  MAX_WINDOW,
  NEAR_MODE,
  SAME_MODE,
  SELF_MODE,
  VCD_ADLER32,
  VCD_SOURCE,
} from './format.ts';

/**
 * A receiver of a patch's instructions. Every size and address has been checked. `at` is an offset in the current
 * window.
 */
export interface InstructionSink {
  add(at: number, data: Uint8Array, from: number, size: number): void;
  run(at: number, byte: number, size: number): void;
  copySource(at: number, offset: number, size: number): void;
  copyTarget(at: number, from: number, size: number): void;
  endWindow(length: number, adler32: number | undefined): void;
}

const [NOOP, ADD, RUN, COPY] = [0, 1, 2, 3];
const MAX_WINDOW_HEAD = 64;

// Built from the RFC's description and not from the writer's arithmetic, so that one checks the other.
function buildDefaultCodeTable(): Uint8Array {
  const rows: number[][] = [[RUN, 0, 0, NOOP, 0, 0]];
  const range = (first: number, last: number): number[] =>
    Array.from({ length: last - first + 1 }, (_, i) => first + i);
  for (const size of range(0, 17)) rows.push([ADD, size, 0, NOOP, 0, 0]);
  for (const mode of range(0, 8)) for (const size of [0, ...range(4, 18)]) rows.push([COPY, size, mode, NOOP, 0, 0]);
  for (const mode of range(0, 8)) {
    for (const added of range(1, 4))
      for (const size of range(4, mode < 6 ? 6 : 4)) rows.push([ADD, added, 0, COPY, size, mode]);
  }
  for (const mode of range(0, 8)) rows.push([COPY, 4, mode, ADD, 1, 0]);
  return Uint8Array.from(rows.flat());
}

const CODE_TABLE = buildDefaultCodeTable();

class Cursor {
  readonly bytes: Uint8Array;
  at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** Passes over `size` bytes, and gives the place of the first. */
  skip(size: number): number {
    if (size > this.bytes.length - this.at) throw invalidPatch('it is cut short');
    this.at += size;
    return this.at - size;
  }

  byte(): number {
    return this.bytes[this.skip(1)] as number;
  }

  integer(): number {
    let value = 0;
    for (let digits = 0; digits < 7; digits++) {
      const byte = this.byte();
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
    throw invalidPatch('a number in it is too large');
  }

  section(size: number): Cursor {
    return new Cursor(this.bytes.subarray(this.skip(size), this.at));
  }
}

/** Reads a patch and hands its instructions to `sink`, with one window in memory at a time. */
export function readPatch(patch: SizedFile, sourceSize: number, sink: InstructionSink): void {
  withJoinedFiles([patch], (read) => {
    function readCursor(offset: number, size: number): Cursor {
      const bytes = new Uint8Array(Math.min(size, patch.size - offset));
      read(offset, bytes);
      return new Cursor(bytes);
    }
    if (Buffer.compare(readCursor(0, FILE_HEADER.length).bytes, FILE_HEADER) !== 0)
      throw invalidPatch('it is not plain VCDIFF');
    for (let offset = FILE_HEADER.length; offset < patch.size; ) {
      const head = readCursor(offset, MAX_WINDOW_HEAD);
      const flags = head.byte();
      if (flags & ~(VCD_SOURCE | VCD_ADLER32)) throw invalidPatch('a window is of an unknown kind');
      const segment =
        flags & VCD_SOURCE ? { length: head.integer(), offset: head.integer() } : { length: 0, offset: 0 };
      if (segment.offset + segment.length > sourceSize) throw invalidPatch('it was made for a larger source');
      const size = head.integer();
      if (size > 4 * MAX_WINDOW) throw invalidPatch('a window is too large');
      readWindow(readCursor(offset + head.at, size).section(size), flags, segment, sink);
      offset += head.at + size;
    }
  });
}

function readWindow(
  body: Cursor,
  flags: number,
  segment: { length: number; offset: number },
  sink: InstructionSink,
): void {
  const length = body.integer();
  if (length > MAX_WINDOW || body.byte() !== 0) throw invalidPatch('a window is too large, or compressed');
  const sizes = [body.integer(), body.integer(), body.integer()];
  const adler32 = flags & VCD_ADLER32 ? Buffer.from(body.section(4).bytes).readInt32BE() : undefined;
  const [data, instructions, addresses] = sizes.map((size) => body.section(size)) as [Cursor, Cursor, Cursor];
  const cache = new AddressCache();
  let at = 0;
  while (instructions.at < instructions.bytes.length) {
    const first = instructions.byte() * 6;
    for (let row = first; row <= first + 3 && CODE_TABLE[row] !== NOOP; row += 3) {
      const size = CODE_TABLE[row + 1] || instructions.integer();
      if (size > length - at) throw invalidPatch('an instruction runs past its window');
      if (CODE_TABLE[row] === ADD) {
        sink.add(at, data.bytes, data.skip(size), size);
      } else if (CODE_TABLE[row] === RUN) {
        sink.run(at, data.byte(), size);
      } else {
        const here = segment.length + at;
        const address = readAddress(addresses, CODE_TABLE[row + 2] as number, here, cache);
        if (address >= segment.length && address < here) sink.copyTarget(at, address - segment.length, size);
        else if (address >= 0 && address + size <= segment.length) sink.copySource(at, segment.offset + address, size);
        else throw invalidPatch('a copy lies outside its source');
        cache.remember(address);
      }
      at += size;
    }
  }
  if (at !== length) throw invalidPatch('a window is not filled');
  sink.endWindow(length, adler32);
}

function readAddress(addresses: Cursor, mode: number, here: number, cache: AddressCache): number {
  if (mode === HERE_MODE) return here - addresses.integer();
  if (mode === SELF_MODE) return addresses.integer();
  if (mode < SAME_MODE) return (cache.near[mode - NEAR_MODE] as number) + addresses.integer();
  return cache.same[(mode - SAME_MODE) * 256 + addresses.byte()] as number;
}
