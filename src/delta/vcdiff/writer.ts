import type { MatchedWindow } from '../matcher/matcher.ts';
import {
  ADD_COPY_OPCODE,
  ADD_OPCODE,
  ADD_SAME_COPY_OPCODE,
  AddressCache,
  COPY_ADD_OPCODE,
  COPY_OPCODE,
  HERE_MODE,
  NEAR_MODE,
  RUN_OPCODE,
  SAME_MODE,
  VCD_ADLER32,
  VCD_SOURCE,
} from './format.ts';

/** How many copies ahead a distance counts as being used again. */
const REUSE_HORIZON = 16;

/** A buffer of fixed capacity that takes bytes and VCDIFF integers. */
class Section {
  bytes: Uint8Array;
  length = 0;

  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafe(capacity);
  }

  byte(value: number): void {
    this.bytes[this.length++] = value;
  }

  integer(value: number): void {
    if (value >= 128) this.#leadingDigits(Math.floor(value / 128));
    this.byte(value & 127);
  }

  #leadingDigits(value: number): void {
    if (value >= 128) this.#leadingDigits(Math.floor(value / 128));
    this.byte(128 | (value & 127));
  }

  append(from: Uint8Array, start: number, end: number): void {
    if (end - start > 32) {
      this.bytes.set(from.subarray(start, end), this.length);
      this.length += end - start;
    } else {
      for (let at = start; at < end; at++) this.byte(from[at] as number);
    }
  }

  written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

/** A writer of one window's three sections: data, instructions and addresses. */
class WindowWriter {
  readonly data: Section;
  readonly instructions: Section;
  readonly addresses: Section;
  readonly #window: MatchedWindow;
  readonly #cache = new AddressCache();
  /** The last opcode, if the next instruction may share it. */
  #lastOpcode = -1;

  constructor(window: MatchedWindow) {
    const count = window.copies.length / 3 + 1;
    this.#window = window;
    this.data = new Section(window.target.length);
    this.instructions = new Section(count * 10);
    this.addresses = new Section(count * 5);
  }

  write(): void {
    const { copies, target } = this.#window;
    let position = 0;
    for (let index = 0; index < copies.length; index += 3) {
      const start = copies[index] as number;
      const length = copies[index + 1] as number;
      if (copies[index + 2] === 1 && start > position) {
        this.#add(position, start - 1);
        this.#run(target[start] as number, length + 1);
      } else {
        this.#add(position, start);
        this.#copy(length, this.#writeAddress(index));
      }
      position = start + length;
    }
    this.#add(position, target.length);
  }

  #add(start: number, end: number): void {
    const size = end - start;
    if (size === 0) return;
    this.data.append(this.#window.target, start, end);
    const copyOfFour = this.#lastOpcode - COPY_OPCODE - 1;
    if (size === 1 && copyOfFour >= 0 && copyOfFour % 16 === 0)
      this.#writePairedOpcode(COPY_ADD_OPCODE + copyOfFour / 16);
    else if (size <= 17) this.#writeOpcode(ADD_OPCODE + size);
    else this.#writeOpcodeAndSize(ADD_OPCODE, size);
  }

  #run(byte: number, size: number): void {
    this.data.byte(byte);
    this.#writeOpcodeAndSize(RUN_OPCODE, size);
  }

  #copy(size: number, mode: number): void {
    const added = this.#lastOpcode - ADD_OPCODE;
    const followsShortAdd = added >= 1 && added <= 4;
    if (followsShortAdd && mode < SAME_MODE && size >= 4 && size <= 6) {
      this.#writePairedOpcode(ADD_COPY_OPCODE + mode * 12 + (added - 1) * 3 + size - 4);
    } else if (followsShortAdd && size === 4) {
      this.#writePairedOpcode(ADD_SAME_COPY_OPCODE + (mode - SAME_MODE) * 4 + added - 1);
    } else if (size >= 4 && size <= 18) {
      this.#writeOpcode(COPY_OPCODE + mode * 16 + size - 3);
    } else {
      this.#writeOpcodeAndSize(COPY_OPCODE + mode * 16, size);
    }
  }

  #writeOpcode(opcode: number): void {
    this.instructions.byte(opcode);
    this.#lastOpcode = opcode;
  }

  #writeOpcodeAndSize(opcode: number, size: number): void {
    this.instructions.byte(opcode);
    this.instructions.integer(size);
    this.#lastOpcode = -1;
  }

  /** Replaces the last opcode with one that stands for both its instruction and the next. */
  #writePairedOpcode(opcode: number): void {
    this.instructions.bytes[this.instructions.length - 1] = opcode;
    this.#lastOpcode = -1;
  }

  /**
   * Writes a copy's address and gives its mode. Along a diagonal the distance is one constant, which compresses to
   * almost nothing, so only a copy that stands alone takes the shortest form.
   */
  #writeAddress(index: number): number {
    const { copies, sourceLength } = this.#window;
    const { near, same } = this.#cache;
    const distance = copies[index + 2] as number;
    const address = sourceLength + (copies[index] as number) - distance;
    let mode = HERE_MODE;
    let value = distance;
    if (!this.#isDistanceReused(index)) {
      for (let slot = 0; slot < near.length; slot++) {
        const offset = address - (near[slot] as number);
        if (offset >= 0 && offset < 16384 && offset < value / 128) [mode, value] = [NEAR_MODE + slot, offset];
      }
      if (same[address % 768] === address) mode = SAME_MODE + ((address % 768) >> 8);
    }
    if (mode >= SAME_MODE) this.addresses.byte(address & 255);
    else this.addresses.integer(value);
    this.#cache.remember(address);
    return mode;
  }

  #isDistanceReused(index: number): boolean {
    const { copies } = this.#window;
    const distance = copies[index + 2];
    for (let step = 3; step <= 3 * REUSE_HORIZON; step += 3) {
      if (index >= step && copies[index + 2 - step] === distance) return true;
      if (index + step < copies.length && copies[index + 2 + step] === distance) return true;
    }
    return false;
  }
}

/** Encodes a matched window as a VCDIFF window, with its header and checksum. */
export function writeWindow(window: MatchedWindow): Uint8Array {
  const writer = new WindowWriter(window);
  writer.write();
  const sections = [writer.data.written(), writer.instructions.written(), writer.addresses.written()];

  const lengths = new Section(32);
  lengths.integer(window.target.length);
  lengths.byte(0);
  for (const section of sections) lengths.integer(section.length);
  for (const shift of [24, 16, 8, 0]) lengths.byte((window.adler32 >>> shift) & 255);

  const head = new Section(32);
  head.byte(VCD_ADLER32 | (window.sourceLength > 0 ? VCD_SOURCE : 0));
  if (window.sourceLength > 0) {
    head.integer(window.sourceLength);
    head.integer(window.sourceOffset);
  }
  head.integer(sections.reduce((sum, section) => sum + section.length, lengths.length));
  return Buffer.concat([head.written(), lengths.written(), ...sections]);
}
