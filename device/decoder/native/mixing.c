#include "mixing.h"

u16 chances[2 * MAX_LOGIT + 1];
i16 logits[4096];
u16 rates[256];

// The chance at each logit that is a multiple of 128. Straight lines join them.
static const u16 KNOTS[25] = {32768, 40793, 47911, 53581, 57724, 60565, 62428, 63615, 64357, 64816, 65097, 65269, 65374,
                              65438, 65476, 65500, 65514, 65523, 65528, 65531, 65533, 65534, 65535, 65535, 65535};

void prepare_mixing(void) {
  if (rates[0]) return;
  for (u32 logit = 0; logit <= MAX_LOGIT; logit++) {
    u32 share = logit & 127, chance = (KNOTS[logit >> 7] * (128 - share) + KNOTS[(logit >> 7) + 1] * share) >> 7;
    chances[MAX_LOGIT + logit] = (u16)chance;
    chances[MAX_LOGIT - logit] = (u16)(65536 - chance);
  }
  for (i32 index = 0, logit = -MAX_LOGIT; index < 4096; index++) {
    while (chances[MAX_LOGIT + logit] < index * 16 + 8) logit++;
    logits[index] = (i16)logit;
  }
  // This is 65,536 / (count + 1.5). Not every processor can divide.
  for (u32 count = 0, rate = 65535; count < 256; count++) {
    while (rate * (2 * count + 3) > 131072) rate--;
    rates[count] = (u16)rate;
  }
}
