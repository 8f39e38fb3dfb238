// A fast model for new bytes that never repeat, such as measurements or weights. It only counts, for each place in a
// word.
#pragma once
#include "../host.h"

enum { MIN_NOISE_BYTES = 1024, MAX_NOISE_BYTES = 4096 };

void reset_noise(void);

// Codes whether the next bytes are noise. If so, it codes them too, and adds them to the history.
bool code_noise(u32 length);
