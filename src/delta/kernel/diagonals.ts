import { equalMask, matchEnd, nextMatchStart } from './compare';
import { DATA, DIAGONALS } from './layout';
import { offerMatch } from './path';

// A diagonal is a fixed distance between target and source. A rebuilt binary or a re-dated tar agrees with the old one
// along a diagonal in many short ranges, which no hash would find. A few are followed at a time, and each of their
// ranges is offered to the path.

// The byte offsets of the fields of a diagonal in DIAGONALS.
const DISTANCE = 0;
const START = 4;
const END = 8;
/** The field for the bytes that a diagonal has matched. More credit lets it pass over a longer mismatch. */
const CREDIT = 12;
const LAST_USEFUL = 16;
const DIAGONAL_SIZE = 32;

const DIAGONALS_LIMIT: i32 = DIAGONALS + 6 * DIAGONAL_SIZE;
const MAX_LOOK_BACK = 1024;
const MAX_PATIENCE = 1024;

let targetStart: i32 = 0;
let targetEnd: i32 = 0;
let diagonalsEnd: i32 = 0;
/** The next place where a range starts or ends. */
let nextEvent: i32 = 0;
let lookedBackUntil: i32 = 0;
/** The furthest end of the ranges that hold the current place. */
export let covered: i32 = 0;
/** The credit of the diagonal whose range ends at `covered`. */
export let coveringCredit: i32 = 0;

/** Forgets all diagonals, and starts on the target between two addresses. */
export function beginDiagonals(start: i32, end: i32): void {
  targetStart = start;
  targetEnd = end;
  diagonalsEnd = DIAGONALS;
  nextEvent = end;
  lookedBackUntil = start;
  covered = start;
}

/** Moves every diagonal on to its first range that ends after `at`. */
export function advanceDiagonals(at: i32): void {
  if (at < nextEvent) return;
  nextEvent = targetEnd;
  for (let diagonal = DIAGONALS; diagonal < diagonalsEnd; ) {
    const end = load<i32>(diagonal, END);
    if (end > at || follow(diagonal, max(end, at - 16), at)) {
      updateCoverage(diagonal, at);
      diagonal += DIAGONAL_SIZE;
    } else {
      diagonalsEnd -= DIAGONAL_SIZE;
      v128.store(diagonal, v128.load(diagonalsEnd));
      v128.store(diagonal, v128.load(diagonalsEnd, 16), 16);
    }
  }
}

/** Starts to follow `distance`, from as far before `at` as it mostly agrees. */
export function addDiagonal(at: i32, distance: i32, credit: i32): void {
  let diagonal = DIAGONALS;
  for (let other = DIAGONALS; other < diagonalsEnd; other += DIAGONAL_SIZE) {
    if (load<i32>(other, DISTANCE) === distance) return;
    if (load<i32>(other, LAST_USEFUL) < load<i32>(diagonal, LAST_USEFUL)) diagonal = other;
  }
  // In a table, nearly every distance mostly agrees. Looking back is rationed, so that time stays linear.
  lookedBackUntil = max(lookedBackUntil, at - MAX_LOOK_BACK);
  const earliest = max(max(targetStart, DATA + distance), min(lookedBackUntil, at - 16));
  let from = at;
  do from -= 16;
  while (from > earliest && popcnt(equalMask(from, from - distance)) >= 9);
  lookedBackUntil = min(lookedBackUntil + (at - from - 16), at);

  const candidate = DIAGONALS_LIMIT;
  store<i32>(candidate, distance, DISTANCE);
  store<i32>(candidate, credit, CREDIT);
  store<i32>(candidate, at, LAST_USEFUL);
  if (!follow(candidate, max(from, earliest), at)) return;
  if (diagonalsEnd < DIAGONALS_LIMIT) {
    diagonal = diagonalsEnd;
    diagonalsEnd += DIAGONAL_SIZE;
  }
  v128.store(diagonal, v128.load(candidate));
  v128.store(diagonal, v128.load(candidate, 16), 16);
  updateCoverage(diagonal, at);
}

/** Offers the ranges from `from` on, up to the first that ends after `at`. Gives false if there is none. */
function follow(diagonal: i32, from: i32, at: i32): bool {
  const distance = load<i32>(diagonal, DISTANCE);
  let credit = load<i32>(diagonal, CREDIT);
  let start = 0;
  while (from <= at) {
    start = nextMatchStart(from, distance, min(at + 1 + min(credit, MAX_PATIENCE), targetEnd));
    if (!start || start + 4 > targetEnd) return false;
    const end = matchEnd(start + 4, distance, targetEnd);
    offerMatch(start, end, distance);
    credit = max(min(credit + (end - start) - (start - from) / 2, 4 * MAX_PATIENCE), 0);
    from = end;
  }
  store<i32>(diagonal, start, START);
  store<i32>(diagonal, from, END);
  store<i32>(diagonal, credit, CREDIT);
  return true;
}

function updateCoverage(diagonal: i32, at: i32): void {
  const start = load<i32>(diagonal, START);
  const end = load<i32>(diagonal, END);
  nextEvent = min(nextEvent, start > at ? start : end);
  if (start > at || end < covered) return;
  covered = end;
  coveringCredit = load<i32>(diagonal, CREDIT);
  store<i32>(diagonal, end + load<i32>(diagonal, CREDIT) / 64, LAST_USEFUL);
}
