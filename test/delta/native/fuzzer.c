// A libFuzzer target for the decoder. An input is a mode, the sizes of the target and of the source in three bytes
// each, the source, and the patch.
#include <setjmp.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "../../../device/decoder/deflate/expansion.h"
#include "../../../device/decoder/native/unwind-table.h"
#include "../../../device/decoder/vcdiff/vcdiff.h"

enum { NATIVE, PLAIN_NUMBERS, VCDIFF, EXPAND, PACK, UNWIND_TABLE, MODES };
enum { HEAD_BYTES = 7, MAX_TARGET = 256 * KIB, MAX_LENGTH = 64 * KIB };

static const u8 *patch, *source;
static Sizes sizes;
static u64 written, numbers_read;
static u32 mode;
static jmp_buf refusal;

_Noreturn void fail(const char *problem) {
  if (!*problem) abort();
  longjmp(refusal, 1);
}

static void read_within(const u8 *bytes, u64 size, u64 offset, u8 *into, u32 length) {
  if (offset > size || length > size - offset) abort();
  memcpy(into, bytes + offset, length);
}

void read_patch(u64 offset, u8 *into, u32 length) { read_within(patch, sizes.patch, offset, into, length); }
void read_source(u64 offset, u8 *into, u32 length) { read_within(source, sizes.source, offset, into, length); }

void write_target(const u8 *bytes, u32 length) {
  static volatile u8 sum;
  if (length) sum += bytes[0] + bytes[length - 1];
  written += length;
  if (mode <= VCDIFF && written > sizes.target) abort();
}

// Any change to a range coder's input garbles all that follows, so mutation alone would seldom get past a part's lists.
// In one mode their numbers therefore come straight from the source's bytes. The build renames the real functions.
u64 modelled_number(u32 field, u32 context, u32 other_context, u64 number);
i64 modelled_signed(u32 field, u32 context, u32 other_context, i64 number);

u64 code_number(u32 field, u32 context, u32 other_context, u64 number) {
  if (mode != PLAIN_NUMBERS) return modelled_number(field, context, other_context, number);
  u64 value = 0;
  for (u32 shift = 0; shift < 63 && numbers_read < sizes.source; shift += 7) {
    value |= (u64)(source[numbers_read] & 127) << shift;
    if (source[numbers_read++] < 128) break;
  }
  return value;
}

i64 code_signed(u32 field, u32 context, u32 other_context, i64 number) {
  if (mode != PLAIN_NUMBERS) return modelled_signed(field, context, other_context, number);
  u64 value = code_number(field, 0, 0, 0);
  return value & 1 ? -(i64)(value >> 1) : (i64)(value >> 1);
}

// Buffers of the exact size let the sanitizer see any step beyond them.
static u8 *buffer;

static void run(void) {
  if (mode == VCDIFF) return apply_vcdiff_patch(sizes);
  if (mode < VCDIFF) return apply_native_patch(sizes);
  u32 length = mode == EXPAND ? MAX_LENGTH : (u32)(sizes.source + sizes.patch);
  buffer = calloc(length + (mode == UNWIND_TABLE ? 0 : EXPANSION_SLACK), 1);
  if (mode != EXPAND) memcpy(buffer, source, length);
  if (mode == UNWIND_TABLE) fill_unwind_table(buffer, length);
  if (mode == PACK) pack_stream(buffer, (u32)sizes.source, (u32)sizes.patch, write_target);
  StreamPlace place = {0, (u32)sizes.target >> 5};
  ExpansionSizes found;
  if (mode == EXPAND && inflate_stream(place, sizes.source, buffer, length, &found) &&
      add_recipe(place, sizes.target & 31, buffer, length, &found))
    pack_stream(buffer, found.plain, found.recipe, write_target);
}

int LLVMFuzzerTestOneInput(const u8 *input, size_t size) {
  if (size < HEAD_BYTES) return 0;
  mode = input[0] % MODES;
  sizes.target = MIN(load32(input) >> 8, MAX_TARGET);
  sizes.source = MIN(load32(input + 3) >> 8, size - HEAD_BYTES);
  sizes.patch = size - HEAD_BYTES - sizes.source;
  source = input + HEAD_BYTES, patch = source + sizes.source;
  written = numbers_read = 0, buffer = 0;
  if (!setjmp(refusal)) {
    run();
    if (mode <= VCDIFF && written != sizes.target) abort();
  }
  free(buffer);
  return 0;
}
