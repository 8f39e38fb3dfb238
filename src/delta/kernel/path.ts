import { FRONTIER, NODES, OUTPUT } from './layout';
import { addressPrice, hopelessMargin, lengthPrice, literalPrice, priceLiteralsLike } from './prices';

// Chooses among overlapping matches: the cheapest way through them, with literal bytes in the gaps.
// A node is one match, with the cheapest path that ends in it.

// The byte offsets of the fields of a node in NODES.
const START = 0;
const END = 4;
const DISTANCE = 8;
const COST = 12;
const PREVIOUS = 16;
const SECOND_DISTANCE = 20;
const THIRD_DISTANCE = 24;
const NODE_SIZE = 32;

const BATCH_END: i32 = NODES + NODE_SIZE * 100_000;
const FRONTIER_LIMIT: i32 = FRONTIER + 4 * 12;
const MIN_COPY = 4;

// The first node is the root: where the copies that are already chosen end.
let nodesEnd: i32 = 0;
let frontierEnd: i32 = 0;
let copyCount: i32 = 0;

/** Starts an empty path at the address `start`. */
export function beginPath(start: i32): void {
  memory.fill(NODES, 0, NODE_SIZE);
  store<i32>(NODES, start, END);
  nodesEnd = NODES + NODE_SIZE;
  copyCount = 0;
}

/** Adds a match for the path to choose from. Matches may come slightly out of the order of their starts. */
export function offerMatch(start: i32, end: i32, distance: i32): void {
  let node = nodesEnd;
  for (; node > NODES + NODE_SIZE && load<i32>(node - NODE_SIZE, START) > start; node -= NODE_SIZE) {
    v128.store(node, v128.load(node - NODE_SIZE));
  }
  store<i32>(node, start, START);
  store<i32>(node, end, END);
  store<i32>(node, distance, DISTANCE);
  nodesEnd += NODE_SIZE;
  if (nodesEnd >= BATCH_END) settlePath(end);
}

/** Chooses among the matches offered so far, appends them to OUTPUT, and gives the number of copies there. */
export function settlePath(until: i32): i32 {
  priceLiteralsLike(load<i32>(NODES, END) - 16);
  store<i32>(FRONTIER, NODES);
  frontierEnd = FRONTIER + 4;
  for (let node = NODES + NODE_SIZE; node < nodesEnd; node += NODE_SIZE) {
    if (connect(node)) joinFrontier(node);
  }
  let last = load<i32>(FRONTIER);
  for (let slot = FRONTIER; slot < frontierEnd; slot += 4) until = max(until, load<i32>(load<i32>(slot), END));
  for (let slot = FRONTIER; slot < frontierEnd; slot += 4) {
    if (costAt(load<i32>(slot), until) < costAt(last, until)) last = load<i32>(slot);
  }
  writeCopies(last);
  memory.copy(NODES, last, NODE_SIZE);
  store<i32>(NODES, 0, COST);
  nodesEnd = NODES + NODE_SIZE;
  return copyCount;
}

function costAt(node: i32, place: i32): i32 {
  return load<i32>(node, COST) + literalPrice(place - load<i32>(node, END));
}

/** Finds the node's cheapest predecessor, and drops hopeless ones on the way. Gives false if none is worth having. */
function connect(node: i32): bool {
  const start = load<i32>(node, START);
  const end = load<i32>(node, END);
  const distance = load<i32>(node, DISTANCE);
  priceLiteralsLike(start - 16);
  let cheapest = i32.MAX_VALUE;
  let cheapestAtStart = i32.MAX_VALUE;
  let cheapestAtEnd = i32.MAX_VALUE;
  let previous = 0;
  for (let slot = FRONTIER; slot < frontierEnd; slot += 4) {
    const other = load<i32>(slot);
    const reach = costAt(other, start);
    cheapestAtStart = min(cheapestAtStart, reach);
    cheapestAtEnd = min(cheapestAtEnd, costAt(other, end));
    const length = end - max(start, load<i32>(other, END));
    if (length < MIN_COPY) continue;
    const second = load<i32>(other, SECOND_DISTANCE);
    const address = addressPrice(distance, load<i32>(other, DISTANCE), second, load<i32>(other, THIRD_DISTANCE));
    const cost = reach + lengthPrice(length) + address;
    if (cost < cheapest) {
      cheapest = cost;
      previous = other;
    }
  }
  dropHopeless(start, cheapestAtStart + hopelessMargin());
  if (!previous || cheapest > cheapestAtEnd + hopelessMargin()) return false;

  const last = load<i32>(previous, DISTANCE);
  const second = load<i32>(previous, SECOND_DISTANCE);
  const third = load<i32>(previous, THIRD_DISTANCE);
  store<i32>(node, cheapest, COST);
  store<i32>(node, previous, PREVIOUS);
  store<i32>(node, distance === last ? second : last, SECOND_DISTANCE);
  store<i32>(node, distance === last || distance === second ? third : second, THIRD_DISTANCE);
  return true;
}

function dropHopeless(place: i32, bound: i32): void {
  let kept = FRONTIER;
  for (let slot = FRONTIER; slot < frontierEnd; slot += 4) {
    const node = load<i32>(slot);
    if (load<i32>(node, END) > place || costAt(node, place) <= bound) {
      store<i32>(kept, node);
      kept += 4;
    }
  }
  frontierEnd = kept;
}

/** Adds a node to the frontier. If that is full, it takes the place of the most costly one. */
function joinFrontier(node: i32): void {
  let slot = frontierEnd;
  if (frontierEnd < FRONTIER_LIMIT) {
    frontierEnd += 4;
  } else {
    // Costs are compared a little further on. The node that reaches furthest is never dropped, as it may be all
    // that covers a long way.
    const place = load<i32>(node, END) + 16;
    let furthest = 0;
    for (let other = FRONTIER; other < frontierEnd; other += 4)
      furthest = max(furthest, load<i32>(load<i32>(other), END));
    let dearest = -1;
    for (let other = FRONTIER; other < frontierEnd; other += 4) {
      const cost = load<i32>(load<i32>(other), END) === furthest ? 0 : costAt(load<i32>(other), place);
      if (cost <= dearest) continue;
      dearest = cost;
      slot = other;
    }
  }
  store<i32>(slot, node);
}

function writeCopies(last: i32): void {
  for (let node = last; node !== NODES; node = load<i32>(node, PREVIOUS)) copyCount++;
  let out = OUTPUT + copyCount * 12;
  for (let node = last; node !== NODES; node = load<i32>(node, PREVIOUS)) {
    const start = max(load<i32>(node, START), load<i32>(load<i32>(node, PREVIOUS), END));
    out -= 12;
    store<i32>(out, start);
    store<i32>(out, load<i32>(node, END) - start, 4);
    store<i32>(out, load<i32>(node, DISTANCE), 8);
  }
}
