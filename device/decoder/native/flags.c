#include "flags.h"

// A counter has a chance in its upper 18 bits, then 6 bits that tell its context from others, and 8 that count.
enum { COUNTER_BITS = 18, CHECK_MASK = 0x3f00, CONFIDENCES = 6 };

// A counter that has seen nothing has the logit 1, and so acts as a bias.
#define UNSEEN (0xbb2u << 20)

static u32 counters[1 << COUNTER_BITS];
// Each context has a weight for each degree of confidence. The first weighs a context that has not been seen.
static i32 weights[FLAG_KINDS * FLAG_MIXERS][FLAG_CONTEXTS][CONFIDENCES];
static u8 confidences[256];

void reset_flags(void) {
  for (u32 index = 0; index < 1 << COUNTER_BITS; index++) counters[index] = UNSEEN;
  for (u32 count = 0; count < 256; count++)
    confidences[count] = (u8)(count < 3 ? count : count < 6 ? 3 : count < 32 ? 4 : 5);
  for (u32 mixer = 0; mixer < FLAG_KINDS * FLAG_MIXERS; mixer++)
    for (u32 input = 0; input < FLAG_CONTEXTS; input++)
      for (u32 degree = 0; degree < CONFIDENCES; degree++) weights[mixer][input][degree] = degree ? FIRST_WEIGHT : 0;
}

HOT u32 code_flag(FlagKind kind, u32 mixer, const u32 contexts[FLAG_CONTEXTS], u32 bit) {
  u32 *slots[FLAG_CONTEXTS], states[FLAG_CONTEXTS];
  i32 inputs[FLAG_CONTEXTS], *used[FLAG_CONTEXTS];
  i64 sum = 0;
  // This loop has no branch, so that the processor waits for all the counters at once.
#pragma unroll
  for (u32 index = 0; index < FLAG_CONTEXTS; index++) {
    u32 key = (contexts[index] ^ contexts[index] >> 15) * 0x2c1b3c6du + (kind * 8 + index) * 0x9e3779b1u,
        check = key & CHECK_MASK;
    u32 state = *(slots[index] = &counters[key >> (32 - COUNTER_BITS)]);
    u32 is_other = (u32)((i32) - ((state ^ check) & CHECK_MASK) >> 31);
    states[index] = state = (state & ~is_other) | ((UNSEEN | check) & is_other);
    inputs[index] = logits[state >> 20];
    used[index] = &weights[kind * FLAG_MIXERS + mixer][index][confidences[(u8)state]];
    sum += (i64)inputs[index] * *used[index];
  }
  u32 chance = to_chance(sum);
  bit = code_bit(chance, bit);
  i32 error = (i32)(bit << 16) - (i32)chance;
  if (is_negligible(error)) return bit;
#pragma unroll
  for (u32 index = 0; index < FLAG_CONTEXTS; index++) {
    *used[index] += weight_change(inputs[index], error);
    u32 state = states[index], seen = (u8)state, counted = seen ? state >> 14 : 1 << 17;
    counted += (u32)((((i32)(bit * 0x3ffff) - (i32)counted) * (rates[seen] >> 3)) >> 13);
    *slots[index] = counted << 14 | (state & CHECK_MASK) | MIN(seen + 1, 255);
  }
  return bit;
}

// The number's length in bits comes first, and then its bits below the highest, from the top.
HOT u64 code_number(u32 field, u32 context, u32 other_context, u64 number) {
  u32 wanted = IF_ENCODING(number >> 32 ? 32 + bit_length((u32)(number >> 32)) : bit_length((u32)number));
  u32 node = 1;
  (void)wanted, (void)number;
  for (u32 left = 6; left-- > 0;) {
    u32 key = hash(field, node);
    node = node << 1 | CODE_FLAG(NUMBER_BIT, MIN(field, 2), wanted >> left & 1, key, hash(key + 1, context),
                                 hash(key + 2, other_context), hash(hash(key, context), other_context));
  }
  u32 length = node - 64;
  u64 value = length > 0;
  for (u32 left = length - (u32)value; left-- > 0;) {
    u32 key = hash(hash(field, 64 + length), (u32)value);
    value = value << 1 | CODE_FLAG(NUMBER_BIT, 3 + MIN(field, 2), number >> left & 1, key, hash(key + 1, context),
                                   hash(key + 2, other_context),
                                   hash(hash(field, left), left < 4 ? (u32)value & 7 >> left : 16));
  }
  return value;
}

i64 code_signed(u32 field, u32 context, u32 other_context, i64 number) {
  i64 size = (i64)code_number(field, context, other_context, (u64)(number < 0 ? -number : number));
  if (size == 0) return 0;
  u32 key = hash(field, 128);
  return CODE_FLAG(NUMBER_BIT, 6, number < 0, key, hash(key, context), hash(key, other_context), hash(key, (u32)size))
             ? -size
             : size;
}
