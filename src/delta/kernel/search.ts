import { hash8, matchEnd } from './compare';
import { addDiagonal, advanceDiagonals, beginDiagonals, covered, coveringCredit } from './diagonals';
import { DATA, HINTS } from './layout';
import { beginPath, settlePath } from './path';
import { findLong, findOwnSlot, findShort, LONG_STRIDE } from './tables';

// Finds diagonals: from the caller's hints, and by hash wherever the known ones fail.

const STEP = 1 << 16;
const HINT_CREDIT = 256;
/** The credit from which a matching diagonal is trusted. Looking for a better one then costs time and gains nothing. */
const TRUSTED = 16;
/** After this many bytes with no match, the data is taken to be new, and is sampled. */
const MISSES_BEFORE_SKIPPING = 512;

let start: i32 = 0;
let end: i32 = 0;
let reached: i32 = 0;
let hint: i32 = 0;
let hintsEnd: i32 = 0;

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
  const slot = findOwnSlot(hash);
  const long = findLong(at);
  const short = findShort(hash);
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
