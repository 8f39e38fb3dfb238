#include "noise.h"
#include "flags.h"
#include "history.h"

// A chance in the upper 24 bits, and a count in the lower 8.
static u32 counters[4][256];
static u32 outcomes;

#ifdef ENCODER
static u32 words[1 << 16];

static bool is_noise(const u8 *bytes, u32 length) {
  u32 repeats = 0;
  for (u32 at = 0; at + 4 <= length; at++) {
    u32 word = load32(bytes + at), *seen = &words[word * 0x9e3779b1u >> 16];
    repeats += *seen == word;
    *seen = word;
  }
  return repeats < length / 64;
}
#endif

void reset_noise(void) {
  for (u32 index = 0; index < 4 * 256; index++) counters[index >> 8][index & 255] = 1u << 31;
  outcomes = 0;
#ifdef ENCODER
  __builtin_memset(words, 0, sizeof words);
#endif
}

HOT bool code_noise(u32 length) {
  outcomes =
      outcomes << 1 | CODE_FLAG(NOISE, 0, is_noise(upcoming(), length), 0, outcomes & 1, outcomes & 3, outcomes & 15);
  if (!(outcomes & 1)) return false;
  for (; length > 0; length--) {
    u32 node = 1, byte = IF_ENCODING(*upcoming());
    for (u32 left = 8; left-- > 0;) {
      u32 *counter = &counters[history.length & 3][node], seen = (u8)*counter, chance = *counter >> 8;
      u32 bit = code_bit(MAX(chance >> 8, 1), byte >> left & 1), shift = bit_length(seen) + 1;
      chance += (u32)(((i32)(bit * 0xffffff) - (i32)chance) >> shift);
      *counter = chance << 8 | MIN(seen + 1, 255);
      node = node << 1 | bit;
    }
    add_byte_to_history(node);
  }
  return true;
}
