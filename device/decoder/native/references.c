#include "references.h"

// The pieces of a field, from its lowest bits up, each as a place in the word and a width.
typedef struct {
  u8 dropped, is_signed, pieces[5][2];
} Field;

static const Field FIELDS[FORMS] = {
    [A64_BRANCH] = {2, 1, {{0, 26}}},
    [A64_IMM19] = {2, 1, {{5, 19}}},
    [A64_IMM14] = {2, 1, {{5, 14}}},
    [A64_ADR] = {0, 1, {{29, 2}, {5, 19}}},
    [A64_ADRP] = {12, 1, {{29, 2}, {5, 19}}},
    [A64_LOW_1] = {0, 0, {{10, 12}}},
    [A64_LOW_2] = {1, 0, {{10, 11}}},
    [A64_LOW_4] = {2, 0, {{10, 10}}},
    [A64_LOW_8] = {3, 0, {{10, 9}}},
    [A64_LOW_16] = {4, 0, {{10, 8}}},
    [A32_BRANCH] = {2, 1, {{0, 24}}},
    [A32_LITERAL] = {0, 0, {{0, 12}}},
    [A32_MOVW] = {0, 0, {{0, 12}, {16, 4}}},
    [A32_MOVT] = {16, 0, {{0, 12}, {16, 4}}},
    [T32_BRANCH] = {1, 1, {{16, 11}, {0, 10}, {27, 1}, {29, 1}, {10, 1}}},
    [T32_CONDITIONAL] = {1, 1, {{16, 11}, {0, 6}, {29, 1}, {27, 1}, {10, 1}}},
    [T32_LITERAL] = {0, 0, {{16, 12}}},
    [T32_MOVW] = {0, 0, {{16, 8}, {28, 3}, {10, 1}, {0, 4}}},
    [T32_MOVT] = {16, 0, {{16, 8}, {28, 3}, {10, 1}, {0, 4}}},
    [T16_LITERAL] = {2, 0, {{0, 8}}},
};

// A Thumb-2 branch stores two of its bits inverted unless it goes backward.
INLINE u32 flip_branch(Form form, u32 word) {
  return form == T32_BRANCH && !(word & 1 << 10) ? word ^ 0x28000000 : word;
}

u32 dropped_bits(Form form) { return FIELDS[form].dropped; }

u32 read_field(Form form, u32 word) {
  if (form == WORD) return word;
  const Field *field = &FIELDS[form];
  u32 value = 0, width = 0;
  word = flip_branch(form, word);
  for (u32 piece = 0; piece < 5 && field->pieces[piece][1]; width += field->pieces[piece++][1])
    value |= (word >> field->pieces[piece][0] & ((1u << field->pieces[piece][1]) - 1)) << width;
  if (field->is_signed && value >> (width - 1)) value -= 1u << width;
  return value << field->dropped;
}

u32 write_field(Form form, u32 word, u32 distance) {
  if (form == WORD) return distance;
  const Field *field = &FIELDS[form];
  i32 value = (i32)distance >> field->dropped;
  for (u32 piece = 0; piece < 5 && field->pieces[piece][1]; value >>= field->pieces[piece++][1]) {
    u32 mask = ((1u << field->pieces[piece][1]) - 1) << field->pieces[piece][0];
    word = (word & ~mask) | ((u32)value << field->pieces[piece][0] & mask);
  }
  return flip_branch(form, word);
}

enum { LOOK_AHEAD = 64, REGISTER_LIFE = 1024, POOL_SLOTS = 1024 };

// What an instruction at `set_at` left in each register: part of an address, or the address of a word that it loaded.
typedef struct {
  u32 value, set_at;
} Register;

static Register halves[32], loads[16];
static struct {
  u32 address;
  Addresses base;
} pool[POOL_SLOTS];

void reset_references(void) {
  __builtin_memset(halves, 0, sizeof halves);
  __builtin_memset(loads, 0, sizeof loads);
  __builtin_memset(pool, 0, sizeof pool);
}

INLINE bool is_live(Register known, u32 address) { return known.set_at && address - known.set_at < REGISTER_LIFE; }

INLINE bool relative(Form form, u32 word, u32 old_base, u32 new_base, Reference *found) {
  *found = (Reference){form, old_base + read_field(form, word), old_base, new_base};
  return true;
}

INLINE bool absolute(Form form, u32 target, Reference *found) {
  *found = (Reference){form, target, 0, 0};
  return true;
}

// Gives the form of an ADD, a load or a store that adds 12 bits to a register, or WORD.
INLINE Form find_low_form(u32 word) {
  if ((word & 0xffc00000) == 0x91000000) return A64_LOW_1;
  if ((word & 0x3b000000) != 0x39000000) return WORD;
  return (word & 0x04800000) == 0x04800000 ? A64_LOW_16 : A64_LOW_1 + (word >> 30);
}

static bool find_in_arm64(const u8 *old, Addresses at, Reference *found) {
  u32 word = load32(old);
  if ((word & 0x7c000000) == 0x14000000) return relative(A64_BRANCH, word, at.old, at.new, found);
  if ((word & 0xff000010) == 0x54000000 || (word & 0x7e000000) == 0x34000000 || (word & 0x3b000000) == 0x18000000)
    return relative(A64_IMM19, word, at.old, at.new, found);
  if ((word & 0x7e000000) == 0x36000000) return relative(A64_IMM14, word, at.old, at.new, found);
  if ((word & 0x9f000000) == 0x10000000) return relative(A64_ADR, word, at.old, at.new, found);
  if ((word & 0x9f000000) == 0x90000000) {
    relative(A64_ADRP, word, at.old & ~0xfffu, at.new & ~0xfffu, found);
    halves[word & 31] = (Register){found->target, at.old};
    for (u32 ahead = 4; ahead <= LOOK_AHEAD; ahead += 4) {
      u32 next = load32(old + ahead);
      if (find_low_form(next) == WORD || (next >> 5 & 31) != (word & 31)) continue;
      found->target += read_field(find_low_form(next), next);
      break;
    }
    return true;
  }
  Form form = find_low_form(word);
  Register *page = &halves[word >> 5 & 31];
  if (form == WORD || !is_live(*page, at.old)) return false;
  if ((word & 31) == (word >> 5 & 31) && !(word & 1 << 26)) page->set_at = 0;
  return absolute(form, page->value + read_field(form, word), found);
}

