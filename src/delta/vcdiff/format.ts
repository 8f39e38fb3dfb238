// What the writer and the reader of RFC 3284 share: the default code table, with no secondary compressor.

/** The first bytes of a patch: the magic number, version 0, and no header flags. */
export const FILE_HEADER = Uint8Array.of(0xd6, 0xc3, 0xc4, 0, 0);

/** The flag of a window that copies from the source. */
export const VCD_SOURCE = 1;
/**
 * The flag of a window that has a checksum. It is xdelta3's extension, and the only check that the stock `app` module
 * makes.
 */
export const VCD_ADLER32 = 4;

/** The largest target window that xdelta3 decodes. */
export const MAX_WINDOW = 16 << 20;

/** The opcode of a run of one byte. The size follows it. */
export const RUN_OPCODE = 0;
/** The first opcode of an add. A size of 1 to 17 is added to it; any other size follows it. */
export const ADD_OPCODE = 1;
/** The first opcode of a copy. Each mode adds 16. A size of 4 to 18 adds itself less 3; any other size follows it. */
export const COPY_OPCODE = 19;
/** The first opcode of an add of 1 to 4 bytes followed by a copy of 4 to 6, in a mode below `SAME_MODE`. */
export const ADD_COPY_OPCODE = 163;
/** The first opcode of an add of 1 to 4 bytes followed by a copy of 4, in a mode from `SAME_MODE` on. */
export const ADD_SAME_COPY_OPCODE = 235;
/** The first opcode of a copy of 4 bytes followed by an add of 1. */
export const COPY_ADD_OPCODE = 247;

/** The mode in which an address is written as it is. */
export const SELF_MODE = 0;
/** The mode in which an address is written as its distance back from the current position. */
export const HERE_MODE = 1;
/** The first of four modes in which an address is written as an offset from one in `AddressCache.near`. */
export const NEAR_MODE = 2;
/** The first of three modes in which one byte picks an address from `AddressCache.same`. */
export const SAME_MODE = 6;

/** The addresses of recent copies, which later copies may refer to. Each window starts with an empty one. */
export class AddressCache {
  readonly near = new Uint32Array(4);
  readonly same = new Uint32Array(3 * 256);
  #next = 0;

  /** Adds the address of a copy. The writer and the reader must both do so after every copy. */
  remember(address: number): void {
    this.near[this.#next++ & 3] = address;
    this.same[address % 768] = address;
  }
}
