import { hash8, hash24 } from './compare';
import { DATA, LONG_TABLE, SHORT_TABLE, TARGET_TABLE } from './layout';

// The hash tables by which a place in the target finds equal bytes in the source, or earlier in the target.

/** The source has an entry in the table of long hashes at every so many bytes. */
export const LONG_STRIDE = 8;
const SHORT_STRIDE = 4;
const MAX_TABLE_BITS = 22;
const TARGET_TABLE_BITS = 18;

let longShift: u32 = 0;
let shortShift: u32 = 0;

function tableBits(entries: i32): i32 {
  return min(32 - clz(max(entries, 256)), MAX_TABLE_BITS);
}

/** Empties the hash tables, and sizes them for `length` bytes of source. */
export function clearIndex(length: i32): void {
  longShift = 32 - tableBits(length / LONG_STRIDE);
  shortShift = 32 - tableBits(length / SHORT_STRIDE);
  memory.fill(LONG_TABLE, 0, 4 << (32 - longShift));
  memory.fill(SHORT_TABLE, 0, 4 << (32 - shortShift));
  memory.fill(TARGET_TABLE, 0, 4 << TARGET_TABLE_BITS);
}

/** Adds a range of the source in DATA to the hash tables. */
export function indexSource(offset: i32, length: i32): void {
  const limit = DATA + offset + length - 24;
  const long = longShift;
  const short = shortShift;
  for (let at = DATA + offset; at <= limit; at += LONG_STRIDE) {
    store<i32>((hash24(at) >> long) << 2, at, LONG_TABLE);
    store<i32>((hash8(at) >> short) << 2, at, SHORT_TABLE);
    store<i32>((hash8(at + SHORT_STRIDE) >> short) << 2, at + SHORT_STRIDE, SHORT_TABLE);
  }
}

/** Gives a place in the source that may have the same 24 bytes, or 0. */
export function findLong(at: i32): i32 {
  return load<i32>((hash24(at) >> longShift) << 2, LONG_TABLE);
}

/** Gives a place in the source that may have the 8 bytes of this hash, or 0. */
export function findShort(hash: u32): i32 {
  return load<i32>((hash >> shortShift) << 2, SHORT_TABLE);
}

/** Gives the address of the entry that holds an earlier place in the target with this hash. */
export function findOwnSlot(hash: u32): i32 {
  return TARGET_TABLE + ((hash >> (32 - TARGET_TABLE_BITS)) << 2);
}
