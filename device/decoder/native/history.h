// The latest bytes of the part that is being coded.
#pragma once
#include "../host.h"

#define HISTORY_BYTES (8 * MIB)

typedef struct {
  // The number of the part's bytes so far.
  u32 length;
  // The last eight of them, with the latest lowest.
  u64 recent;
  u8 ring[HISTORY_BYTES];
} History;

extern History history;

INLINE u32 byte_at(u32 place) { return history.ring[place & (HISTORY_BYTES - 1)]; }

INLINE void add_byte_to_history(u32 byte) {
  history.ring[history.length++ & (HISTORY_BYTES - 1)] = (u8)byte;
  history.recent = history.recent << 8 | (u8)byte;
}

INLINE void add_word_to_history(u32 word, u32 size) {
  for (; size > 0; size--, word >>= 8) add_byte_to_history(word);
}

void add_to_history(const u8 *bytes, u32 length);
void read_history(u32 place, u8 *into, u32 length);

#ifdef ENCODER
enum { UPCOMING_BYTES = 8192 };
// Gives the bytes that come next, of which this many can be read.
const u8 *upcoming(void);
#endif
