#include "addresses.h"
#include "bytes.h"
#include "flags.h"
#include "shifts.h"

// An instruction that misses its guess by more than this is taken to have another target.
enum { NEAR_BYTES = 2048 };

// The latest outcomes, two bits each with the latest lowest.
static u32 instruction_outcomes, data_outcomes, last_residual;
static u32 last_targets[2];
static bool was_distance;

void reset_addresses(void) {
  instruction_outcomes = data_outcomes = last_residual = last_targets[0] = last_targets[1] = was_distance = 0;
}

// Codes an address from its highest byte down. Some functions are called from everywhere, and are soon learnt.
static u32 code_target(const Program *program, u32 group, u32 hint, u32 target) {
  u32 known = 0, size = (bit_length(program->new.high) + 7) >> 3, *last = &last_targets[group != 0];
  u32 before = (u32)history.recent, salt = program->start;
  for (u32 left = size; left-- > 0;) {
    u32 key = hash(hash(salt, left), known);
    u32 contexts[BYTE_CONTEXTS] = {hash(key, group), hash(key + 1, *last), hash(key + 2, hint), hash(key + 3, before)};
    known = known << 8 | code_byte(ADDRESS_BYTE, contexts, target >> 8 * left & 255);
  }
  return *last = known;
}

INLINE u32 mask_to_size(u32 word, u32 size) { return size == 2 ? word & 0xffff : word; }

// Lists the words that the guesses lead to. Gives a bit for each source that has one.
INLINE u32 list_offers(const Reference *reference, u32 old_word, ShiftGuesses *guesses, u32 *offers) {
  guess_shift(reference->target, guesses);
  for (u32 source = 0; source < SHIFT_SOURCES; source++) {
    u32 shift = guesses->shifts[source];
    offers[source] = source && shift == guesses->shifts[source - 1]
                         ? offers[source - 1]
                         : write_field(reference->form, old_word, reference->target + shift - reference->new_base);
  }
  return guesses->known;
}

INLINE u32 find_supporters(const u32 *offers, u32 count, u32 word) {
  u32 supporters = 0;
  for (u32 source = 0; source < count; source++) supporters |= (u32)(offers[source] == word) << source;
  return supporters;
}

INLINE bool is_half(Form form) {
  return (form >= A64_ADRP && form <= A64_LOW_16) || form == A32_MOVW || form == A32_MOVT || form == T32_MOVW ||
         form == T32_MOVT;
}

u32 code_instruction(const Program *program, const Reference *reference, const u8 *old) {
  Form form = reference->form;
  u32 size = form_size(form), old_word = mask_to_size(load32(old), size), offers[SHIFT_SOURCES + 1];
  u32 actual = IF_ENCODING(mask_to_size(load32(upcoming()), size));
  ShiftGuesses guesses;
  (void)actual;
  // The last offer is that the word stays as it is.
  u32 known = list_offers(reference, old_word, &guesses, offers) | 1 << SHIFT_SOURCES,
      first = (u32)__builtin_ctz(known);
  offers[SHIFT_SOURCES] = old_word;
  u32 opcode = form == WORD ? old[-1] | old[-2] << 8 : write_field(form, old_word, 0) >> 22;
  u32 reach = bit_length((i32)(reference->target - reference->old_base) < 0 ? reference->old_base - reference->target
                                                                            : reference->target - reference->old_base);
  u32 is_synced = (u8)history.recent == old[-1] ? 1 + ((u8)(history.recent >> 8) == old[-2]) : 0;
  for (u32 untried = known, tries = 0; untried; tries++) {
    u32 source = (u32)__builtin_ctz(untried), word = offers[source];
    u32 supporters = find_supporters(offers, SHIFT_SOURCES + 1, word) & known, support = supporters << 6 | known;
    untried &= ~supporters;
    if (!CODE_FLAG(INSTRUCTION_GUESS, MIN(tries, 1) * 4 + MIN(source, 3), word == actual,
                   hash(support, form * 64 + (instruction_outcomes & 3) * 4 + is_synced),
                   hash(supporters * 4 + is_synced, opcode), hash(support, guesses.stretch_size * 64 + reach),
                   hash(supporters, instruction_outcomes & 0xfff)))
      continue;
    if (source < SHIFT_SOURCES) learn_shift(reference->target, guesses.shifts[source]);
    else if (!is_half(form)) learn_shift(reference->target, reference->new_base - reference->old_base);
    instruction_outcomes = instruction_outcomes << 2 | (tries > 0);
    add_word_to_history(word, size);
    return size;
  }

  u32 offer = offers[first], target = reference->target + guesses.shifts[first];
  i32 residual = IF_ENCODING((i32)(read_field(form, actual) - read_field(form, offer)));
  u32 actual_target = target + (u32)residual;
  bool is_same_kind = IF_ENCODING(write_field(form, old_word, read_field(form, actual)) == actual);
  bool is_far =
      IF_ENCODING(is_same_kind && !is_half(form) && reach > 12 && is_in_program(&program->new, actual_target) &&
                  (residual > NEAR_BYTES || residual < -NEAR_BYTES));
  bool is_near = IF_ENCODING(is_same_kind && !is_far && (is_half(form) || (residual <= 65536 && residual >= -65536)));
  (void)is_near, (void)is_far, (void)is_same_kind;
  u32 situation = hash(known * 4 + is_synced, form);
#define CODE_MISS(way, bit)                                                                                            \
  CODE_FLAG(INSTRUCTION_MISS, way, bit, hash(situation, way), hash(opcode * 4 + is_synced, way),                       \
            hash(instruction_outcomes & 255, way), hash(reach * 64 + guesses.stretch_size, way))
  if (CODE_MISS(0, is_near)) {
    u32 dropped = dropped_bits(form);
    last_residual =
        (u32)code_signed(RESIDUAL_FIELD, hash(form * 8 + first, reach >> 1), last_residual, residual >> dropped);
    offer = write_field(form, old_word, read_field(form, offer) + (last_residual << dropped));
    target += last_residual << dropped;
  } else if (CODE_MISS(1, is_far)) {
    target = code_target(program, form == WORD && old[-1] != 0xe8, target, actual_target);
    offer = write_field(form, old_word, target - reference->new_base);
  } else {
    instruction_outcomes = instruction_outcomes << 2 | 3;
    return 0;
  }
  instruction_outcomes = instruction_outcomes << 2 | 2;
  learn_shift(reference->target, target - reference->target);
  add_word_to_history(offer, size);
  return size;
}

