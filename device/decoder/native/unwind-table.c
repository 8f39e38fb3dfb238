#include "unwind-table.h"

// The index has four bytes of encodings, the distance to the frames and the number of entries. Each entry then has the
// places of a function and of its frame, counted from the start of the index.
enum { HEADER_BYTES = 12, ENTRY_BYTES = 8 };

INLINE i64 sort_key(const u8 *entry) { return (i64)((u64)load32(entry) << 32 | load32(entry + 4)); }

INLINE void set_entry(u8 *entry, i64 key) {
  store32(entry, (u32)((u64)key >> 32));
  store32(entry + 4, (u32)key);
}

HOT static void sift_down(u8 *entries, u32 at, u32 count, i64 key) {
  for (u32 child; (child = 2 * at + 1) < count; at = child) {
    child +=
        child + 1 < count && sort_key(entries + (child + 1) * ENTRY_BYTES) > sort_key(entries + child * ENTRY_BYTES);
    if (sort_key(entries + child * ENTRY_BYTES) <= key) break;
    set_entry(entries + at * ENTRY_BYTES, sort_key(entries + child * ENTRY_BYTES));
  }
  set_entry(entries + at * ENTRY_BYTES, key);
}

static void sort_entries(u8 *entries, u32 count) {
  for (u32 at = count / 2; at-- > 0;) sift_down(entries, at, count, sort_key(entries + at * ENTRY_BYTES));
  while (count-- > 1) {
    i64 last = sort_key(entries + count * ENTRY_BYTES);
    set_entry(entries + count * ENTRY_BYTES, sort_key(entries));
    sift_down(entries, 0, count, last);
  }
}

bool fill_unwind_table(u8 *bytes, u32 length) {
  if (length < HEADER_BYTES) return false;
  u32 frame = load32(bytes + 4) + 4, count = load32(bytes + 8);
  if (frame > length || frame < HEADER_BYTES + (u64)count * ENTRY_BYTES) return false;
  for (u32 filled = 0; filled < count; frame += 4 + load32(bytes + frame)) {
    if (length - frame < 12 || load32(bytes + frame) < 8 || load32(bytes + frame) > length - frame - 4) return false;
    // A record whose second word is 0 is what frames have in common, and belongs to no function.
    if (load32(bytes + frame + 4) == 0) continue;
    u8 *entry = bytes + HEADER_BYTES + ENTRY_BYTES * filled++;
    store32(entry, frame + 8 + load32(bytes + frame + 8));
    store32(entry + 4, frame);
  }
  sort_entries(bytes + HEADER_BYTES, count);
  return true;
}
