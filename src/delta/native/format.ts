// What the encoder must know of the format in docs/patch-format.md. The C code in device/decoder holds the rest.

const MIB = 1 << 20;

/** The first bytes of a patch: "DSNP", and the version. */
export const FILE_HEADER = Uint8Array.of(0x44, 0x53, 0x4e, 0x50, 1);

/** The most bytes of one stream's expansion, and of all the source's expansions that a part uses. */
export const MAX_EXPANSION = 12 * MIB;
/** The most bytes of a part. */
export const MAX_PART_BYTES = 1024 * MIB;
/** The most stretches of a part. */
export const MAX_STRETCHES = 1 << 18;
/** The most streams of a part, on either side. */
export const MAX_STREAMS = 1 << 14;
/** The most programs of a part. */
export const MAX_PROGRAMS = 1 << 10;
/** The most segments of an executable. */
export const MAX_SEGMENTS = 8;
/** The least distance back to a part's own bytes. */
export const MIN_OWN_DISTANCE = 512;
/** The greatest such distance. */
export const MAX_OWN_DISTANCE = 8 * MIB - 512;

/** A deflate stream of the source. With the method 0, its expansion is only its plain bytes. */
export interface SourceStream {
  offset: number;
  /** For a stream that PNG has cut into chunks, the bytes of the first. Otherwise 0. */
  firstChunk: number;
  method: number;
}

/** A range that is the expansion of a deflate stream: so many plain bytes, and so many of its recipe. */
export interface TargetStream {
  start: number;
  plain: number;
  recipe: number;
}

/** How an executable file lies in memory. `low` and `high` bound its addresses, and the code's are offsets in it. */
export interface Executable {
  length: number;
  low: number;
  high: number;
  codeStart: number;
  codeEnd: number;
  segments: { offset: number; address: number }[];
}

/** The instruction sets, by their numbers in a patch. */
export const MACHINES = { other: 0, x86: 1, arm64: 2, arm: 3, thumb: 4 } as const;

/** A range that lies in an executable, from its offset `skipped` on. Its earlier build is at `oldFrom`. */
export interface Program {
  start: number;
  length: number;
  skipped: number;
  machine: number;
  oldFrom: number;
  old: Executable;
  new: Executable;
}

/** The lists with which a part begins. */
export interface PartLayout {
  length: number;
  sourceStreams: SourceStream[];
  targetStreams: TargetStream[];
  programs: Program[];
  /** Triples of start, length and where each comes from. */
  stretches: Float64Array;
}

/** Writes a length in groups of seven bits, from the lowest. */
export function encodeLength(length: number): Uint8Array {
  const bytes: number[] = [];
  for (; length >= 128; length = Math.floor(length / 128)) bytes.push(128 + (length % 128));
  return Uint8Array.of(...bytes, length);
}
