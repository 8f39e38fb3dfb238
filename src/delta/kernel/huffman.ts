import { DEFLATE_TABLES } from './layout';

// Counts, lengths and codes are all arrays of i32, by symbol.

const LEAVES: i32 = DEFLATE_TABLES + 0x8000;
const WEIGHTS: i32 = LEAVES + 0x1000;
const PARENTS: i32 = WEIGHTS + 0x1000;

/** Reads an element of the i32 array at the address `array`. */
export function get(array: i32, index: i32): i32 {
  return load<i32>(array + index * 4);
}

/** Writes an element of the i32 array at the address `array`. */
export function set(array: i32, index: i32, value: i32): void {
  store<i32>(array + index * 4, value);
}

/**
 * Gives each counted symbol a code length of at most `limit` bits. A code has at least two symbols, or decoders refuse
 * it.
 */
export function buildLengths(counts: i32, symbols: i32, limit: i32, lengths: i32): void {
  let leaves = 0;
  for (let symbol = 0; symbol < symbols; symbol++) if (get(counts, symbol)) leaves++;
  let missing = 2 - leaves;
  leaves = 0;
  for (let symbol = 0; symbol < symbols; symbol++) {
    set(lengths, symbol, 0);
    if (!get(counts, symbol) && missing-- <= 0) continue;
    const key = (get(counts, symbol) << 9) | symbol;
    let place = leaves++;
    for (; place > 0 && get(LEAVES, place - 1) > key; place--) set(LEAVES, place, get(LEAVES, place - 1));
    set(LEAVES, place, key);
  }
  // Raising the rarest counts flattens the tree.
  let floor = 1;
  while (buildTree(leaves, floor) > limit) floor *= 2;
  for (let leaf = 0; leaf < leaves; leaf++) set(lengths, get(LEAVES, leaf) & 511, get(WEIGHTS, leaf));
}

/** Builds a Huffman tree with no count below `floor`. Leaves each node's depth in WEIGHTS, and gives the greatest. */
function buildTree(leaves: i32, floor: i32): i32 {
  for (let leaf = 0; leaf < leaves; leaf++) set(WEIGHTS, leaf, max(get(LEAVES, leaf) >> 9, floor));
  const root = 2 * leaves - 2;
  let leaf = 0;
  let inner = leaves;
  for (let node = leaves; node <= root; node++) {
    let weight = 0;
    for (let child = 0; child < 2; child++) {
      const takesLeaf = leaf < leaves && (inner === node || get(WEIGHTS, leaf) <= get(WEIGHTS, inner));
      const taken = takesLeaf ? leaf++ : inner++;
      weight += get(WEIGHTS, taken);
      set(PARENTS, taken, node);
    }
    set(WEIGHTS, node, weight);
  }
  set(WEIGHTS, root, 0);
  let deepest = 0;
  for (let node = root - 1; node >= 0; node--) {
    set(WEIGHTS, node, get(WEIGHTS, get(PARENTS, node)) + 1);
    deepest = max(deepest, get(WEIGHTS, node));
  }
  return deepest;
}

/** Builds the canonical codes for some code lengths, with their bits in the order that they are written. */
export function buildCodes(lengths: i32, symbols: i32, codes: i32): void {
  let code = 0;
  for (let length = 1; length <= 15; length++, code <<= 1) {
    for (let symbol = 0; symbol < symbols; symbol++) {
      if (get(lengths, symbol) !== length) continue;
      let reversed = 0;
      for (let bit = 0; bit < length; bit++) reversed |= ((code >> bit) & 1) << (length - 1 - bit);
      set(codes, symbol, reversed);
      code++;
    }
  }
}
