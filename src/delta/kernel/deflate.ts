import { matchEnd } from './compare';
import {
  COUNTS,
  countChoices,
  DISTANCES,
  distanceExtraBits,
  distanceSymbol,
  lengthExtraBits,
  lengthSymbol,
  MAX_MATCH,
  SYMBOLS,
} from './deflate-symbols';
import { beginOutput, endOutput, writeBlock } from './deflate-writer';
import { get, set } from './huffman';
import {
  DATA,
  DEFLATE_CHOICES,
  DEFLATE_COSTS,
  DEFLATE_HASHES,
  DEFLATE_MATCH_INDEX,
  DEFLATE_MATCHES,
  DEFLATE_TABLES,
} from './layout';

// Deflate for patches. Node's zlib finds no matches of three bytes and ends blocks at fixed sizes, and a patch is made
// of short repeats in sections that differ wholly. This one ends a block where the statistics change, and takes the
// cheapest path through each.

const WINDOW = 32768;
const HEADS_OF_THREE: i32 = DEFLATE_HASHES;
const HEADS_OF_FOUR: i32 = HEADS_OF_THREE + (4 << 15);
const CHAINS: i32 = HEADS_OF_FOUR + (4 << 16);
const MAX_PROBES = 12;
const MAX_MATCHES_PER_PLACE = 5;
const LONG_ENOUGH = 48;

const SEGMENT = 4096;
const HEADER_BITS: f32 = 500;
const SEGMENT_COUNTS: i32 = DEFLATE_TABLES + 0x4000;
const JOINED_COUNTS: i32 = DEFLATE_TABLES + 0x4800;
const SYMBOL_PRICES: i32 = DEFLATE_TABLES + 0x5000;
const LENGTH_PRICES: i32 = DEFLATE_TABLES + 0x5800;
/** The price of one bit. Prices are in sixteenths of a bit. */
const BIT = 16;
const PASSES = 2;

/** Deflates DATA from `start` to `end`, after a dictionary of `start` bytes. Gives the number of bytes in OUTPUT. */
export function deflate(start: i32, end: i32): i32 {
  findMatches(start, end);
  beginOutput();
  for (let at = start; at < end; ) {
    const blockEnd = findBlockEnd(at, end);
    for (let pass = 0; pass < PASSES; pass++) {
      setPrices();
      chooseCheapest(at, blockEnd);
      countChoices(at, blockEnd, COUNTS);
    }
    writeBlock(at, blockEnd);
    at = blockEnd;
  }
  return endOutput();
}

/** Lists each place's matches, each longer than the one before, and takes the longest as a first choice. */
function findMatches(start: i32, end: i32): void {
  memory.fill(HEADS_OF_THREE, 0x80, CHAINS - HEADS_OF_THREE);
  let count = 0;
  let skipUntil = start;
  for (let at = 0; at < end; at++) {
    set(DEFLATE_MATCH_INDEX, at, count);
    set(DEFLATE_CHOICES, at, 1);
    if (at + 4 > end) continue;
    const bytes = load<u32>(at, DATA);
    const three = i32(((bytes << 8) * 0x9e3779b1) >> 17);
    const four = i32((bytes * 0x9e3779b1) >> 16);
    const nearest = get(HEADS_OF_THREE, three);
    let earlier = get(HEADS_OF_FOUR, four);
    set(HEADS_OF_THREE, three, at);
    set(HEADS_OF_FOUR, four, at);
    set(CHAINS, at & (WINDOW - 1), earlier);
    if (at < skipUntil) continue;

    const limit = DATA + min(at + MAX_MATCH, end);
    const full = count + MAX_MATCHES_PER_PLACE;
    let longest = 3;
    if (nearest > at - WINDOW && nearest !== earlier && (load<u32>(nearest, DATA) ^ bytes) << 8 === 0) {
      set(DEFLATE_MATCHES, count++, 3 | ((at - nearest) << 16));
    }
    for (let probe = 0; probe < MAX_PROBES && earlier > at - WINDOW && DATA + at + longest < limit; probe++) {
      if (load<u32>(earlier + longest - 3, DATA) === load<u32>(at + longest - 3, DATA)) {
        const length = matchEnd(DATA + at, at - earlier, limit) - DATA - at;
        if (length > longest) {
          longest = length;
          count = min(count, full - 1);
          set(DEFLATE_MATCHES, count++, length | ((at - earlier) << 16));
        }
      }
      earlier = get(CHAINS, earlier & (WINDOW - 1));
    }
    const hasMatch = count > get(DEFLATE_MATCH_INDEX, at);
    if (hasMatch && (longest > 4 || get(DEFLATE_MATCHES, count - 1) >>> 16 < 4096)) {
      set(DEFLATE_CHOICES, at, get(DEFLATE_MATCHES, count - 1));
    }
    if (longest >= LONG_ENOUGH) skipUntil = at + longest;
  }
  set(DEFLATE_MATCH_INDEX, end, count);
}

