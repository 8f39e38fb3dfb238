// The decoder's models, run so that they write a part. The host fills in `layout` first.
#include "../deflate/matcher.h"
#include "../native/coder.h"
#include "../native/history.h"
#include "../native/part.h"
#include "../native/unwind-table.h"
#include "imports.h"

static u8 coded[64 * KIB], target[256 * KIB + UPCOMING_BYTES];
static u32 coded_length, target_place, target_end;

void write_coded_byte(u32 byte) {
  coded[coded_length++] = (u8)byte;
  if (coded_length == sizeof coded) host_write(coded, coded_length), coded_length = 0;
}

const u8 *upcoming(void) { return target + (history.length - target_place); }

static void read_upcoming(u32 place) {
  target_place = place, target_end = place + sizeof target - UPCOMING_BYTES;
  host_read(TARGET_FILE, place, target, MIN(layout.length - place, sizeof target));
}

void take_new_bytes(void) {
  if (history.length >= target_end) read_upcoming(history.length);
}

EXPORT("layout") Layout *export_layout(void) { return &layout; }

EXPORT("encodePart") void export_encode_part(double source_size, double stored_size) {
  coded_length = 0;
  allow_work(~0ull);
  read_upcoming(0);
  begin_coding(0, 0);
  code_part((Origins){(u64)source_size, 0, (u64)stored_size});
  end_coding();
  host_write(coded, coded_length);
}

static u8 expansion[MAX_EXPANSION + EXPANSION_SLACK];
static StreamPlace place;
static ExpansionSizes sizes;

EXPORT("expansion") u8 *export_expansion(void) { return expansion; }
EXPORT("expansionSizes") ExpansionSizes *export_expansion_sizes(void) { return &sizes; }

EXPORT("inflateStream") bool export_inflate_stream(double offset, u32 first_chunk, double end) {
  place = (StreamPlace){(u64)offset, first_chunk};
  return inflate_stream(place, (u64)end, expansion, MAX_EXPANSION, &sizes);
}

EXPORT("addRecipe") bool export_add_recipe(u32 method, u32 room) {
  return add_recipe(place, method, expansion, MIN(sizes.plain + room, MAX_EXPANSION), &sizes);
}

EXPORT("fillUnwindTable") bool export_fill_unwind_table(u32 length) { return fill_unwind_table(expansion, length); }

EXPORT("matchedBytes") u32 export_matched_bytes(void) { return matched_bytes(); }

EXPORT("packStream") void export_pack_stream(void) { pack_stream(expansion, sizes.plain, sizes.recipe, host_write); }
