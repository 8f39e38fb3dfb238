// All that a stretch can come from, as one range of offsets: the source, the patch's stored bytes, the expansions of
// the part's source streams, and the part itself.
#pragma once
#include "layout.h"

// The model looks this far before and after the byte at hand.
enum { MARGIN = 160 };
// The least distance back to the part's own bytes. All that the model looks at for a block is then known.
enum { MIN_OWN_DISTANCE = 512 };

typedef struct {
  u64 source_size, stored_start, stored_size;
} Origins;

// Expands the source streams of `layout`, and checks that each stretch lies in one origin.
void open_old_bytes(Origins origins);

typedef enum { IN_SOURCE, IN_STORED, IN_EXPANSIONS, IN_PART } Origin;

Origin find_origin(u64 offset);

// Gives the bytes at an offset, with their margins. Beyond their origin they are zero. `wanted` says how many will be
// needed in all, and at least 256 of those can be read.
const u8 *read_old_bytes(u64 offset, u32 wanted);

// Counts work against what the target's size allows, so that no patch can take unbounded time.
void allow_work(u64 amount);
void spend_work(u64 amount);
u64 work_left(void);
