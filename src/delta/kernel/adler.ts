const MODULUS: u64 = 65521;
/** The most bytes that are summed between reductions. With more, a lane could overflow. */
const MAX_RANGE: i32 = 4096;

function sumOfLanes(lanes: v128): u64 {
  const low = u64(u32(i32x4.extract_lane(lanes, 0))) + u32(i32x4.extract_lane(lanes, 1));
  return low + u32(i32x4.extract_lane(lanes, 2)) + u32(i32x4.extract_lane(lanes, 3));
}

/** Computes the Adler-32 checksum of `length` bytes at the address `at`. */
export function adler32(at: i32, length: i32): u32 {
  const end = at + length;
  const lowWeights = i16x8(16, 15, 14, 13, 12, 11, 10, 9);
  const highWeights = i16x8(8, 7, 6, 5, 4, 3, 2, 1);
  const ones = i16x8.splat(1);
  let a: u64 = 1;
  let b: u64 = 0;
  while (end - at >= 16) {
    const size = min(MAX_RANGE, (end - at) & ~15);
    let bytes = i32x4.splat(0);
    let earlierBytes = bytes;
    let weighted = bytes;
    for (const stop = at + size; at < stop; at += 16) {
      const low = v128.load8x8_u(at);
      const high = v128.load8x8_u(at, 8);
      earlierBytes = i32x4.add(earlierBytes, bytes);
      bytes = i32x4.add(bytes, i32x4.dot_i16x8_s(i16x8.add(low, high), ones));
      weighted = i32x4.add(
        weighted,
        i32x4.add(i32x4.dot_i16x8_s(low, lowWeights), i32x4.dot_i16x8_s(high, highWeights)),
      );
    }
    b = (b + a * size + 16 * sumOfLanes(earlierBytes) + sumOfLanes(weighted)) % MODULUS;
    a = (a + sumOfLanes(bytes)) % MODULUS;
  }
  for (; at < end; at++) {
    a += load<u8>(at);
    b += a;
  }
  return u32(((b % MODULUS) << 16) | (a % MODULUS));
}
