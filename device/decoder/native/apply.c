#include "apply.h"
#include "coder.h"
#include "history.h"
#include "unwind-table.h"

enum { MAGIC = 0x504e5344, VERSION = 1 };

u32 gathered_bytes = 256 * KIB;

static Sizes sizes;
static Origins origins;
static u64 written;
// The part's bytes that have been passed on, and the target stream that comes next or is being gathered.
static u32 taken, next_stream;
static u8 expansion[MAX_EXPANSION + EXPANSION_SLACK];

static void write_checked(const u8 *bytes, u32 length) {
  if (length > sizes.target - written) fail("it gives more bytes than the target has");
  written += length;
  if (length) write_target(bytes, length);
}

static void write_stream(const TargetStream *stream) {
  if (stream->recipe) return pack_stream(expansion, stream->plain, stream->recipe, write_checked);
  if (!fill_unwind_table(expansion, stream->plain)) fail("an unwind table in it is wrong");
  write_checked(expansion, stream->plain);
}

static void pass_on(void) {
  while (taken < history.length) {
    const TargetStream *stream = next_stream < layout.target_stream_count ? &layout.target_streams[next_stream] : 0;
    u32 at = taken & (HISTORY_BYTES - 1), count = MIN(history.length - taken, HISTORY_BYTES - at);
    if (!stream || taken < stream->start) {
      if (stream) count = MIN(count, stream->start - taken);
      write_checked(history.ring + at, count);
    } else {
      u32 gathered = taken - stream->start, missing = stream->plain + stream->recipe - gathered;
      count = MIN(count, missing);
      __builtin_memcpy(expansion + gathered, history.ring + at, count);
      if (count == missing) write_stream(&layout.target_streams[next_stream++]);
    }
    taken += count;
  }
}

void take_new_bytes(void) {
  if (history.length - taken >= gathered_bytes) pass_on();
}

// Reads a length, in groups of seven bits from the lowest, of bytes that must follow it in the patch.
static u64 read_length(u64 *offset) {
  u64 length = 0;
  for (u32 shift = 0; shift < 56 && *offset < sizes.patch; shift += 7) {
    u8 byte;
    read_patch((*offset)++, &byte, 1);
    length |= (u64)(byte & 127) << shift;
    if (byte < 128 && length <= sizes.patch - *offset) return length;
    if (byte < 128) break;
  }
  fail("it is cut short");
}

u64 open_native_patch(Sizes given) {
  sizes = given, written = 0;
  u8 header[5];
  if (sizes.patch < sizeof header) fail("it is cut short");
  read_patch(0, header, sizeof header);
  if (load32(header) != MAGIC) fail("it is not a native patch");
  if (header[4] != VERSION) fail("its version is not known");
  u64 offset = sizeof header, stored_size = read_length(&offset);
  origins = (Origins){sizes.source, offset, stored_size};
  allow_work(MIN(sizes.target, 1ull << 48) * 64 + 64 * MIB);
  return offset + stored_size;
}

u64 apply_part(u64 offset) {
  u64 length = read_length(&offset);
  taken = next_stream = 0;
  begin_coding(offset, offset + length);
  code_part(origins);
  end_coding();
  pass_on();
  return offset + length;
}

void apply_native_patch(Sizes given) {
  for (u64 offset = open_native_patch(given); offset < sizes.patch;) offset = apply_part(offset);
  if (written != sizes.target) fail("it gives fewer bytes than the target has");
}
