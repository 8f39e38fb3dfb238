// What all models share: the logistic function, the mixing of opinions, and the hashing of contexts.
#pragma once
#include "coder.h"

// A logit is ln(p / (1 - p)) in 256ths.
enum { MAX_LOGIT = 3071 };

extern u16 chances[2 * MAX_LOGIT + 1];
// The logit of a chance in 4,096ths.
extern i16 logits[4096];
// The share of its error by which a counter moves, in 65,536ths, by the number of bits that it has seen.
extern u16 rates[256];

void prepare_mixing(void);

INLINE u32 hash(u32 a, u32 b) {
  u32 mixed = (a ^ (a >> 15)) * 0x2c1b3c6du + b;
  return (mixed ^ (mixed >> 13)) * 0x9e3779b1u;
}

INLINE u32 bit_length(u32 value) { return value ? 32 - (u32)__builtin_clz(value) : 0; }

// `sum` adds up logits, each times its weight in 65,536ths.
INLINE u32 to_chance(i64 sum) {
  i32 logit = (i32)(sum >> 16);
  return chances[MAX_LOGIT + MAX(MIN(logit, MAX_LOGIT), -MAX_LOGIT)];
}

enum { FIRST_WEIGHT = 22000 };

// What is predicted this well teaches nothing, and learning it would only push other contexts out.
INLINE bool is_negligible(i32 error) { return error > -64 && error < 64; }

INLINE i32 weight_change(i32 logit, i32 error) { return (logit * error + (1 << 13)) >> 14; }
