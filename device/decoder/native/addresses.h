// The model of words that hold an address. Each function that codes a word adds it to the history and gives its size,
// or gives 0 if the word is to be coded in another way.
#pragma once
#include "references.h"

void reset_addresses(void);

// Codes an instruction whose old form is `reference`.
u32 code_instruction(const Program *program, const Reference *reference, const u8 *old);

// Codes a word that may be a pointer or, outside x86 code, a distance from its own place.
u32 code_data_word(const Program *program, const u8 *old, Addresses at, bool may_be_distance, u32 context);

// Takes note of a word that `code_data_word` failed to guess.
void learn_data_word(const Program *program, u32 old_word, u32 new_word, Addresses at);

// Codes a call, or another use of an address, in new code.
u32 code_new_reference(const Program *program, u32 address);
