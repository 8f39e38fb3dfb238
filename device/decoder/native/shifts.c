#include "shifts.h"
#include "mixing.h"
#include "old-bytes.h"

enum { MAX_CELLS = 1 << 19, LEARNT_BITS = 18 };

// The old file is cut into cells. Each has the number, from 1, of the longest stretch that holds its first byte.
static u32 cells[MAX_CELLS + 2], cell_bits;
static struct { u32 key, shift; } learnt[1 << LEARNT_BITS];
static const Program *program;
static u32 salt, last_shift;

void reset_shifts(void) {
  __builtin_memset(learnt, 0, sizeof learnt);
  salt = 0;
}

void open_program(const Program *opened, u32 first_stretch) {
  program = opened, salt += 3, last_shift = 0;
  u32 old_length = program->old.length, wanted = MIN(MAX(program->length / 8, 256), MAX_CELLS);
  for (cell_bits = 4; old_length >> cell_bits >= wanted;) cell_bits++;
  __builtin_memset(cells, 0, ((old_length >> cell_bits) + 2) * sizeof *cells);
  for (u32 index = first_stretch; index < layout.stretch_count; index++) {
    const Stretch *stretch = &layout.stretches[index];
    if (stretch->start >= program->start + program->length) break;
    // A stretch may begin before the file, in the tar's header.
    i64 start = (i64)(stretch->from - program->old_from), end = MIN(start + stretch->length, (i64)old_length);
    if (start >= end || end <= 0) continue;
    u32 first = start <= 0 ? 0 : ((u32)(start - 1) >> cell_bits) + 1, last = (u32)(end - 1) >> cell_bits;
    for (u32 cell = first; cell <= last; cell++)
      if (!cells[cell] || layout.stretches[cells[cell] - 1].length < stretch->length) cells[cell] = index + 1;
    spend_work(last + 1 - first);
  }
}

u32 to_address(const Executable *file, u32 offset) {
  for (u32 index = file->segment_count; index-- > 0;)
    if (offset >= file->segments[index].offset)
      return offset - file->segments[index].offset + file->segments[index].address;
  return offset;
}

INLINE u32 to_offset(const Executable *file, u32 address) {
  for (u32 index = file->segment_count; index-- > 0;)
    if (address >= file->segments[index].address)
      return address - file->segments[index].address + file->segments[index].offset;
  return address;
}

INLINE void recall(u32 source, u32 key, ShiftGuesses *guesses) {
  u32 slot = key >> (32 - LEARNT_BITS);
  guesses->shifts[source] = learnt[slot].shift;
  guesses->known |= (u32)(learnt[slot].key == (key | 1)) << source;
}

void guess_shift(u32 target, ShiftGuesses *guesses) {
  guesses->known = 1 << ANY_STRETCH, guesses->stretch_size = 0;
  guesses->shifts[ANY_STRETCH] = guesses->shifts[HOLDING_STRETCH] = last_shift;
  recall(SAME_TARGET, hash(salt, target), guesses);
  recall(SAME_256, hash(salt + 1, target >> 8), guesses);
  recall(SAME_8K, hash(salt + 2, target >> 13), guesses);
  u32 offset = to_offset(&program->old, target);
  if (offset >= program->old.length) return;
  // The stretch of the next cell may begin within this one.
  for (u32 step = 2; step-- > 0;) {
    u32 number = cells[(offset >> cell_bits) + step];
    if (!number) continue;
    const Stretch *stretch = &layout.stretches[number - 1];
    u32 within = offset - (u32)(stretch->from - program->old_from);
    u32 shift = to_address(&program->new, stretch->start + within - program->start + program->skipped) - target;
    guesses->shifts[ANY_STRETCH] = shift;
    if (within >= stretch->length || bit_length(stretch->length) < guesses->stretch_size) continue;
    guesses->shifts[HOLDING_STRETCH] = shift;
    guesses->known |= 1 << HOLDING_STRETCH;
    guesses->stretch_size = bit_length(stretch->length);
  }
}

INLINE void keep(u32 key, u32 shift) {
  learnt[key >> (32 - LEARNT_BITS)].key = key | 1;
  learnt[key >> (32 - LEARNT_BITS)].shift = shift;
}

void learn_shift(u32 target, u32 shift) {
  keep(hash(salt, target), shift);
  keep(hash(salt + 1, target >> 8), shift);
  keep(hash(salt + 2, target >> 13), shift);
  last_shift = shift;
}
