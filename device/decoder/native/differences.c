#include "differences.h"
#include "addresses.h"
#include "bytes.h"
#include "flags.h"

// The first four letters of "ustar", which a tar header has at its offset 257.
#define USTAR 0x61747375u

// A byte's lane is its place in eight. That means nothing in x86 code, which has a lane of its own.
enum { X86_LANE = 8 };
enum { SEEN_BITS = 16, RISK_BITS = 15, RECENT_DIFFERENCES = 3, GUESSES = RECENT_DIFFERENCES + 2 };

static struct {
  // Whether each of the latest blocks was equal, and how each of the latest differences was coded.
  u32 blocks, outcomes;
  // Where the last difference that no address explains began, and the distances between those before it.
  u32 changed_at, gaps[2];
  // A bit for each of the latest bytes that differed so.
  u32 pattern;
  u32 differences[RECENT_DIFFERENCES];
} state;

// The last difference of each old word, and of each group of 256 of them.
static struct { u32 key, difference; } seen[1 << SEEN_BITS];

#ifdef ENCODER
// The differences that have been seen lately.
static u32 sent[1 << 12];
#endif
// How often a difference has begun in each small context, and the chance of one where that is rare.
static u16 risks[1 << RISK_BITS];
static u32 quiet_chances[2][11][11];

void reset_differences(void) {
  __builtin_memset(risks, 0, sizeof risks);
#ifdef ENCODER
  __builtin_memset(sent, 0, sizeof sent);
#endif
  for (u32 index = 0; index < 2 * 11 * 11; index++) ((u32 *)quiet_chances)[index] = 1 << 23;
  __builtin_memset(&state, 0, sizeof state);
  __builtin_memset(seen, 0, sizeof seen);
}

void begin_stretch(void) { state.pattern = 0; }

INLINE u32 recall(u32 key) {
  return seen[key >> (32 - SEEN_BITS)].key == key ? seen[key >> (32 - SEEN_BITS)].difference : 0;
}

INLINE void keep(u32 key, u32 difference) {
  seen[key >> (32 - SEEN_BITS)].key = key;
  seen[key >> (32 - SEEN_BITS)].difference = difference;
}

static void learn_difference(u32 old_word, u32 difference) {
  keep(hash(1, old_word), difference);
  keep(hash(2, old_word >> 8), difference);
  u32 at = 0;
  while (at < RECENT_DIFFERENCES - 1 && state.differences[at] != difference) at++;
  for (; at > 0; at--) state.differences[at] = state.differences[at - 1];
  state.differences[0] = difference;
}

#ifdef ENCODER
// A number that grew or shrank is best sent as its difference, and other bytes as they are.
static bool is_worth_difference(const Block *block, const u8 *old, u32 lane) {
  u32 old_word = load32(old), new_word = load32(upcoming()), difference = new_word - old_word;
  u32 size = (i32)difference < 0 ? -difference : difference, *last = &sent[difference * 0x9e3779b1u >> 20];
  bool is_repeated = *last == difference, is_small_number = old[3] == 0 || old[3] == 255;
  *last = difference;
  if (block->is_code) return size < 65536 && is_small_number;
  if (size >= 256 && is_repeated) return true;
  if (block->program && !(lane & 3) && is_in_program(&block->program->old, old_word) && size < 1 << 20) return true;
  return size < 1 << 16 && (old[3] < 16 || old[3] > 0xf0 || old[1] == 0);
}
#endif

