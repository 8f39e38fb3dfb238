import { equalMask } from './compare';
import { DATA, LANES, OUTPUT, PRICES, WAYS } from './layout';

// Finds the cheapest way to cover a piece of the target with stretches and new bytes. Eight diagonals are followed at
// once, one in each lane of two vectors. Each has the cost of the cheapest way that ends on it.

// The arrays in LANES, of a word for each lane. A cost has its lane's number in its lowest three bits.
const DISTANCE = 0;
const COST = 32;
const START = 64;
/** What it costs to start a stretch on the lane. */
const ENTRY = 96;
/** A bit for each of the next bytes that is equal. */
const EQUAL = 128;
/** What the next unequal byte costs. */
const MISS = 160;
const LAST_USEFUL = 192;
const LANES_END = LANES + 32;

// The fields of a way in WAYS: its cost, and the start and distance of its last step. New bytes have the distance 0.
const WAY_START = 4;
const WAY_DISTANCE = 8;
const WAY_SIZE = 12;

/** The most bytes of a piece. */
export const PIECE = 1 << 18;
const NEVER = 1 << 30;
const MAX_LOOK_BACK = 512;

// The offsets of the costs in PRICES. `native/alignment.ts` says what each is.
const EQUAL_BYTE = 0;
const FIRST_MISS = 4;
const NEXT_MISS = 8;
const NEW_BYTE = 12;
const REPEATED_BYTE = 16;
const NEW_RUN = 20;
const STRETCH = 24;
const DISTANCE_BIT = 28;

function price(offset: i32): i32 {
  return load<i32>(PRICES + offset);
}

let pieceStart: i32 = 0;
/** No way is known to a place before this. */
let floor: i32 = 0;
let masksEnd: i32 = 0;
let newCost: i32 = 0;
let newStart: i32 = 0;
let stretchCount: i32 = 0;
/** The distance of the cheapest way to the current place, or 0 if it ends in new bytes. */
export let bestDistance: i32 = 0;
/** The last such distance that was not 0, and the place where it was. */
export let lastDistance: i32 = 0;
export let lastCovered: i32 = 0;

function wayAt(at: i32): i32 {
  return WAYS + (at - pieceStart) * WAY_SIZE;
}

function setWay(at: i32, cost: i32, start: i32, distance: i32): void {
  const way = wayAt(at);
  store<i32>(way, cost);
  store<i32>(way, start, WAY_START);
  store<i32>(way, distance, WAY_DISTANCE);
}

/** Compares 32 bytes with those `distance` earlier, and gives a bit for each that is equal. */
export function compare32(at: i32, distance: i32): i32 {
  return equalMask(at, at - distance) | (equalMask(at + 16, at + 16 - distance) << 16);
}

/** Forgets all diagonals and stretches, and starts a piece at an address. */
export function beginLanes(start: i32): void {
  memory.fill(LANES, 0, LAST_USEFUL + 32);
  stretchCount = bestDistance = lastDistance = newCost = 0;
  pieceStart = floor = masksEnd = newStart = lastCovered = start;
  for (let lane = LANES; lane < LANES_END; lane += 4) store<i32>(lane, NEVER, ENTRY);
  dropLanes(0);
  setWay(start, 0, start, 0);
}

/** Ends the ways of all lanes but that of a distance. They can be entered again. */
function dropLanes(kept: i32): void {
  for (let lane = LANES; lane < LANES_END; lane += 4) {
    if (!kept || load<i32>(lane, DISTANCE) !== kept) store<i32>(lane, NEVER | ((lane - LANES) >> 2), COST);
  }
}

function stepFour(lanes: i32, best: v128, place: v128, numbers: v128): v128 {
  const entered = v128.or(i32x4.add(best, v128.load(lanes, ENTRY)), numbers);
  const before = v128.load(lanes, COST);
  v128.store(lanes, v128.bitselect(place, v128.load(lanes, START), i32x4.lt_s(entered, before)), START);
  const equal = v128.load(lanes, EQUAL);
  const isEqual = i32x4.shr_s(i32x4.shl(equal, 31), 31);
  const added = v128.bitselect(v128.load32_splat(PRICES + EQUAL_BYTE), v128.load(lanes, MISS), isEqual);
  const cost = i32x4.add(i32x4.min_s(entered, before), added);
  v128.store(lanes, cost, COST);
  v128.store(lanes, i32x4.shr_u(equal, 1), EQUAL);
  const miss = v128.bitselect(v128.load32_splat(PRICES + FIRST_MISS), v128.load32_splat(PRICES + NEXT_MISS), isEqual);
  v128.store(lanes, miss, MISS);
  return cost;
}

function priceNewByte(at: i32): i32 {
  return load<u8>(at) === load<u8>(at - 1) ? price(REPEATED_BYTE) : price(NEW_BYTE);
}

/** Extends every way by the byte at an address. */
export function step(at: i32): void {
  if (at >= masksEnd) {
    for (let lane = LANES; lane < LANES_END; lane += 4) store<i32>(lane, compare32(at, load<i32>(lane)), EQUAL);
    masksEnd = at + 32;
  }
  const best = load<i32>(wayAt(at));
  if (best + price(NEW_RUN) < newCost) {
    newCost = best + price(NEW_RUN);
    newStart = at;
  }
  newCost += priceNewByte(at);
  const bests = i32x4.splat(best);
  const place = i32x4.splat(at);
  let least = i32x4.min_s(
    stepFour(LANES, bests, place, i32x4(0, 1, 2, 3)),
    stepFour(LANES + 16, bests, place, i32x4(4, 5, 6, 7)),
  );
  least = i32x4.min_s(least, v128.shuffle<i32>(least, least, 2, 3, 0, 1));
  const cost = min(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1));
  if (newCost < cost) {
    bestDistance = 0;
    setWay(at + 1, newCost, newStart, 0);
    return;
  }
  const lane = LANES + 4 * (cost & 7);
  bestDistance = lastDistance = load<i32>(lane, DISTANCE);
  lastCovered = at;
  store<i32>(lane, at, LAST_USEFUL);
  // A diagonal that has been used for a while is cheap to come back to.
  if (at - load<i32>(lane, START) >= 32) store<i32>(lane, price(STRETCH), ENTRY);
  setWay(at + 1, cost & ~7, load<i32>(lane, START), bestDistance);
}

