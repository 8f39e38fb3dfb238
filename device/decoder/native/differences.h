// The model of a stretch: how its bytes differ from the old ones.
#pragma once
#include "references.h"

// What is known of a block. `program` is 0 unless both the old and the new bytes lie in one.
typedef struct {
  const u8 *old;
  // The bytes of the block, and those to the end of the stretch. A word may run over the end of the block.
  u32 length, left;
  const Program *program;
  Addresses addresses;
  bool is_code;
  // What else says whether the block is equal.
  u32 context;
} Block;

void reset_differences(void);
void begin_stretch(void);

// Codes a block, and adds it to the history.
void code_block(const Block *block);