function log2(value: i32): f32 {
  const bits = reinterpret<i32>(f32(value));
  const fraction = f32(bits & 0x7fffff) / 0x800000;
  return f32((bits >> 23) - 127) + fraction * (1.4235 + fraction * (-0.5878 + fraction * 0.1643));
}

function total(counts: i32, first: i32, end: i32): i32 {
  let sum = 0;
  for (let symbol = first; symbol < end; symbol++) sum += get(counts, symbol);
  return sum;
}

function entropy(counts: i32): f32 {
  const literalBits = log2(total(counts, 0, DISTANCES));
  const distanceBits = log2(total(counts, DISTANCES, SYMBOLS) + 1);
  let bits: f32 = 0;
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    const count = get(counts, symbol);
    if (count) bits += f32(count) * ((symbol < DISTANCES ? literalBits : distanceBits) - log2(count));
  }
  return bits;
}

/** Grows a block until a code of its own would pay for the next segment. Leaves the block's symbols in COUNTS. */
function findBlockEnd(start: i32, end: i32): i32 {
  let at = countChoices(start, min(start + SEGMENT, end), COUNTS);
  while (at < end) {
    const next = countChoices(at, min(at + SEGMENT, end), SEGMENT_COUNTS);
    for (let symbol = 0; symbol < SYMBOLS; symbol++)
      set(JOINED_COUNTS, symbol, get(COUNTS, symbol) + get(SEGMENT_COUNTS, symbol));
    if (entropy(JOINED_COUNTS) > entropy(COUNTS) + entropy(SEGMENT_COUNTS) + HEADER_BITS) break;
    memory.copy(COUNTS, JOINED_COUNTS, SYMBOLS * 4);
    at = next;
  }
  return at;
}

function setPrices(): void {
  const literalBits = log2(total(COUNTS, 0, DISTANCES) + 2);
  const distanceBits = log2(total(COUNTS, DISTANCES, SYMBOLS) + 8);
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    const bits = (symbol < DISTANCES ? literalBits : distanceBits) - log2(max(get(COUNTS, symbol), 1));
    set(SYMBOL_PRICES, symbol, i32(min<f32>(max<f32>(bits, 1), 15) * f32(BIT)));
  }
  for (let length = 3; length <= MAX_MATCH; length++) {
    set(LENGTH_PRICES, length, get(SYMBOL_PRICES, lengthSymbol(length)) + BIT * lengthExtraBits(length));
  }
}

/** Gives each place the choice that reaches the block's end most cheaply, working backwards from that end. */
function chooseCheapest(start: i32, end: i32): void {
  set(DEFLATE_COSTS, end, 0);
  for (let at = end - 1; at >= start; at--) {
    let cheapest = get(DEFLATE_COSTS, at + 1) + get(SYMBOL_PRICES, load<u8>(at, DATA));
    let choice = 1;
    let length = 3;
    for (let index = get(DEFLATE_MATCH_INDEX, at), last = get(DEFLATE_MATCH_INDEX, at + 1); index < last; index++) {
      const distance = get(DEFLATE_MATCHES, index) >>> 16;
      const price = get(SYMBOL_PRICES, distanceSymbol(distance)) + BIT * distanceExtraBits(distance);
      for (const longest = min(get(DEFLATE_MATCHES, index) & 0xffff, end - at); length <= longest; length++) {
        const cost = price + get(LENGTH_PRICES, length) + get(DEFLATE_COSTS, at + length);
        choice = select(length | (distance << 16), choice, cost < cheapest);
        cheapest = min(cost, cheapest);
      }
    }
    set(DEFLATE_COSTS, at, cheapest);
    set(DEFLATE_CHOICES, at, choice);
  }
}