// Codes a word whose first byte differs, if it is the old one plus a likely or a small number.
static u32 code_changed_word(const Block *block, const u8 *old, u32 place, u32 lane) {
  u32 old_word = load32(old), before = old[-1] | old[-2] << 8, gap = MIN(history.length - state.changed_at, 255);
  u32 actual = IF_ENCODING(load32(upcoming()) - old_word), difference = 0, outcome = 0, untried = 0;
  u32 guesses[GUESSES] = {recall(hash(1, old_word)), state.differences[0], recall(hash(2, old_word >> 8)),
                          state.differences[1], state.differences[2]};
  for (u32 index = 0; index < GUESSES; index++) untried |= (u32)((u8)guesses[index] != 0) << index;
  u32 known = untried, is_run = state.pattern & 1;
  if (is_run) untried &= 1;
  while (untried && !difference) {
    u32 index = (u32)__builtin_ctz(untried), guess = guesses[index], supporters = 0;
    for (u32 other = 0; other < GUESSES; other++) supporters |= (u32)(guesses[other] == guess) << other;
    untried &= ~supporters;
    if (CODE_FLAG(DIFFERENCE_GUESS, index, guess == actual, hash(supporters << 5 | known, lane * 2 + is_run),
                  hash(guess, before), hash(index, hash(gap, state.gaps[0]) + (state.outcomes >> 3 & 7)),
                  hash(hash(guess, state.differences[0]), supporters)))
      difference = guess, outcome = index + 1;
  }
  if (!difference && !is_run &&
      CODE_FLAG(WORD_DIFFERENCE, block->is_code, is_worth_difference(block, old, lane),
                hash(lane, state.outcomes & 0x1ff), before, old_word >> 8, hash(old[3], old[-1]))) {
    difference = (u32)code_signed(DIFFERENCE_FIELD, block->is_code ? old[-1] : 256 + bit_length(old_word) + 64 * lane,
                                  state.differences[0], (i32)actual);
    outcome = 6;
    if (block->program && !block->is_code && !(lane & 3))
      learn_data_word(block->program, old_word, old_word + difference,
                      (Addresses){block->addresses.old + place, block->addresses.new + place});
  }
  state.outcomes = state.outcomes << 3 | outcome;
  if (!outcome) return 0;
  learn_difference(old_word, difference);
  add_word_to_history(old_word + difference, 4);
  return 4;
}

static void code_changed_byte(const Block *block, const u8 *old, u32 lane) {
  u32 recent = (u32)history.recent, last = (u8)recent, kind = block->is_code;
  u32 contexts[BYTE_CONTEXTS] = {
      hash(20 + kind, old[0] | (state.pattern & 1) << 8 | (lane & 3) << 9),
      hash(21, old[0] | last << 8 | old[-1] << 16),
      hash(2, recent & 0xffff),
      hash(1, last),
  };
  add_byte_to_history(code_byte(CHANGED_BYTE + kind, contexts, IF_ENCODING(*upcoming())));
}

INLINE bool is_tar_checksum(const u8 *old) { return old[5] == ' ' && old[4] == 0 && load32(old + 107) == USTAR; }

// The last four octal digits of a tar header's checksum follow from how the fields before it changed.
static u32 code_tar_checksum(const u8 *old) {
  u32 sum = 0, word = 0;
  if (history.length < 150) return 0;
  for (u32 index = 0; index < 4; index++) sum = sum << 3 | (old[index] & 7);
  for (u32 back = 3; back <= 150; back++) sum += byte_at(history.length - back) - *(old - back);
  for (u32 index = 0; index < 4; index++, sum >>= 3) word = word << 8 | '0' | (sum & 7);
  if (!CODE_FLAG(CHECKSUM_GUESS, 0, word == load32(upcoming()), 0, 0, word == load32(old), state.blocks & 15)) return 0;
  add_word_to_history(word, 4);
  return 4;
}

INLINE u32 code_address(const Block *block, const u8 *old, u32 place) {
  Addresses at = {block->addresses.old + place, block->addresses.new + place};
  const Program *program = block->program;
  Reference reference;
  if (block->is_code && find_reference(program, old, at, &reference)) return code_instruction(program, &reference, old);
  bool is_x86_code = block->is_code && program->machine == X86_64;
  // Only a program that is loaded at a fixed address has whole addresses in its x86 code.
  if (is_x86_code ? !program->old.low || !is_in_program(&program->old, load32(old)) : at.old & 3) return 0;
  return code_data_word(program, old, at, !is_x86_code,
                        hash(MIN(history.length - state.changed_at, 64), state.pattern & 0xff));
}

