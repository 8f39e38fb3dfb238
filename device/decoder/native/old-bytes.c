#include "old-bytes.h"
#include "history.h"

static u8 expansions[MAX_EXPANSION + EXPANSION_SLACK];
static u8 buffer[64 * KIB + 2 * MARGIN];
static u64 bounds[IN_PART + 2], stored_start, buffered_start, buffered_end, allowance;

void allow_work(u64 amount) { allowance = amount; }

u64 work_left(void) { return allowance; }

void spend_work(u64 amount) {
  if (amount > allowance) fail("it asks for more work than its target can need");
  allowance -= amount;
}

static u32 expand_source_streams(u64 source_size) {
  u32 used = 0;
  for (u32 index = 0; index < layout.source_stream_count; index++) {
    const SourceStream *stream = &layout.source_streams[index];
    StreamPlace place = {stream->offset, stream->first_chunk};
    ExpansionSizes sizes;
    if (!inflate_stream(place, source_size, expansions + used, MAX_EXPANSION - used, &sizes) ||
        (stream->method && !add_recipe(place, stream->method, expansions + used, MAX_EXPANSION - used, &sizes)))
      fail("its source lacks a deflate stream that it names");
    used += sizes.plain + sizes.recipe;
    spend_work(KIB + sizes.packed + sizes.plain + sizes.recipe);
  }
  return used;
}

Origin find_origin(u64 offset) {
  Origin origin = IN_SOURCE;
  while (origin < IN_PART && offset >= bounds[origin + 1]) origin++;
  return origin;
}

void open_old_bytes(Origins origins) {
  stored_start = origins.stored_start;
  bounds[IN_STORED] = origins.source_size;
  bounds[IN_EXPANSIONS] = origins.source_size + origins.stored_size;
  bounds[IN_PART] = bounds[IN_EXPANSIONS] + expand_source_streams(origins.source_size);
  bounds[IN_PART + 1] = bounds[IN_PART] + layout.length;
  buffered_start = buffered_end = 0;
  for (u32 index = 0; index < layout.stretch_count; index++) {
    Stretch stretch = layout.stretches[index];
    Origin origin = find_origin(stretch.from);
    u64 distance = bounds[IN_PART] + stretch.start - stretch.from;
    if (stretch.from >= bounds[origin + 1] || stretch.length > bounds[origin + 1] - stretch.from ||
        (origin == IN_PART && (distance < MIN_OWN_DISTANCE || distance > HISTORY_BYTES - MIN_OWN_DISTANCE)))
      fail("it copies bytes that are not there");
  }
}

HOT const u8 *read_old_bytes(u64 offset, u32 wanted) {
  if (offset >= buffered_start && offset + MIN(wanted, 256) <= buffered_end)
    return buffer + MARGIN + (offset - buffered_start);
  Origin origin = find_origin(offset);
  u32 length = MIN(wanted, origin == IN_PART ? 256 : sizeof buffer - 2 * MARGIN);
  u32 before = (u32)MIN(offset - bounds[origin], MARGIN),
      after = (u32)MIN(bounds[origin + 1] - offset, length + MARGIN);
  u64 from = offset - before - bounds[origin];
  u8 *into = buffer + MARGIN - before;
  __builtin_memset(buffer, 0, MARGIN - before);
  __builtin_memset(buffer + MARGIN + after, 0, length + MARGIN - after);
  if (origin == IN_SOURCE) read_source(from, into, before + after);
  else if (origin == IN_STORED) read_patch(stored_start + from, into, before + after);
  else if (origin == IN_EXPANSIONS) __builtin_memcpy(into, expansions + from, before + after);
  else read_history((u32)from, into, before + after);
  buffered_start = offset, buffered_end = offset + length;
  return buffer + MARGIN;
}
