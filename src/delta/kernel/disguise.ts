// A rebuilt program has other addresses all over, which hides that its code and its tables are the same. These functions
// take the addresses out of both sides before they are aligned. The models see the real bytes.

/** Clears the distances in a range of x86 code: those of calls, jumps and data that is relative to the instruction. */
export function clearX86Distances(start: i32, length: i32): void {
  const end = start + length - 20;
  for (let at = start + 1; at < end; ) {
    const bytes = v128.load(at);
    const isCall = i8x16.eq(v128.and(bytes, i8x16.splat(0xfe as i8)), i8x16.splat(0xe8 as i8));
    const isRelative = i8x16.eq(v128.and(bytes, i8x16.splat(0xc7 as i8)), i8x16.splat(5));
    const isJump = v128.and(
      i8x16.eq(v128.and(bytes, i8x16.splat(0xf0 as i8)), i8x16.splat(0x80 as i8)),
      i8x16.eq(v128.load(at - 1), i8x16.splat(0x0f)),
    );
    // A distance within a program has a highest byte near 0.
    const isSmall = i8x16.lt_u(i8x16.add(v128.load(at, 4), i8x16.splat(8)), i8x16.splat(16));
    const found = i8x16.bitmask(v128.and(v128.or(v128.or(isCall, isRelative), isJump), isSmall));
    if (found) store<u32>(at + ctz(found), 0, 1);
    at += found ? ctz(found) + 5 : 16;
  }
}

/** Clears the distances of calls, jumps and pages in a range of arm64 code. */
export function clearArm64Distances(start: i32, length: i32): void {
  let pageRegister = -1;
  for (let at = start; at + 4 <= start + length; at += 4) {
    const word = load<u32>(at);
    if ((word & 0x7c000000) === 0x14000000) store<u32>(at, word & 0xfc000000);
    else if ((word & 0x9f000000) === 0x90000000) {
      store<u32>(at, word & 0x9f00001f);
      pageRegister = word & 31;
    } else if (((word >> 5) & 31) === pageRegister && (word >> 22 === 0x244 || (word & 0x3b000000) === 0x39000000)) {
      store<u32>(at, word & 0xffc003ff);
      pageRegister = -1;
    }
  }
}

/** Clears the distances of calls and jumps, and the halves of addresses, in a range of 32-bit ARM code. */
export function clearArmDistances(start: i32, length: i32): void {
  for (let at = start; at + 4 <= start + length; at += 4) {
    const word = load<u32>(at);
    if (word >> 25 === 0x75 || word >> 25 === 0x7d) store<u32>(at, word & 0xfe000000);
    else if ((word & 0x0fb00000) === 0x03000000) store<u32>(at, word & 0xfff0f000);
  }
}

/** Clears the distances of calls in a range of Thumb-2 code. */
export function clearThumbDistances(start: i32, length: i32): void {
  for (let at = start; at + 4 <= start + length; at += 2) {
    if ((load<u32>(at) & 0xc000f800) !== 0xc000f000) continue;
    store<u32>(at, 0xc000f000);
    at += 2;
  }
}

/** Takes from each word of a table the word of the entry before, so that entries which moved alike become equal. */
export function subtractEntries(start: i32, length: i32, entryBytes: i32): void {
  for (let at = start + (length & ~3) - 4; at >= start + entryBytes; at -= 4) {
    store<i32>(at, load<i32>(at) - load<i32>(at - entryBytes));
  }
}
