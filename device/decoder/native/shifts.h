// Guesses how far an address has moved between two builds of a program.
#pragma once
#include "layout.h"

// Where a guess comes from, the best first.
enum { SAME_TARGET, HOLDING_STRETCH, SAME_256, SAME_8K, ANY_STRETCH, SHIFT_SOURCES };

typedef struct {
  u32 shifts[SHIFT_SOURCES];
  // A bit for each source that has a guess. The last always has.
  u32 known;
  // The length in bits of the stretch that holds the address.
  u32 stretch_size;
} ShiftGuesses;

void reset_shifts(void);

// Starts on a program of `layout`. None of the stretches before `first_stretch` reaches into it.
void open_program(const Program *program, u32 first_stretch);

u32 to_address(const Executable *file, u32 offset);
void guess_shift(u32 target, ShiftGuesses *guesses);
void learn_shift(u32 target, u32 shift);
