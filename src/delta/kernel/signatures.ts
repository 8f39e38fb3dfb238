import { DATA, OUTPUT } from './layout';

/**
 * Finds where DATA has the two bytes that begin a zip entry, a gzip member or a zlib stream. Gives the number of offsets
 * written to OUTPUT.
 */
export function findSignatures(length: i32): i32 {
  let count = 0;
  for (let at = 0; at < length; at += 16) {
    const first = v128.load(DATA + at);
    const second = v128.load(DATA + at, 1);
    const zip = v128.and(i8x16.eq(first, i8x16.splat(0x50)), i8x16.eq(second, i8x16.splat(0x4b)));
    const gzip = v128.and(i8x16.eq(first, i8x16.splat(0x1f)), i8x16.eq(second, i8x16.splat(0x8b as i8)));
    // A zlib header has the method 8 and a window of at most 32 KiB. Its check is made below.
    const zlib = i8x16.eq(v128.and(first, i8x16.splat(0x8f as i8)), i8x16.splat(8));
    const certain = i8x16.bitmask(v128.or(zip, gzip));
    for (let mask = certain | i8x16.bitmask(zlib); mask; mask &= mask - 1) {
      const offset = at + ctz(mask);
      if (offset < length && (certain & mask & -mask || isZlibHeader(DATA + offset)))
        store<i32>(OUTPUT + 4 * count++, offset);
    }
  }
  return count;
}

/** A window smaller than 32 KiB is believed only in a PNG file, as such headers arise too often by chance. */
function isZlibHeader(at: i32): bool {
  const header = u32(bswap<u16>(load<u16>(at)));
  return (header >> 8 === 0x78 || load<u32>(at - 4) === 0x54414449) && header % 31 === 0 && !(header & 0x20);
}
