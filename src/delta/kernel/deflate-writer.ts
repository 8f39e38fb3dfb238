import {
  COUNTS,
  DISTANCE_SYMBOLS,
  DISTANCES,
  distanceExtraBits,
  distanceSymbol,
  END_OF_BLOCK,
  LENGTHS,
  LITERAL_SYMBOLS,
  lengthExtraBits,
  lengthSymbol,
} from './deflate-symbols';
import { buildCodes, buildLengths, get, set } from './huffman';
import { DATA, DEFLATE_CHOICES, DEFLATE_TABLES, OUTPUT } from './layout';

const CODES: i32 = DEFLATE_TABLES + 0x1000;
const SEQUENCE: i32 = DEFLATE_TABLES + 0x1800;
const RUNS: i32 = DEFLATE_TABLES + 0x2000;
const RUN_COUNTS: i32 = DEFLATE_TABLES + 0x2800;
const RUN_LENGTHS: i32 = DEFLATE_TABLES + 0x2900;
const RUN_CODES: i32 = DEFLATE_TABLES + 0x2a00;
const RUN_SYMBOLS = 19;
const MAX_STORED = 0xffff;

let out: i32 = 0;
let pending: u64 = 0;
let pendingBits: i32 = 0;

/** Starts writing bits at the beginning of OUTPUT. */
export function beginOutput(): void {
  out = OUTPUT;
  pending = 0;
  pendingBits = 0;
}

/** Ends the output on a whole byte, so that the next piece can follow, and gives the number of bytes written. */
export function endOutput(): i32 {
  if (pendingBits > 0) writeStored(0, 0);
  return out - OUTPUT;
}

function put(value: i32, bits: i32): void {
  pending |= u64(value & ((1 << bits) - 1)) << pendingBits;
  pendingBits += bits;
  store<u64>(out, pending);
  out += pendingBits >> 3;
  pending >>= pendingBits & ~7;
  pendingBits &= 7;
}

function putSymbol(symbol: i32): void {
  put(get(CODES, symbol), get(LENGTHS, symbol));
}

function writeStored(start: i32, end: i32): void {
  do {
    const size = min(end - start, MAX_STORED);
    put(0, 3);
    put(0, -pendingBits & 7);
    put(size, 16);
    put(~size, 16);
    memory.copy(out, DATA + start, size);
    out += size;
    start += size;
  } while (start < end);
}

/** Writes the choices from `start` to `end`, whose symbols are in COUNTS; or the plain bytes, if those are fewer. */
export function writeBlock(start: i32, end: i32): void {
  const outBefore = out;
  const pendingBefore = pending;
  const bitsBefore = pendingBits;
  buildLengths(COUNTS, LITERAL_SYMBOLS, 15, LENGTHS);
  buildLengths(COUNTS + DISTANCES * 4, DISTANCE_SYMBOLS, 15, LENGTHS + DISTANCES * 4);
  buildCodes(LENGTHS, LITERAL_SYMBOLS, CODES);
  buildCodes(LENGTHS + DISTANCES * 4, DISTANCE_SYMBOLS, CODES + DISTANCES * 4);
  writeHeader();
  for (let at = start; at < end; at += get(DEFLATE_CHOICES, at) & 0xffff) {
    const length = get(DEFLATE_CHOICES, at) & 0xffff;
    const distance = get(DEFLATE_CHOICES, at) >>> 16;
    putSymbol(length === 1 ? load<u8>(at, DATA) : lengthSymbol(length));
    if (length === 1) continue;
    put(length - 3, lengthExtraBits(length));
    putSymbol(distanceSymbol(distance));
    put(distance - 1, distanceExtraBits(distance));
  }
  putSymbol(END_OF_BLOCK);
  if (out - outBefore <= end - start + 4) return;
  out = outBefore;
  pending = pendingBefore;
  pendingBits = bitsBefore;
  writeStored(start, end);
}

/**
 * Gives the symbol at a place in the order in which the header lists the lengths of its own code: 16, 17, 18, 0, 8, 7,
 * 9, 6, and so on outwards.
 */
function runSymbolAt(place: i32): i32 {
  if (place < 4) return place < 3 ? 16 + place : 0;
  return place & 1 ? 8 - (place - 3) / 2 : 8 + (place - 4) / 2;
}

function writeHeader(): void {
  let literals = LITERAL_SYMBOLS;
  while (!get(LENGTHS, literals - 1)) literals--;
  let distances = DISTANCE_SYMBOLS;
  while (!get(LENGTHS, DISTANCES + distances - 1)) distances--;
  memory.copy(SEQUENCE, LENGTHS, literals * 4);
  memory.copy(SEQUENCE + literals * 4, LENGTHS + DISTANCES * 4, distances * 4);
  const runs = findRuns(literals + distances);
  buildLengths(RUN_COUNTS, RUN_SYMBOLS, 7, RUN_LENGTHS);
  buildCodes(RUN_LENGTHS, RUN_SYMBOLS, RUN_CODES);
  let listed = RUN_SYMBOLS;
  while (listed > 4 && !get(RUN_LENGTHS, runSymbolAt(listed - 1))) listed--;

  put(0b100, 3);
  put(literals - 257, 5);
  put(distances - 1, 5);
  put(listed - 4, 4);
  for (let place = 0; place < listed; place++) put(get(RUN_LENGTHS, runSymbolAt(place)), 3);
  for (let run = 0; run < runs; run++) {
    const symbol = get(RUNS, run) & 255;
    put(get(RUN_CODES, symbol), get(RUN_LENGTHS, symbol));
    if (symbol >= 16) put(get(RUNS, run) >> 8, symbol === 18 ? 7 : symbol - 14);
  }
}

/** Run-length encodes SEQUENCE into RUNS, each a symbol plus 256 times its extra bits, and gives their number. */
function findRuns(total: i32): i32 {
  memory.fill(RUN_COUNTS, 0, RUN_SYMBOLS * 4);
  let runs = 0;
  for (let at = 0; at < total; ) {
    let symbol = get(SEQUENCE, at);
    let size = 1;
    const most = min(symbol ? 6 : 138, total - at);
    while (size < most && get(SEQUENCE, at + size) === symbol) size++;
    if (size >= 3 && !symbol) symbol = size > 10 ? 18 : 17;
    else if (size >= 3 && at > 0 && get(SEQUENCE, at - 1) === symbol) symbol = 16;
    else size = 1;
    set(RUNS, runs++, symbol | (symbol < 16 ? 0 : (size - (symbol === 18 ? 11 : 3)) << 8));
    set(RUN_COUNTS, symbol, get(RUN_COUNTS, symbol) + 1);
    at += size;
  }
  return runs;
}
