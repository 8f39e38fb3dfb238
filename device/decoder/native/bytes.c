#include "bytes.h"

enum { BUCKET_BITS = 17, PLACE_BITS = 18, CONFIDENCES = 4, MAX_REPEAT = 31 };

// A bucket serves one context for half a byte. Its first entry tells the context from others. Each of the rest is a
// counter, with a chance in its upper 12 bits and a count in the lower four.
static u16 buckets[1 << BUCKET_BITS][16] __attribute__((aligned(64)));
// Where each five bytes were last followed by a coded byte. What followed then is a guess for now.
static u32 places[1 << PLACE_BITS];

typedef struct {
  i32 contexts[BYTE_CONTEXTS][CONFIDENCES], repeat;
} Weights;

static Weights weights[BYTE_KINDS][4][8];
// How often the guess was right, by kind, by the length of the repeat and by the bit's place.
static u16 repeat_chances[BYTE_KINDS][MAX_REPEAT + 1][8];
// The repeat that is being followed: how far back it is, and the length of the history when it last held.
static u32 repeat_distance, repeat_length, repeat_checked;

static const u8 CONFIDENCE[16] = {0, 1, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3};
static const u8 SLOWNESS[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 13, 16, 20, 25, 30};

void reset_bytes(void) {
  __builtin_memset(buckets, 0, sizeof buckets);
  __builtin_memset(places, 0, sizeof places);
  Weights first = {.repeat = FIRST_WEIGHT};
  for (u32 input = 0; input < BYTE_CONTEXTS; input++)
    for (u32 degree = 1; degree < CONFIDENCES; degree++) first.contexts[input][degree] = FIRST_WEIGHT;
  for (u32 kind = 0; kind < BYTE_KINDS; kind++)
    for (u32 bit = 0; bit < 8; bit++) {
      for (u32 degree = 0; degree < 4; degree++) weights[kind][degree][bit] = first;
      for (u32 length = 0; length <= MAX_REPEAT; length++) repeat_chances[kind][length][bit] = 49152;
    }
  repeat_distance = repeat_length = repeat_checked = 0;
}

INLINE u32 *find_place(void) {
  return &places[hash((u32)history.recent, (u32)(history.recent >> 32) & 0xff) >> (32 - PLACE_BITS)];
}

static u32 measure_repeat(u32 distance) {
  u32 length = 0, limit = MIN(history.length - distance, MAX_REPEAT);
  while (length < limit && byte_at(history.length - 1 - length) == byte_at(history.length - 1 - length - distance))
    length++;
  return length;
}

// Gives the guess for the next byte, plus 256, or 0.
INLINE u32 guess_byte(void) {
  u32 now = history.length, *place = find_place(), distance = now - *place;
  if (repeat_distance && now == repeat_checked + 1)
    repeat_length = byte_at(now - 1 - repeat_distance) == (u8)history.recent ? MIN(repeat_length + 1, MAX_REPEAT) : 0;
  else if (repeat_distance) repeat_length = measure_repeat(repeat_distance);
  repeat_checked = now;
  if (repeat_length < 16 && *place && distance && distance != repeat_distance && distance < HISTORY_BYTES - 64) {
    u32 length = measure_repeat(distance);
    if (length > repeat_length && length >= 4) repeat_length = length, repeat_distance = distance;
  }
  *place = now;
  return repeat_distance ? 256 | byte_at(now - repeat_distance) : 0;
}

// Of the two buckets that a context may have, it takes the one that has been used less.
INLINE u16 *find_bucket(u32 key, u32 first_check) {
  u16 check = (u16)(key | 1), *bucket = buckets[key >> (32 - BUCKET_BITS)],
      *other = buckets[key >> (32 - BUCKET_BITS) ^ 1];
  if (first_check == check) return bucket;
  if (other[0] == check) return other;
  if ((other[1] & 15) < (bucket[1] & 15)) bucket = other;
  for (u32 index = 0; index < 16; index++) bucket[index] = 0x8000;
  bucket[0] = check;
  return bucket;
}

HOT u32 code_byte(ByteKind kind, const u32 contexts[BYTE_CONTEXTS], u32 byte) {
  u32 guess = kind == ADDRESS_BYTE ? 0 : guess_byte(), known = 1;
  for (u32 done = 0; done < 8;) {
    u16 *found[BYTE_CONTEXTS];
    u32 keys[BYTE_CONTEXTS], checks[BYTE_CONTEXTS];
    // All are read before any is looked at, so that the processor waits for them at once.
#pragma unroll
    for (u32 index = 0; index < BYTE_CONTEXTS; index++) {
      keys[index] = hash(known, contexts[index]);
      checks[index] = *(volatile u16 *)buckets[keys[index] >> (32 - BUCKET_BITS)];
    }
#pragma unroll
    for (u32 index = 0; index < BYTE_CONTEXTS; index++) found[index] = find_bucket(keys[index], checks[index]);
    for (u32 node = 1; node < 16; done++) {
      bool has_guess = guess >> (8 - done) == known;
      u32 guessed = guess >> (7 - done) & 1;
      u16 *repeat_chance = &repeat_chances[kind][repeat_length][done];
      Weights *mixer = &weights[kind][!has_guess ? 0 : repeat_length < 4 ? 1 : repeat_length < 16 ? 2 : 3][done];
      i32 inputs[BYTE_CONTEXTS], *used[BYTE_CONTEXTS];
      i32 repeat_input = !has_guess ? 0 : guessed ? logits[*repeat_chance >> 4] : -logits[*repeat_chance >> 4];
      i64 sum = (i64)repeat_input * mixer->repeat;
#pragma unroll
      for (u32 index = 0; index < BYTE_CONTEXTS; index++) {
        u32 state = found[index][node];
        inputs[index] = logits[state >> 4];
        used[index] = &mixer->contexts[index][CONFIDENCE[state & 15]];
        sum += (i64)inputs[index] * *used[index];
      }
      u32 chance = to_chance(sum), bit = code_bit(chance, IF_ENCODING(byte >> (7 - done) & 1));
      i32 error = (i32)(bit << 16) - (i32)chance;
      if (!is_negligible(error)) {
        mixer->repeat += weight_change(repeat_input, error);
#pragma unroll
        for (u32 index = 0; index < BYTE_CONTEXTS; index++) {
          *used[index] += weight_change(inputs[index], error);
          i32 state = found[index][node], seen = state & 15, counted = state >> 4;
          counted += (((i32)bit * 4095 - counted) * rates[SLOWNESS[seen]] + 32768) >> 16;
          found[index][node] = (u16)(counted << 4 | MIN(seen + 1, 15));
        }
        if (has_guess) *repeat_chance = (u16)(*repeat_chance + (((bit == guessed ? 65535 : 0) - *repeat_chance) >> 6));
      }
      node = node << 1 | bit;
      known = known << 1 | bit;
    }
  }
  (void)byte;
  return known & 255;
}
