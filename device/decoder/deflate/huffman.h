// Chooses a block's Huffman codes exactly as zlib and gzip do, so that a recipe need not list them.
#pragma once
#include "inflate.h"

// Gives the description of the codes, as `Inflater.header` holds it, and its length in bits.
u32 predict_header(const u32 *tokens, u32 count, u8 header[MAX_HEADER_BYTES]);

INLINE u32 length_code(u32 length) {
  if (length == 258) return 28;
  u32 value = length - 3, extra = value < 8 ? 0 : 29 - (u32)__builtin_clz(value);
  return 4 * extra + (value >> extra);
}

INLINE u32 distance_code(u32 distance) {
  u32 value = distance - 1, extra = value < 4 ? 0 : 30 - (u32)__builtin_clz(value);
  return 2 * extra + (value >> extra);
}
