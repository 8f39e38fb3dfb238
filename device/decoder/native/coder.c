#include "coder.h"

RangeCoder coder;

#ifdef ENCODER

void begin_coding(u64 start, u64 end) {
  (void)start, (void)end;
  coder = (RangeCoder){0, ~0u, 0};
}

void end_coding(void) {
  for (i32 shift = 24; shift >= 0; shift -= 8) write_coded_byte(coder.low >> shift & 255);
}

#else

static u8 buffer[16 * KIB];
static u32 at, filled;
static u64 next, last;

u32 read_coded_byte(void) {
  if (at == filled) {
    if (next == last) fail("it is cut short");
    filled = (u32)MIN(last - next, sizeof buffer);
    at = 0;
    read_patch(next, buffer, filled);
    next += filled;
  }
  return buffer[at++];
}

u64 coded_position(void) { return next - (filled - at); }

void begin_coding(u64 start, u64 end) {
  next = start, last = end, at = filled = 0;
  coder = (RangeCoder){0, ~0u, 0};
  for (u32 count = 0; count < 4; count++) coder.code = coder.code << 8 | read_coded_byte();
}

// Damage almost always leaves the coder in another state than the one that the encoder wrote out.
void end_coding(void) {
  if (coded_position() != last || coder.code != coder.low) fail("it is damaged");
}

#endif
