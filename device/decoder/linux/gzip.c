#include "gzip.h"
#include "../deflate/inflate.h"
#include "system.h"

// Deflate, and none of the optional fields, as Docker writes it.
#define MAGIC 0x00088b1fu
enum { HEADER_BYTES = 10, HISTORY = 32 * KIB };

static struct {
  int file;
  u64 next, size;
  u32 at, filled;
  u8 bytes[16 * KIB];
} input;

static struct {
  Inflater inflater;
  bool is_in_block;
  // GZIP_END or GZIP_BAD, once the stream has stopped.
  int ending;
  u64 made;
  u32 match_left, distance;
  u8 history[HISTORY];
} stream;

static int read_input_byte(void) {
  if (input.at == input.filled) {
    u32 count = (u32)MIN(sizeof input.bytes, input.size - input.next);
    if (count == 0 || !read_at(input.file, input.next, input.bytes, count)) return -1;
    input.at = 0;
    input.filled = count;
    input.next += count;
  }
  return input.bytes[input.at++];
}

void begin_gzip(int file) {
  u8 header[HEADER_BYTES];
  i64 size = file_size(file);
  input.file = file;
  input.size = (u64)size;
  input.next = HEADER_BYTES;
  input.at = input.filled = 0;
  __builtin_memset(&stream, 0, sizeof stream);
  stream.inflater.next_byte = read_input_byte;
  if (size < HEADER_BYTES || !read_at(file, 0, header, HEADER_BYTES) || load32(header) != MAGIC)
    stream.ending = GZIP_BAD;
}

INLINE int remember(u8 byte) { return stream.history[stream.made++ % HISTORY] = byte; }

int read_gzip_byte(void) {
  while (stream.match_left == 0) {
    if (stream.ending) return stream.ending;
    if (!stream.is_in_block) {
      stream.is_in_block = true;
      stream.ending = stream.inflater.is_final ? GZIP_END : begin_block(&stream.inflater) ? 0 : GZIP_BAD;
      continue;
    }
    u32 token = read_token(&stream.inflater);
    if (token < END_OF_BLOCK) return remember((u8)token);
    if (token == END_OF_BLOCK) {
      stream.is_in_block = false;
    } else if (IS_MATCH(token) && MATCH_DISTANCE(token) <= stream.made) {
      stream.match_left = MATCH_LENGTH(token);
      stream.distance = MATCH_DISTANCE(token);
    } else {
      stream.ending = GZIP_BAD;
    }
  }
  stream.match_left--;
  return remember(stream.history[(stream.made - stream.distance) % HISTORY]);
}