// Small numbers are everywhere, and are seldom addresses.
INLINE bool read_data_word(const Program *program, u32 word, Addresses at, bool is_distance, Reference *found) {
  *found = is_distance ? (Reference){WORD, at.old + word, at.old, at.new} : (Reference){WORD, word, 0, 0};
  return word + 256 > 512 && is_in_program(&program->old, found->target);
}

u32 code_data_word(const Program *program, const u8 *old, Addresses at, bool may_be_distance, u32 context) {
  u32 old_word = load32(old), actual = IF_ENCODING(load32(upcoming())), refused = old_word, outcome = 0;
  (void)actual;
  for (u32 turn = 0; turn <= may_be_distance; turn++) {
    bool is_distance = may_be_distance && turn != was_distance;
    Reference reference;
    ShiftGuesses guesses;
    u32 offers[SHIFT_SOURCES];
    if (!read_data_word(program, old_word, at, is_distance, &reference)) continue;
    u32 known = list_offers(&reference, old_word, &guesses, offers), source = (u32)__builtin_ctz(known),
        word = offers[source];
    if (word == old_word || word == refused) continue;
    u32 support = ((find_supporters(offers, SHIFT_SOURCES, word) & known) << 5 | known) * 4 + turn * 2 + is_distance;
    u32 way = turn * 2 + is_distance;
    if (CODE_FLAG(DATA_GUESS, may_be_distance ? way : 4, word == actual,
                  hash(support, guesses.stretch_size * 4 + (data_outcomes & 3)), hash(way, context),
                  hash(way + 4 * (at.old & 7),
                       may_be_distance ? (load32(old + 4) == 0) + 2 * (load32(old - 4) == 0) + 4 * bit_length(old_word)
                                       : old[-1] | old[-2] << 8),
                  hash(way, hash(reference.target >> 12, word - old_word)))) {
      learn_shift(reference.target, guesses.shifts[source]);
      data_outcomes = data_outcomes << 2 | (1u + is_distance);
      was_distance = is_distance;
      add_word_to_history(word, 4);
      return 4;
    }
    refused = word, outcome = 3;
  }
  if (outcome) data_outcomes = data_outcomes << 2 | outcome;
  return 0;
}

void learn_data_word(const Program *program, u32 old_word, u32 new_word, Addresses at) {
  Reference reference;
  if (read_data_word(program, old_word, at, was_distance, &reference) && (data_outcomes & 0xff) != 0xff)
    learn_shift(reference.target, reference.new_base + new_word - reference.target);
}

HOT u32 code_new_reference(const Program *program, u32 address) {
  u32 last = (u8)history.recent, before = (u8)(history.recent >> 8), call = 0, base = address + 4;
  Form form = WORD;
  if (program->machine == X86_64) {
    if (last != 0xe8 && ((last & 0xc7) != 5 || before < 0x10)) return 0;
  } else if (program->machine == THUMB) {
    if (address & 1) return 0;
    form = T32_BRANCH, call = 0xd000f000;
  } else {
    if (address & 3 || program->machine == NO_MACHINE) return 0;
    if (program->machine == ARM64) form = A64_BRANCH, call = 0x94000000, base = address;
    else form = A32_BRANCH, call = 0xeb000000, base = address + 8;
  }
  u32 actual = IF_ENCODING(load32(upcoming())), target = base + read_field(form, actual);
  if (!CODE_FLAG(NEW_REFERENCE, 0,
                 write_field(form, call, target - base) == actual && is_in_program(&program->new, target), last,
                 last | before << 8, (u32)history.recent, (u32)history.recent & 0xffffff))
    return 0;
  target = code_target(program, form == WORD && last != 0xe8, (u32)(history.recent >> 32), target);
  add_word_to_history(write_field(form, call, target - base), 4);
  return 4;
}
