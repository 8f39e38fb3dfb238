import type { Chunks } from './content.ts';
import { splitIntoPieces } from './pieces.ts';

// Strong compressors are at their slowest on bytes that they cannot shrink. This finds such bytes in one quick pass.

/** A range of bytes, without its end. */
export interface RandomRun {
  start: number;
  end: number;
}

/** A shorter run is left to the compressor, which gets through it in a fraction of a second. */
const MIN_RUN_BYTES = 1 << 20;
const STORED_PIECE_BYTES = 8 << 20;

const PAGE = 4096;
/** What LZMA adds to a page of random bytes. A page must promise more than that. */
const PAGE_OVERHEAD = 57;
/** LZMA2 stores or compresses about 64 KiB at once, so a page is judged with this many on each side. */
const NEIGHBOURS = 8;
/** One place in this many is looked up to find repeats, and so a hit stands for as many bytes. */
const ANCHOR_SPACING = 128;
const ANCHOR_SLOT_BITS = 20;
/** The compressor forgets all at a stored run. Repeats across it may be at most this share of its length. */
const MAX_CROSSING_SHARE = 1 / 1024;

/** Each byte is counted under the top three bits of the one before it, as LZMA codes it. */
const counts = new Uint16Array(8 * 256);
const COUNT_BITS = Float32Array.from({ length: PAGE + 1 }, (_, count) => count && count * Math.log2(count));
/** The mean of `COUNT_BITS` over the counts of a random page, which follow a Poisson distribution with mean 2. */
const RANDOM_COUNT_BITS = 2.8219;

/** Says from one page in the middle of some bytes whether they may be random. Too few bytes never are. */
export function mayBeRandom(bytes: Uint8Array): boolean {
  return bytes.length >= 2 * PAGE && estimateGain(bytes, bytes.length >> 1) < PAGE_OVERHEAD;
}

/**
 * Finds the long runs that a compressor which looks `reach` bytes back would neither shrink nor copy from, and across
 * which it would copy next to nothing.
 */
export async function findIncompressibleRuns(chunks: Chunks, size: number, reach: number): Promise<RandomRun[]> {
  if (size < MIN_RUN_BYTES) return [];
  const survey = new Survey(Math.floor(size / PAGE), reach / PAGE);
  for await (const piece of splitIntoPieces(chunks, MIN_RUN_BYTES)) survey.add(piece);
  return survey.listRuns();
}

/** Cuts a stream at the ends of its incompressible runs, and the rest into pieces of at most `maxBytes`. */
export async function* splitAtRuns(
  chunks: Chunks,
  runs: RandomRun[],
  maxBytes: number,
): AsyncIterable<{ piece: Buffer; isIncompressible: boolean }> {
  let next = 0;
  let isIncompressible = false;
  function sizeAt(offset: number): number {
    if (offset === runs[next]?.end) next++;
    const { start, end } = runs[next] ?? { start: Infinity, end: Infinity };
    isIncompressible = offset >= start;
    return isIncompressible ? Math.min(end - offset, STORED_PIECE_BYTES) : Math.min(start - offset, maxBytes);
  }
  for await (const piece of splitIntoPieces(chunks, sizeAt)) yield { piece, isIncompressible };
}

/** Estimates the bytes that the page at `start` saves by the skew of its values alone. */
function estimateGain(bytes: Uint8Array, start: number): number {
  counts.fill(0);
  for (let at = start, context = 0; at < start + PAGE; at++) {
    const byte = bytes[at] as number;
    (counts[context | byte] as number)++;
    context = (byte >> 5) << 8;
  }
  let bits = -RANDOM_COUNT_BITS * counts.length;
  for (let bin = 0; bin < counts.length; bin++) bits += COUNT_BITS[counts[bin] as number] as number;
  return bits / 8;
}

/** What is known of each whole page of a stream. */
class Survey {
  /** The bytes that compressing a page would save, there or where it is repeated. */
  readonly #gains: Float64Array;
  /** By how much the repeated bytes that cross a page differ from those that cross the page before. */
  readonly #crossingSteps: Float64Array;
  /** For each slot, the last anchor's check value, and its page plus one. */
  readonly #anchors = new Int32Array(2 << ANCHOR_SLOT_BITS);
  readonly #reachPages: number;
  #page = 0;

  constructor(pages: number, reachPages: number) {
    this.#gains = new Float64Array(pages);
    this.#crossingSteps = new Float64Array(pages);
    this.#reachPages = reachPages;
  }

  /** Takes the next pages. */
  add(piece: Uint8Array): void {
    const view = new DataView(piece.buffer, piece.byteOffset, piece.length);
    for (let start = 0; start + PAGE <= piece.length; start += PAGE, this.#page++) {
      this.#gains[this.#page] = estimateGain(piece, start) - PAGE_OVERHEAD;
      for (let at = start; at <= start + PAGE - 8; at++) {
        const hash = Math.imul(view.getInt32(at, true), 0x9e3779b1);
        if (hash >>> 25 === 1) this.#addAnchor(hash, view.getInt32(at + 4, true));
      }
    }
  }

  listRuns(): RandomRun[] {
    const runs: RandomRun[] = [];
    const pages = this.#gains.length;
    let [first, crossing, mostCrossing] = [0, 0, 0];
    for (let page = 0; page <= pages; page++) {
      crossing += this.#crossingSteps[page] ?? 0;
      if (page < pages && !this.#isPromising(page)) {
        mostCrossing = Math.max(mostCrossing, crossing);
        continue;
      }
      const bytes = (page - first) * PAGE;
      if (bytes >= MIN_RUN_BYTES && mostCrossing <= bytes * MAX_CROSSING_SHARE)
        runs.push({ start: first * PAGE, end: page * PAGE });
      [first, mostCrossing] = [page + 1, 0];
    }
    return runs;
  }

  #isPromising(page: number): boolean {
    if ((this.#gains[page] as number) <= 0) return false;
    const around = this.#gains.subarray(Math.max(0, page - NEIGHBOURS), page + NEIGHBOURS);
    return around.reduce((total, gain) => total + gain, 0) > 0;
  }

  #addAnchor(hash: number, following: number): void {
    const page = this.#page;
    const slot = 2 * (Math.imul(hash ^ following, 0x85ebca6b) >>> (32 - ANCHOR_SLOT_BITS));
    const source = (this.#anchors[slot + 1] as number) - 1;
    if (source >= 0 && this.#anchors[slot] === following && page - source <= this.#reachPages) {
      (this.#gains[page] as number) += ANCHOR_SPACING;
      if (source < page) {
        (this.#gains[source] as number) += ANCHOR_SPACING;
        (this.#crossingSteps[source + 1] as number) += ANCHOR_SPACING;
        (this.#crossingSteps[page] as number) -= ANCHOR_SPACING;
      }
    }
    this.#anchors[slot] = following;
    this.#anchors[slot + 1] = page + 1;
  }
}
