// What the writer and the reader of RFC 3284 share: the default code table, with no secondary compressor.

export const FILE_HEADER = Uint8Array.of(0xd6, 0xc3, 0xc4, 0, 0);

export const VCD_SOURCE = 1;
/** xdelta3's extension. It is the only check that the stock `app` module makes. */
export const VCD_ADLER32 = 4;

/** The largest target window that xdelta3 decodes. */
export const MAX_WINDOW = 16 << 20;

export const RUN_OPCODE = 0;
/** Plus a size of 1 to 17; or alone, with the size after it. */
export const ADD_OPCODE = 1;
/** Plus 16 for each mode, plus a size of 4 to 18 less 3; or with the size after it. */
export const COPY_OPCODE = 19;
/** An add of 1 to 4 bytes, then a copy of 4 to 6 in a mode below SAME_MODE. */
export const ADD_COPY_OPCODE = 163;
/** An add of 1 to 4 bytes, then a copy of 4 in a mode from SAME_MODE on. */
export const ADD_SAME_COPY_OPCODE = 235;
/** A copy of 4 bytes, then an add of 1. */
export const COPY_ADD_OPCODE = 247;

export const SELF_MODE = 0;
export const HERE_MODE = 1;
export const NEAR_MODE = 2;
export const SAME_MODE = 6;

/** The addresses of recent copies, which later copies may refer to. Each window starts with an empty one. */
export class AddressCache {
  readonly near = new Uint32Array(4);
  readonly same = new Uint32Array(3 * 256);
  #next = 0;

  remember(address: number): void {
    this.near[this.#next++ & 3] = address;
    this.same[address % 768] = address;
  }
}