/** Moves the cheapest way on over bytes that are all equal, and drops the others. */
export function skipEqual(from: i32, to: i32): void {
  const way = wayAt(from);
  setWay(to, load<i32>(way), load<i32>(way, WAY_START), bestDistance);
  dropLanes(bestDistance);
  newCost = NEVER;
  floor = masksEnd = lastCovered = to;
}

/** Moves the cheapest way on over new bytes, without trying the lanes. */
export function skipNew(from: i32, to: i32): void {
  for (let at = from; at < to; at++) {
    newCost += price(NEW_BYTE);
    setWay(at + 1, newCost, newStart, 0);
  }
  dropLanes(0);
  masksEnd = to;
}

/** Says whether a lane follows this distance. */
export function isFollowed(distance: i32): bool {
  const wanted = i32x4.splat(distance);
  return v128.any_true(v128.or(i32x4.eq(v128.load(LANES), wanted), i32x4.eq(v128.load(LANES, 16), wanted)));
}

/** Follows a distance in place of the least useful one, from wherever before `at` that is cheapest. */
export function follow(at: i32, distance: i32, isHinted: bool): void {
  let lane = LANES;
  let nearest = isHinted ? 8 : 1 << 26;
  for (let other = LANES; other < LANES_END; other += 4) {
    if (load<i32>(other, LAST_USEFUL) < load<i32>(lane, LAST_USEFUL)) lane = other;
    if (load<i32>(other, ENTRY) === price(STRETCH)) nearest = min(nearest, abs(distance - load<i32>(other, DISTANCE)));
  }
  const entry = price(STRETCH) + price(DISTANCE_BIT) * (33 - clz(nearest));
  let start = at;
  let least = load<i32>(wayAt(at));
  let added = 0;
  const earliest = max(max(floor, DATA + distance), at - MAX_LOOK_BACK);
  for (let from = at - 1; from >= earliest; from--) {
    if (load<u8>(from) === load<u8>(from - distance)) added += price(EQUAL_BYTE);
    else added += load<u8>(from - 1) === load<u8>(from - 1 - distance) ? price(FIRST_MISS) : price(NEXT_MISS);
    const cost = load<i32>(wayAt(from)) + added;
    if (cost < least) {
      least = cost;
      start = from;
    } else if (cost > least + 2 * entry || (cost >= least && from < start - 64)) break;
  }
  store<i32>(lane, distance, DISTANCE);
  store<i32>(lane, (least + entry) | ((lane - LANES) >> 2), COST);
  store<i32>(lane, start, START);
  store<i32>(lane, entry, ENTRY);
  store<i32>(lane, compare32(at, distance), EQUAL);
  store<i32>(lane, price(FIRST_MISS), MISS);
  // It must not push out a lane that has served, before it has served itself.
  store<i32>(lane, at - 256, LAST_USEFUL);
}

/** Stops following the distance of the cheapest way. The way itself stays. */
export function leaveBestLane(): void {
  for (let lane = LANES; lane < LANES_END; lane += 4) {
    if (load<i32>(lane, DISTANCE) !== bestDistance) continue;
    store<i32>(lane, 0, DISTANCE);
    store<i32>(lane, NEVER, ENTRY);
    store<i32>(lane, NEVER | ((lane - LANES) >> 2), COST);
  }
  bestDistance = 0;
}

/** Adds the stretches of the cheapest way to OUTPUT, starts the next piece, and gives the number of all stretches. */
export function endPiece(end: i32): i32 {
  // The way is walked backward twice: to count its stretches, and to write them.
  let count = 0;
  let first = 0;
  for (let at = end; at > pieceStart; at = load<i32>(wayAt(at), WAY_START)) {
    first = load<i32>(wayAt(at), WAY_DISTANCE);
    count += i32(first !== 0);
  }
  const last = OUTPUT + 12 * (stretchCount - 1);
  const joins = stretchCount > 0 && load<i32>(last, 8) === first && load<i32>(last) + load<i32>(last, 4) === pieceStart;
  stretchCount += count - i32(joins);
  let stretch = OUTPUT + 12 * stretchCount;
  for (let at = end; at > pieceStart; at = load<i32>(wayAt(at), WAY_START)) {
    if (!load<i32>(wayAt(at), WAY_DISTANCE)) continue;
    stretch -= 12;
    if (!joins || stretch !== last) store<i32>(stretch, load<i32>(wayAt(at), WAY_START));
    store<i32>(stretch, at - load<i32>(stretch), 4);
    store<i32>(stretch, load<i32>(wayAt(at), WAY_DISTANCE), 8);
  }

  const cost = load<i32>(wayAt(end));
  dropLanes(bestDistance);
  for (let lane = LANES; lane < LANES_END; lane += 4) {
    if (load<i32>(lane, COST) < NEVER) store<i32>(lane, load<i32>(lane, COST) - cost, COST);
    store<i32>(lane, end, START);
  }
  newCost = bestDistance ? NEVER : 0;
  pieceStart = floor = newStart = end;
  setWay(end, 0, end, bestDistance);
  return stretchCount;
}
