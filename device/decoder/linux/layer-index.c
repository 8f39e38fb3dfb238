#include "layer-index.h"
#include "system.h"

// A record starts with 16 bits, `kind << COUNT_BITS | count`. Literals follow as `count` bytes. A file has its size in
// 64 bits, and then `count` bytes of path, the last of them zero.
enum { LITERALS, ZEROS, FILE_CONTENT };
enum { HEAD_BYTES = 2, COUNT_BITS = 14, MAX_COUNT = (1 << COUNT_BITS) - 1 };
// Fewer zeros take less room as literals.
enum { MIN_ZEROS = 5 };
enum { OPEN_FILES = 128 };

// A file of a layer, known by where its content starts in the tar.
static struct {
  const LayerIndex *index;
  u64 start;
  int file;
} open_files[OPEN_FILES];

static void write_page(LayerIndex *index) {
  if (!write_all(index->file, &index->page, sizeof index->page))
    stop(BAD_INPUT_STATUS, "a layer's index cannot be written", "");
  index->page_count++;
  index->page.start = index->page.end;
  index->used = index->open_literals = 0;
}

INLINE void put_head(u8 *at, u32 kind, u32 count) {
  at[0] = (u8)count;
  at[1] = (u8)((kind << COUNT_BITS | count) >> 8);
}

// Gives the place of the record's body.
static u8 *add_record(LayerIndex *index, u32 kind, u32 count, u32 body_bytes, u64 tar_bytes) {
  if (index->used + HEAD_BYTES + body_bytes > PAGE_RECORD_BYTES) write_page(index);
  u8 *record = index->page.records + index->used;
  put_head(record, kind, count);
  index->used += HEAD_BYTES + body_bytes;
  index->page.end += tar_bytes;
  index->open_literals = kind == LITERALS;
  return record + HEAD_BYTES;
}

static void add_literal(LayerIndex *index, u8 byte) {
  if (index->open_literals == 0 || index->used == PAGE_RECORD_BYTES) {
    *add_record(index, LITERALS, 1, 1, 1) = byte;
    return;
  }
  index->page.records[index->used++] = byte;
  index->page.end++;
  index->open_literals++;
  put_head(index->page.records + index->used - index->open_literals - HEAD_BYTES, LITERALS, index->open_literals);
}

static void add_waiting_zeros(LayerIndex *index) {
  if (index->zeros >= MIN_ZEROS) add_record(index, ZEROS, index->zeros, 0, index->zeros);
  else
    for (u32 count = 0; count < index->zeros; count++) add_literal(index, 0);
  index->zeros = 0;
}

void add_byte_to_index(LayerIndex *index, u8 byte) {
  if (byte == 0 && ++index->zeros < MAX_COUNT) return;
  add_waiting_zeros(index);
  if (byte != 0) add_literal(index, byte);
}

void add_file_to_index(LayerIndex *index, const char *path, u64 size) {
  while (*path == '/') path++;
  u32 count = text_length(path) + 1;
  add_waiting_zeros(index);
  u8 *body = add_record(index, FILE_CONTENT, count, sizeof size + count, size);
  __builtin_memcpy(body, &size, sizeof size);
  __builtin_memcpy(body + sizeof size, path, count);
}

u64 finish_index(LayerIndex *index) {
  add_waiting_zeros(index);
  write_page(index);
  return index->page.end;
}

static void read_page(const LayerIndex *index, u32 number, void *into, u32 length) {
  if (!read_at(index->file, (u64)number * sizeof(IndexPage), into, length))
    stop(BAD_INPUT_STATUS, "a layer's index cannot be read", "");
}

static void turn_to_page(LayerIndex *index, u64 offset) {
  u32 low = 0, high = index->page_count;
  while (high - low > 1) {
    u32 middle = low + (high - low) / 2;
    u64 start;
    read_page(index, middle, &start, sizeof start);
    if (start <= offset) low = middle;
    else high = middle;
  }
  read_page(index, low, &index->page, sizeof index->page);
}

static void read_file(const LayerIndex *index, u64 start, const char *path, u64 offset, u8 *into, u32 length) {
  __auto_type slot = &open_files[((u32)(start >> 9) * 2654435761u >> 16) % OPEN_FILES];
  if (slot->index != index || slot->start != start) {
    if (slot->index) close_file(slot->file);
    slot->index = index;
    slot->start = start;
    slot->file = open_plain_file(index->folder, path);
  }
  if (!read_at(slot->file, offset, into, length))
    stop(BAD_INPUT_STATUS, "a base layer's file is missing or cut short: ", path);
}

void read_through_index(LayerIndex *index, u64 offset, u8 *into, u32 length) {
  while (length > 0) {
    if (offset < index->page.start || offset >= index->page.end) turn_to_page(index, offset);
    const u8 *record = index->page.records;
    for (u64 start = index->page.start, size; length > 0 && start < index->page.end; start += size) {
      u32 head = record[0] | (u32)record[1] << 8, kind = head >> COUNT_BITS, count = head & MAX_COUNT;
      const u8 *body = record + HEAD_BYTES;
      record = body + (kind == LITERALS ? count : kind == ZEROS ? 0 : sizeof size + count);
      size = count;
      if (kind == FILE_CONTENT) __builtin_memcpy(&size, body, sizeof size);
      if (offset >= start + size) continue;

      u32 taken = (u32)MIN(length, start + size - offset);
      if (kind == LITERALS) __builtin_memcpy(into, body + (offset - start), taken);
      else if (kind == ZEROS) __builtin_memset(into, 0, taken);
      else read_file(index, start, (const char *)body + sizeof size, offset - start, into, taken);
      offset += taken;
      into += taken;
      length -= taken;
    }
  }
}