// Most bytes lie where differences are rare, and are coded with one counter in place of the whole model.
INLINE bool code_differs(const u8 *old, u32 is_code, u32 lane, u32 gap) {
  u32 before = load32(old - 4), word = load32(old), is_run = state.pattern & 1, bit = IF_ENCODING(*upcoming() != *old);
  u32 distance = bit_length(gap);
  u32 near = lane == X86_LANE ? before >> 16
             : is_code        ? load32(old - (lane & 3)) >> 22 << 2 | (lane & 3)
                              : before >> 24 | *old << 8 | (lane & 3) << 16;
  u16 *risk = &risks[(near + (is_code << 20)) * 0x9e3779b1u >> (32 - RISK_BITS)];
  u32 rarity = bit_length(*risk);
  if (gap >= 8 && rarity <= MIN(distance, 7) + 3 && gap != state.gaps[0] && gap != state.gaps[1]) {
    u32 *quiet = &quiet_chances[is_code][rarity][distance], chance = MAX(*quiet >> 16, 1);
    bit = code_bit(chance, bit);
    *quiet = bit ? *quiet + (~*quiet >> 11) : *quiet - (*quiet >> 11);
  } else {
    bit = CODE_FLAG(DIFFERS,
                    is_code * 4 + (is_run     ? 0
                                   : gap < 8  ? 1
                                   : gap < 64 ? 2
                                              : 3),
                    bit, hash(state.pattern & 0xffff, lane * 16 + distance),
                    before >> 16 | (word & 255) << 16 | (is_run + 2 * is_code) << 24,
                    gap | state.gaps[0] << 10 | state.gaps[1] << 20,
                    hash(word & 0xffffff, MIN(distance, 9) * 256 + (before >> 24)));
  }
  if (!is_run) *risk = (u16)(bit ? *risk + ((65535 - *risk) >> 6) : *risk - ((*risk + 63) >> 6));
  return bit;
}

static void code_differences(const Block *block) {
  for (u32 place = 0, size; place < block->length; place += size) {
    const u8 *old = block->old + place;
    bool has_word = block->left - place >= 4;
    size = !has_word              ? 0
           : is_tar_checksum(old) ? code_tar_checksum(old)
           : block->program       ? code_address(block, old, place)
                                  : 0;
    if (size) {
      state.pattern <<= size;
      continue;
    }
    u32 gap = history.length - state.changed_at, near_gap = MIN(gap, 1023), is_run = state.pattern & 1;
    u32 lane = (block->program ? block->addresses.old + place : history.length) & 7;
    if (block->is_code && block->program->machine == X86_64) lane = X86_LANE;
    if (!code_differs(old, block->is_code, lane, near_gap)) {
      add_byte_to_history(*old);
      state.pattern <<= 1;
      size = 1;
      continue;
    }
    u32 start = history.length;
    size = has_word ? code_changed_word(block, old, place, lane) : 0;
    if (!size) code_changed_byte(block, old, lane);
    state.pattern = size ? state.pattern << 4 | 8 : state.pattern << 1 | 1;
    size = MAX(size, 1);
    if (!is_run) state.gaps[1] = state.gaps[0], state.gaps[0] = near_gap;
    state.changed_at = start;
  }
}

#ifdef ENCODER
static bool is_equal_block(const Block *block) { return are_equal(block->old, upcoming(), block->length); }
#endif

HOT void code_block(const Block *block) {
  const u8 *old = block->old;
  u32 is_tar_header = block->length == 256 && block->left >= 262 && load32(old + 257) == USTAR;
  u32 kind = block->is_code + 2 * is_tar_header;
  bool is_equal = CODE_FLAG(EQUAL_BLOCK, kind, is_equal_block(block), hash(kind, state.blocks & 0xfff),
                            hash(kind * 4 + (state.blocks & 3), block->context),
                            hash(kind, bit_length(block->length) * 64 + bit_length(history.length - state.changed_at)),
                            hash(kind, state.blocks));
  state.blocks = state.blocks << 1 | is_equal;
  if (!is_equal) return code_differences(block);
  add_to_history(old, block->length);
  state.pattern = 0;
  if (!block->is_code || block->program->machine == X86_64) return;
  Reference ignored;
  for (u32 place = block->addresses.old & 1; place < block->length; place += 2)
    find_reference(block->program, old + place, (Addresses){block->addresses.old + place, block->addresses.new + place},
                   &ignored);
}
