/** Compares 16 bytes at two addresses, and gives a mask with a bit set for each that agrees. */
export function equalMask(a: i32, b: i32): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b)));
}

/** Finds where the bytes from `at` on stop being those `distance` earlier, or gives `limit`. */
export function matchEnd(at: i32, distance: i32, limit: i32): i32 {
  while (at < limit) {
    const differing = equalMask(at, at - distance) ^ 0xffff;
    if (differing) return min(at + ctz(differing), limit);
    at += 16;
  }
  return limit;
}

/**
 * Finds the first address from `at` on where four bytes equal those `distance` earlier, or gives 0. The search may run
 * a little past `limit`.
 */
export function nextMatchStart(at: i32, distance: i32, limit: i32): i32 {
  for (; at < limit; at += 29) {
    let mask = equalMask(at, at - distance) | (equalMask(at + 16, at + 16 - distance) << 16);
    mask &= mask >>> 1;
    mask &= mask >>> 2;
    if (mask) return at + ctz(mask);
  }
  return 0;
}

const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const ODD: u64 = 0xc2b2ae3d27d4eb4f;

/** Hashes the 8 bytes at an address. */
export function hash8(at: i32): u32 {
  return u32((load<u64>(at) * GOLDEN) >> 32);
}

/** Hashes the 24 bytes at an address. */
export function hash24(at: i32): u32 {
  return u32((((load<u64>(at) * ODD) ^ rotl(load<u64>(at, 8) * GOLDEN, 29) ^ load<u64>(at, 16)) * GOLDEN) >> 32);
}
