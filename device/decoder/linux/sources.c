#include "sources.h"
#include "system.h"
#include "tar-split.h"

enum { MAX_SOURCES = 64, BLOCK_BYTES = 4 * KIB, BLOCKS = 256 };

typedef struct {
  const char *path;
  u64 start, end;
  int file;
  // Null for a plain file.
  LayerIndex *index;
} Source;

static Source sources[MAX_SOURCES];
static LayerIndex indexes[MAX_SOURCES];
static u64 total_size;

// VCDIFF makes many small reads, most of them close together. A slot holds the number of its block, plus one.
static u64 cached_blocks[BLOCKS];
static u8 cache[BLOCKS][BLOCK_BYTES];

static _Noreturn void refuse(const Source *source) {
  stop(BAD_INPUT_STATUS, "this source cannot be read: ", source->path);
}

static u64 open_source(Source *source, LayerIndex *index) {
  source->file = open_to_read(WORKING_FOLDER, source->path);
  int split = open_to_read(source->file, "tar-split.json.gz");
  if (split < 0) {
    i64 size = file_size(source->file);
    if (size < 0) refuse(source);
    return (u64)size;
  }
  source->index = index;
  index->folder = open_to_read(source->file, "diff");
  index->file = open_temporary(source->file, "index");
  if (index->folder < 0 || index->file < 0 || !read_tar_split(split, index)) refuse(source);
  close_file(split);
  return finish_index(index);
}

u64 open_sources(u32 count, char **paths) {
  if (count > MAX_SOURCES) fail("it has too many sources");
  for (u32 at = 0; at < count; at++) {
    sources[at].path = paths[at];
    sources[at].start = total_size;
    sources[at].end = total_size += open_source(&sources[at], &indexes[at]);
  }
  return total_size;
}

static void read_uncached(u64 offset, u8 *into, u32 length) {
  for (const Source *source = sources; length > 0; source++) {
    if (offset >= source->end) continue;
    u32 count = (u32)MIN(length, source->end - offset);
    if (source->index) read_through_index(source->index, offset - source->start, into, count);
    else if (!read_at(source->file, offset - source->start, into, count)) refuse(source);
    offset += count;
    into += count;
    length -= count;
  }
}

void read_source(u64 offset, u8 *into, u32 length) {
  if (offset > total_size || length > total_size - offset) fail("it reads beyond its sources");
  if (length >= BLOCK_BYTES) {
    read_uncached(offset, into, length);
    return;
  }
  while (length > 0) {
    u64 block = offset / BLOCK_BYTES;
    u32 slot = block % BLOCKS, skipped = offset % BLOCK_BYTES, count = MIN(length, BLOCK_BYTES - skipped);
    if (cached_blocks[slot] != block + 1) {
      read_uncached(offset - skipped, cache[slot], (u32)MIN(BLOCK_BYTES, total_size - (offset - skipped)));
      cached_blocks[slot] = block + 1;
    }
    __builtin_memcpy(into, cache[slot] + skipped, count);
    offset += count;
    into += count;
    length -= count;
  }
}