// MOVW and MOVT make an address between them. `mask` and `top` pick out the MOVT of the same register.
static bool find_movw(Form form, const u8 *old, u32 address, u32 number, u32 mask, u32 top, Reference *found) {
  halves[number] = (Register){read_field(form, load32(old)), address};
  for (u32 ahead = 4; ahead <= LOOK_AHEAD; ahead += form == A32_MOVW ? 4 : 2)
    if ((load32(old + ahead) & mask) == top)
      return absolute(form, halves[number].value + read_field(form + 1, load32(old + ahead)), found);
  return false;
}

static bool find_movt(Form form, u32 word, u32 address, u32 number, Reference *found) {
  return is_live(halves[number], address) && absolute(form, halves[number].value + read_field(form, word), found);
}

static bool find_load(Form form, u32 word, Addresses base, u32 number, Reference *found) {
  relative(form, word, base.old & ~3u, base.new & ~3u, found);
  loads[number] = (Register){found->target, base.old - 8};
  return true;
}

// The word that a register was loaded with is a distance from `base`.
static bool note_pool_word(u32 number, Addresses base) {
  if (!is_live(loads[number], base.old)) return false;
  pool[loads[number].value >> 2 & (POOL_SLOTS - 1)].address = loads[number].value;
  pool[loads[number].value >> 2 & (POOL_SLOTS - 1)].base = base;
  loads[number].set_at = 0;
  return false;
}

bool find_pool_word(const u8 *old, Addresses at, Reference *found) {
  u32 slot = at.old >> 2 & (POOL_SLOTS - 1);
  return at.old && pool[slot].address == at.old &&
         relative(WORD, load32(old), pool[slot].base.old, pool[slot].base.new, found);
}

static bool find_in_arm(const u8 *old, Addresses at, Reference *found) {
  u32 word = load32(old), number = word >> 12 & 15;
  Addresses pc = {at.old + 8, at.new + 8};
  if ((word & 0x0e000000) == 0x0a000000) return relative(A32_BRANCH, word, pc.old, pc.new, found);
  if ((word & 0x0fff0000) == 0x059f0000) return find_load(A32_LITERAL, word, pc, number, found);
  if ((word & 0x0fff0ff0) == 0x008f0000 || (word & 0x0fff0ff0) == 0x079f0000) return note_pool_word(word & 15, pc);
  if ((word & 0x0ff00000) == 0x03000000)
    return find_movw(A32_MOVW, old, at.old, number, 0x0ff0f000, 0x03400000 | number << 12, found);
  return (word & 0x0ff00000) == 0x03400000 && find_movt(A32_MOVT, word, at.old, number, found);
}

static bool find_in_thumb(const u8 *old, Addresses at, Reference *found) {
  u32 word = load32(old), number = word >> 24 & 15;
  Addresses pc = {at.old + 4, at.new + 4};
  if ((word & 0x9000f800) == 0x9000f000) return relative(T32_BRANCH, word, pc.old, pc.new, found);
  if ((word & 0xd001f800) == 0xc000f000) return relative(T32_BRANCH, word, pc.old & ~3u, pc.new & ~3u, found);
  if ((word & 0xd000f800) == 0x8000f000 && (word & 0x380) != 0x380)
    return relative(T32_CONDITIONAL, word, pc.old, pc.new, found);
  if ((word & 0xffff) == 0xf8df) return find_load(T32_LITERAL, word, pc, word >> 28, found);
  if ((word & 0xf800) == 0x4800) return find_load(T16_LITERAL, word, pc, word >> 8 & 7, found);
  if ((word & 0xff78) == 0x4478) return note_pool_word((word & 7) | (word >> 4 & 8), pc);
  if ((word & 0x8000fbf0) == 0xf240)
    return find_movw(T32_MOVW, old, at.old, number, 0x8f00fbf0, 0xf2c0 | number << 24, found);
  return (word & 0x8000fbf0) == 0xf2c0 && find_movt(T32_MOVT, word, at.old, number, found);
}

// A distance follows the opcode of a call or a jump, and the ModRM byte that means "relative to the next instruction".
INLINE bool find_in_x86(const u8 *old, Addresses at, Reference *found) {
  bool is_distance = (old[-1] & 0xfe) == 0xe8 || (old[-1] & 0xc7) == 5 || (old[-2] == 0x0f && (old[-1] & 0xf0) == 0x80);
  return is_distance && relative(WORD, load32(old), at.old + 4, at.new + 4, found);
}

bool find_reference(const Program *program, const u8 *old, Addresses at, Reference *found) {
  bool is_found = false;
  if (program->machine == X86_64) is_found = find_in_x86(old, at, found);
  else if (program->machine == ARM64) is_found = !(at.old & 3) && find_in_arm64(old, at, found);
  else if (program->machine == ARM)
    is_found = !(at.old & 3) && (find_pool_word(old, at, found) || find_in_arm(old, at, found));
  else if (program->machine == THUMB)
    is_found = !(at.old & 1) && (find_pool_word(old, at, found) || find_in_thumb(old, at, found));
  return is_found && is_in_program(&program->old, found->target);
}
