#include "history.h"

History history;

void add_to_history(const u8 *bytes, u32 length) {
  u32 at = history.length & (HISTORY_BYTES - 1), first = MIN(length, HISTORY_BYTES - at);
  __builtin_memcpy(history.ring + at, bytes, first);
  if (first < length) __builtin_memcpy(history.ring, bytes + first, length - first);
  history.length += length;
  for (u32 index = length - MIN(length, 8); index < length; index++)
    history.recent = history.recent << 8 | bytes[index];
}

void read_history(u32 place, u8 *into, u32 length) {
  u32 at = place & (HISTORY_BYTES - 1), first = MIN(length, HISTORY_BYTES - at);
  __builtin_memcpy(into, history.ring + at, first);
  if (first < length) __builtin_memcpy(into + first, history.ring, length - first);
}
