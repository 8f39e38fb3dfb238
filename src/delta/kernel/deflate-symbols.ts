import { get, set } from './huffman';
import { DATA, DEFLATE_CHOICES, DEFLATE_TABLES } from './layout';

// The alphabets of RFC 1951, as one: literals, the end of a block and lengths, and from DISTANCES on, distances.
// A choice, or a match, is stored as its length plus 65536 times its distance. A literal is a choice of length 1.

/** The symbol that ends a block. */
export const END_OF_BLOCK: i32 = 256;
/** The number of symbols in the alphabet of literals and lengths. */
export const LITERAL_SYMBOLS: i32 = 286;
/** The first distance symbol. */
export const DISTANCES: i32 = 288;
/** The number of distance symbols. */
export const DISTANCE_SYMBOLS: i32 = 30;
/** The size of a table that has an entry for every symbol. */
export const SYMBOLS: i32 = 320;
/** The longest match that deflate can write. */
export const MAX_MATCH: i32 = 258;

/** The table of how often each symbol occurs in the current block. */
export const COUNTS: i32 = DEFLATE_TABLES;
/** The table of each symbol's code length in the current block. */
export const LENGTHS: i32 = DEFLATE_TABLES + 0x800;

/** Gives the number of extra bits that follow the symbol of a match length. */
export function lengthExtraBits(length: i32): i32 {
  return length === MAX_MATCH ? 0 : max(29 - clz(length - 3), 0);
}

/** Gives the symbol of a match length. */
export function lengthSymbol(length: i32): i32 {
  const extra = lengthExtraBits(length);
  return length === MAX_MATCH ? 285 : 257 + 4 * extra + ((length - 3) >> extra);
}

/** Gives the number of extra bits that follow the symbol of a distance. */
export function distanceExtraBits(distance: i32): i32 {
  return max(30 - clz(distance - 1), 0);
}

/** Gives the symbol of a distance. */
export function distanceSymbol(distance: i32): i32 {
  const extra = distanceExtraBits(distance);
  return DISTANCES + 2 * extra + ((distance - 1) >> extra);
}

function count(counts: i32, symbol: i32): void {
  set(counts, symbol, get(counts, symbol) + 1);
}

/** Counts the symbols of the choices from `start` to about `end`, and gives the place where the last of them ends. */
export function countChoices(start: i32, end: i32, counts: i32): i32 {
  memory.fill(counts, 0, SYMBOLS * 4);
  count(counts, END_OF_BLOCK);
  let at = start;
  while (at < end) {
    const choice = get(DEFLATE_CHOICES, at);
    const length = choice & 0xffff;
    if (length === 1) {
      count(counts, load<u8>(at, DATA));
    } else {
      count(counts, lengthSymbol(length));
      count(counts, distanceSymbol(choice >>> 16));
    }
    at += length;
  }
  return at;
}
