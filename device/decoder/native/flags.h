// The model of single decisions, and of the numbers that are made of them.
#pragma once
#include "mixing.h"

// What a flag decides. Each kind has eight mixers, and counters that no other kind shares.
typedef enum {
  EQUAL_BLOCK,
  DIFFERS,
  DIFFERENCE_GUESS,
  WORD_DIFFERENCE,
  INSTRUCTION_GUESS,
  INSTRUCTION_MISS,
  DATA_GUESS,
  CHECKSUM_GUESS,
  NEW_REFERENCE,
  NOISE,
  NUMBER_BIT,
  FLAG_KINDS
} FlagKind;

enum { FLAG_MIXERS = 8, FLAG_CONTEXTS = 4 };

void reset_flags(void);

u32 code_flag(FlagKind kind, u32 mixer, const u32 contexts[FLAG_CONTEXTS], u32 bit);

#define CODE_FLAG(kind, mixer, bit, ...)                                                                               \
  code_flag(kind, mixer, (const u32[FLAG_CONTEXTS]){__VA_ARGS__}, IF_ENCODING(bit))

// Codes a number below 2 to the power of 63. Numbers of one `field` are alike, and the contexts tell them apart
// further.
u64 code_number(u32 field, u32 context, u32 other_context, u64 number);
i64 code_signed(u32 field, u32 context, u32 other_context, i64 number);

enum { RESIDUAL_FIELD, DIFFERENCE_FIELD, FIRST_LAYOUT_FIELD };
