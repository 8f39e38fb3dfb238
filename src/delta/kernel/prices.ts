import { PRICES } from './layout';

// What each choice will cost once the patch is compressed, in quarters of a bit. `cost-model.ts` fills in the figures.

function price(index: i32): i32 {
  return load<i32>(PRICES + index * 4);
}

let laterLiteral: i32 = 0;

/**
 * Sets the price of literals by whether the 16 bytes at `at` are text. Text compresses better than code or tables do,
 * so fewer copies pay in it.
 */
export function priceLiteralsLike(at: i32): void {
  const isText = i8x16.all_true(i8x16.gt_s(v128.load(at), i8x16.splat(8)));
  laterLiteral = price(isText ? 11 : 2);
}

/**
 * Gives the price of a run of literals. Its first bytes are usually a changed address, which does not compress; a long
 * run is new content.
 */
export function literalPrice(count: i32): i32 {
  if (count <= 0) return 0;
  return price(0) + min(count, 4) * price(1) + max(count - 4, 0) * laterLiteral;
}

/** Gives the price of a copy's opcode and length. */
export function lengthPrice(length: i32): i32 {
  return price(length <= 18 ? 3 : length < 128 ? 4 : 5);
}

/**
 * Gives the price of a copy's address after three earlier distances. An address is written as its distance, so the
 * compressor has already seen one that was used lately.
 */
export function addressPrice(distance: i32, last: i32, second: i32, third: i32): i32 {
  if (distance === last) return price(6);
  if (distance === second || distance === third) return price(7);
  const shift = min(abs(distance - last), abs(distance - second));
  return price(shift < 128 ? 8 : shift < 16384 ? 9 : 10);
}

/** Gives the cost by which a path must trail the best one to have no chance of catching up. */
export function hopelessMargin(): i32 {
  return price(10);
}
