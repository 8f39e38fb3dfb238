// Reads old bytes as instructions and words that hold an address. It needs no disassembler: a false find only costs
// bits.
#pragma once
#include "layout.h"

// The ways in which a word holds an address.
typedef enum {
  WORD,
  A64_BRANCH,
  A64_IMM19,
  A64_IMM14,
  A64_ADR,
  A64_ADRP,
  // The low 12 bits of an address, for things of 1 to 16 bytes.
  A64_LOW_1,
  A64_LOW_2,
  A64_LOW_4,
  A64_LOW_8,
  A64_LOW_16,
  A32_BRANCH,
  A32_LITERAL,
  A32_MOVW,
  A32_MOVT,
  T32_BRANCH,
  T32_CONDITIONAL,
  T32_LITERAL,
  T32_MOVW,
  T32_MOVT,
  T16_LITERAL,
  FORMS
} Form;

// The word's field holds the distance from a base to the target. The base may move too.
typedef struct {
  Form form;
  u32 target, old_base, new_base;
} Reference;

// A place in both builds of a program.
typedef struct {
  u32 old, new;
} Addresses;

void reset_references(void);

// Reads the old code at an address. On ARM machines it must be shown every address, as it follows registers.
bool find_reference(const Program *program, const u8 *old, Addresses at, Reference *found);

// Finds a word among ARM code that an instruction adds to its own address.
bool find_pool_word(const u8 *old, Addresses at, Reference *found);

INLINE u32 form_size(Form form) { return form == T16_LITERAL ? 2 : 4; }

// Gives a word's field as a distance in bytes, with its sign.
u32 read_field(Form form, u32 word);
u32 write_field(Form form, u32 word, u32 distance);
u32 dropped_bits(Form form);

INLINE bool is_in_program(const Executable *file, u32 address) { return address - file->low < file->high - file->low; }
