import { hash8, matchEnd } from './compare';
import {
  beginLanes,
  bestDistance,
  compare32,
  endPiece,
  follow,
  isFollowed,
  lastCovered,
  lastDistance,
  leaveBestLane,
  PIECE,
  skipEqual,
  skipNew,
  step,
} from './lanes';
import { DATA, HINTS } from './layout';
import { findLong, findOwnSlot, findShort } from './tables';

// Finds diagonals for the lanes: from the caller's hints, by hash, and beside the last one, wherever that one fails.

/** The bounds that the format sets on the distance back to the target's own bytes. */
const MIN_OWN_DISTANCE = 512;
const MAX_OWN_DISTANCE = (8 << 20) - 512;
/** After this many bytes with no stretch, the data is taken to be new, and is sampled. */
const MISSES_BEFORE_SKIPPING = 2048;

// A diagonal is judged by how many of the next 32 bytes are equal on it.
const SEARCH_BELOW = 27;
/** By how many a new diagonal must beat the best, and how many it must exceed in any case. */
const MARGIN = 2;
const MIN_EQUAL = 9;
/** The models find short repeats of the target's own bytes by themselves. */
const MIN_OWN_EQUAL = 26;
/** How far beside the last diagonal the search goes, and for how many bytes after that one has failed. */
const NEARBY_BYTES = 512;
const NEARBY_AGE = 256;

let start: i32 = 0;
let end: i32 = 0;
let reached: i32 = 0;
let hint: i32 = 0;
let hintsEnd: i32 = 0;
let sampleAfter: i32 = 0;

/** Starts to align the target that follows `sourceLength` bytes of source in DATA. */
export function beginAlignment(sourceLength: i32, targetLength: i32, hintCount: i32): void {
  start = reached = sampleAfter = DATA + sourceLength;
  end = start + targetLength;
  hint = HINTS;
  hintsEnd = HINTS + hintCount * 8;
  // What lies beyond the window is compared too, and must not depend on the thread's earlier work.
  memory.fill(end, 0, 1024);
  beginLanes(start);
}

/** Aligns another piece, and gives -1 until all is done; then the number of stretches written to OUTPUT. */
export function continueAlignment(): i32 {
  const pause = min(reached + PIECE, end);
  let at = reached;
  let nextLook = at;
  let equalBytes = 0;
  while (at < pause) {
    if (at >= nextLook) {
      // A lane that runs on from the source into the target may have a distance that is not allowed there.
      const laneEnd = bestDistance && !isOwnDistance(bestDistance) ? min(start + bestDistance, pause) : pause;
      if (at >= laneEnd) leaveBestLane();
      equalBytes = bestDistance ? popcnt(compare32(at, bestDistance)) : 0;
      const equalUntil = equalBytes === 32 ? matchEnd(at + 32, bestDistance, laneEnd) - 8 : 0;
      if (equalUntil > at) {
        skipEqual(at, equalUntil);
        at = equalUntil;
        continue;
      }
      takeHints(at, equalBytes);
      if (equalBytes < SEARCH_BELOW && at - lastCovered < NEARBY_AGE) searchNearby(at, equalBytes);
      nextLook = at + 4;
    }
    if (equalBytes < SEARCH_BELOW) probe(at, equalBytes);
    step(at++);
    if (at - lastCovered > MISSES_BEFORE_SKIPPING) at = sample(at, pause);
  }
  reached = at;
  const count = endPiece(at);
  return at < end ? -1 : count;
}

/** Passes over new bytes until a sample of them is found somewhere, or a hint is due. */
function sample(from: i32, pause: i32): i32 {
  if (from < sampleAfter) return from;
  const limit = hint < hintsEnd ? min(max(start + load<i32>(hint), from), pause) : pause;
  let at = from;
  // The byte chooses the step, so two passes over the same content fall into step and find each other.
  while (at < limit && !isKnown(at)) at += 1 + (load<u8>(at) & 15);
  at = min(at, limit);
  skipNew(from, at);
  sampleAfter = at + 64;
  return at;
}

function isKnown(at: i32): bool {
  const hash = hash8(at);
  const slot = findOwnSlot(hash);
  const own = load<i32>(slot);
  const bytes = load<u64>(at);
  const short = findShort(hash);
  if ((short && load<u64>(short) === bytes) || (own && load<u64>(own) === bytes)) return true;
  store<i32>(slot, at);
  return false;
}

function takeHints(at: i32, equalBytes: i32): void {
  for (; hint < hintsEnd && start + load<i32>(hint) <= at + 3; hint += 8) {
    // Of the hints that a long match has passed over, only the last can still help.
    const isLast = hint + 8 === hintsEnd || start + load<i32>(hint, 8) > at - 16;
    if (isLast) consider(at, load<i32>(hint, 4), min(equalBytes - 8, 8), true);
  }
}

function probe(at: i32, equalBytes: i32): void {
  const hash = hash8(at);
  const slot = findOwnSlot(hash);
  const long = findLong(at);
  const short = findShort(hash);
  const own = load<i32>(slot);
  const bytes = load<u64>(at);
  const toBeat = max(equalBytes + MARGIN, MIN_EQUAL);
  if (long && load<u64>(long) === bytes) consider(at, at - long, toBeat);
  if (short && short !== long && load<u64>(short) === bytes) consider(at, at - short, toBeat);
  const isOwnEqual = own !== 0 && load<u64>(own) === bytes;
  if (isOwnEqual) consider(at, at - own, max(toBeat, MIN_OWN_EQUAL));
  // A place is kept until it is far enough back to be of use.
  if (!isOwnEqual || at - own >= MIN_OWN_DISTANCE) store<i32>(slot, at);
}

/** Looks for a better diagonal beside the last, as after a few bytes were put in or taken out. */
function searchNearby(at: i32, equalBytes: i32): void {
  const bytes = load<u32>(at);
  if (!lastDistance || bytes === 0) return;
  const centre = at - lastDistance;
  const first = v128.load8_splat(at);
  const second = v128.load8_splat(at, 1);
  const third = v128.load8_splat(at, 2);
  const fourth = v128.load8_splat(at, 3);
  let best = 0;
  let bestScore = 16 * max(equalBytes + MARGIN, MIN_EQUAL);
  let triesLeft = 32;
  for (
    let from = max(centre - NEARBY_BYTES, DATA);
    from < min(centre + NEARBY_BYTES, at - 64) && triesLeft > 0;
    from += 16
  ) {
    const early = v128.and(i8x16.eq(v128.load(from), first), i8x16.eq(v128.load(from, 1), second));
    const late = v128.and(i8x16.eq(v128.load(from, 2), third), i8x16.eq(v128.load(from, 3), fourth));
    for (let mask = i8x16.bitmask(v128.and(early, late)); mask; mask &= mask - 1) {
      const distance = at - from - ctz(mask);
      const score = 16 * popcnt(compare32(at, distance)) + clz(abs(distance - lastDistance)) - 17;
      triesLeft--;
      if (score <= bestScore) continue;
      best = distance;
      bestScore = score;
    }
  }
  if (best) consider(at, best, 0);
}

function isOwnDistance(distance: i32): bool {
  return distance >= MIN_OWN_DISTANCE && distance <= MAX_OWN_DISTANCE;
}

function consider(at: i32, distance: i32, toBeat: i32, isHinted: bool = false): void {
  const isAllowed = at - distance < start || isOwnDistance(distance);
  if (!isAllowed || at - distance < DATA || isFollowed(distance)) return;
  if (popcnt(compare32(at, distance)) > toBeat) follow(at, distance, isHinted);
}
