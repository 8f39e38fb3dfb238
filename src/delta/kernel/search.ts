import { hash8, hash24, matchEnd } from './compare';
import { addDiagonal, advanceDiagonals, beginDiagonals, covered, coveringCredit } from './diagonals';
import { DATA, HINTS, LONG_TABLE, SHORT_TABLE, TARGET_TABLE } from './layout';
import { beginPath, settlePath } from './path';

// Finds diagonals: from the caller's hints, and by hash wherever the known ones fail.

const LONG_STRIDE = 8;
const SHORT_STRIDE = 4;
const MAX_TABLE_BITS = 22;
const TARGET_TABLE_BITS = 18;
const STEP = 1 << 16;
const HINT_CREDIT = 256;
/** The credit from which a matching diagonal is trusted. Looking for a better one then costs time and gains nothing. */
const TRUSTED = 16;
/** After this many bytes with no match, the data is taken to be new, and is sampled. */
const MISSES_BEFORE_SKIPPING = 512;

let longShift: u32 = 0;
let shortShift: u32 = 0;
let start: i32 = 0;
let end: i32 = 0;
let reached: i32 = 0;
let hint: i32 = 0;
let hintsEnd: i32 = 0;

function tableBits(entries: i32): i32 {
  return min(32 - clz(max(entries, 256)), MAX_TABLE_BITS);
}

/** Empties the hash tables, and sizes them for `length` bytes of source. */
export function clearIndex(length: i32): void {
  longShift = 32 - tableBits(length / LONG_STRIDE);
  shortShift = 32 - tableBits(length / SHORT_STRIDE);
  memory.fill(LONG_TABLE, 0, 4 << (32 - longShift));
  memory.fill(SHORT_TABLE, 0, 4 << (32 - shortShift));
  memory.fill(TARGET_TABLE, 0, 4 << TARGET_TABLE_BITS);
}

/** Adds a range of the source in DATA to the hash tables. */
export function indexSource(offset: i32, length: i32): void {
  const limit = DATA + offset + length - 24;
  const long = longShift;
  const short = shortShift;
  for (let at = DATA + offset; at <= limit; at += LONG_STRIDE) {
    store<i32>((hash24(at) >> long) << 2, at, LONG_TABLE);
    store<i32>((hash8(at) >> short) << 2, at, SHORT_TABLE);
    store<i32>((hash8(at + SHORT_STRIDE) >> short) << 2, at + SHORT_STRIDE, SHORT_TABLE);
  }
}

/** Starts to match the target that follows `sourceLength` bytes of source in DATA. */
export function beginMatch(sourceLength: i32, targetLength: i32, hintCount: i32): void {
  start = DATA + sourceLength;
  end = start + targetLength;
  reached = start;
  hint = HINTS;
  hintsEnd = HINTS + hintCount * 8;
  beginPath(start);
  beginDiagonals(start, end);
}

/**
 * Matches a little more, and gives -1 until it is done; then the number of copies written to OUTPUT.
 * A call that is under way never gets the engine's optimised code, so one long call would run at a third of the speed.
 */
export function continueMatch(): i32 {
  const pause = min(reached + STEP, end);
  let probesLeft = LONG_STRIDE;
  let at = reached;
  while (at < pause) {
    advanceDiagonals(at);
    for (; hint < hintsEnd && start + load<i32>(hint) <= at; hint += 8) {
      // Of the hints that a long match has passed over, only the last can still help.
      const isLast = hint + 8 === hintsEnd || start + load<i32>(hint, 8) > at;
      if (isLast && at - load<i32>(hint, 4) >= DATA) addDiagonal(at, load<i32>(hint, 4), HINT_CREDIT);
    }
    const isSettled = covered > at && coveringCredit >= TRUSTED;
    if (at + 24 <= end && !isSettled) probe(at);

    if (covered <= at) {
      // The byte chooses the step, so two passes over the same content fall into step and find each other.
      at += at - covered > MISSES_BEFORE_SKIPPING ? 1 + (load<u8>(at) & 15) : 1;
      probesLeft = LONG_STRIDE;
    } else if (probesLeft > 1 && !isSettled) {
      probesLeft--;
      at++;
      if (at === covered) probesLeft = LONG_STRIDE;
    } else {
      at = covered;
      probesLeft = LONG_STRIDE;
    }
  }
  reached = at;
  return at < end ? -1 : settlePath(end);
}

function probe(at: i32): void {
  const hash = hash8(at);
  const slot = TARGET_TABLE + ((hash >> (32 - TARGET_TABLE_BITS)) << 2);
  const long = load<i32>((hash24(at) >> longShift) << 2, LONG_TABLE);
  const short = load<i32>((hash >> shortShift) << 2, SHORT_TABLE);
  const own = load<i32>(slot);
  store<i32>(slot, at);
  const bytes = load<u64>(at);
  if (long && load<u64>(long) === bytes) consider(at, at - long);
  if (short && load<u64>(short) === bytes) consider(at, at - short);
  if (own && load<u64>(own) === bytes) consider(at, at - own);
}

function consider(at: i32, distance: i32): void {
  if (matchEnd(at + 8, distance, min(covered + 1, end)) > covered) addDiagonal(at, distance, 0);
}
