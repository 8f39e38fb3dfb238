// The binary range coder. Every function named `code_…` reads a value from the patch and gives it. Built with ENCODER,
// the same function writes the value that it is passed, so that the two sides cannot come to differ.
#pragma once
#include "../host.h"

#ifdef ENCODER
#define IF_ENCODING(value) (value)
void write_coded_byte(u32 byte);
#else
#define IF_ENCODING(value) 0
u32 read_coded_byte(void);
#endif

typedef struct {
  u32 low, high, code;
} RangeCoder;

extern RangeCoder coder;

// The decoder reads the bytes of the patch from `start` to `end`.
void begin_coding(u64 start, u64 end);
void end_coding(void);

// How far the decoder has read the patch.
u64 coded_position(void);

// `chance` is that of a 1, in 65,536ths.
INLINE u32 code_bit(u32 chance, u32 bit) {
  u32 middle = coder.low + (u32)((u64)(coder.high - coder.low) * chance >> 16);
#ifndef ENCODER
  bit = coder.code <= middle;
#endif
  coder.high = bit ? middle : coder.high;
  coder.low = bit ? coder.low : middle + 1;
  while ((coder.low ^ coder.high) >> 24 == 0) {
#ifdef ENCODER
    write_coded_byte(coder.low >> 24);
#else
    coder.code = coder.code << 8 | read_coded_byte();
#endif
    coder.low <<= 8;
    coder.high = coder.high << 8 | 255;
  }
  return bit;
}
