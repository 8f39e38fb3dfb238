#include "tar-split.h"
#include "gzip.h"
#include "system.h"

// A file's content is in the layer's folder. A segment's bytes, such as headers and padding, are its payload.
enum { FILE_ENTRY = 1, SEGMENT_ENTRY = 2 };

// A string's first bytes. `length` stops at the capacity, so a text of that length was cut.
typedef struct {
  u32 length;
  char bytes[MAX_PATH + 1];
} Text;

// The character that is looked at. A fault makes it GZIP_BAD for good.
static int current;
static Text key, name;
static LayerIndex *index;

INLINE void advance(void) {
  if (current != GZIP_BAD) current = read_gzip_byte();
}

static bool accept(int character) {
  while (current == ' ' || current == '\n') advance();
  if (current != character) return false;
  advance();
  return true;
}

static void expect(int character) {
  if (!accept(character)) current = GZIP_BAD;
}

// A null text takes nothing.
static void append(Text *text, u32 byte) {
  if (!text || text->length == MAX_PATH) return;
  text->bytes[text->length++] = (char)byte;
  text->bytes[text->length] = 0;
}

static void append_as_utf8(Text *text, u32 point) {
  u32 more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  append(text, more ? 0xff80u >> more | point >> 6 * more : point);
  while (more--) append(text, 0x80 | (point >> 6 * more & 63));
}

static u32 read_four_hex_digits(void) {
  u32 value = 0;
  for (u32 count = 0; count < 4; count++, advance())
    value = value << 4 | (((u32)current + (current > '9' ? 9 : 0)) & 15);
  return value;
}

// Reads what follows a backslash, and gives its code point.
static u32 read_escape(void) {
  int letter = current;
  advance();
  switch (letter) {
  case 'b':
    return '\b';
  case 'f':
    return '\f';
  case 'n':
    return '\n';
  case 'r':
    return '\r';
  case 't':
    return '\t';
  case 'u':
    break;
  default:
    return (u8)letter;
  }
  u32 point = read_four_hex_digits();
  if (point >> 10 != 0xd800 >> 10) return point;
  expect('\\');
  expect('u');
  return 0x10000 + ((point & 1023) << 10 | (read_four_hex_digits() & 1023));
}

// Reads a string whose opening quote has been passed.
static void read_string(Text *text) {
  while (current >= 0 && current != '"') {
    int character = current;
    advance();
    if (character == '\\') append_as_utf8(text, read_escape());
    else append(text, (u32)character);
  }
  expect('"');
}

// As read_string, for base64. With no text, the bytes go to the index.
static void read_base64(Text *text) {
  static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  static u8 values[256];
  if (!values['B'])
    for (u8 value = 0; value < 64; value++) values[(u8)DIGITS[value]] = value;
  for (u32 bits = 0, count = 0; current >= 0 && current != '"'; advance()) {
    if (current == '=') continue;
    bits = bits << 6 | values[current];
    if ((count += 6) < 8) continue;
    count -= 8;
    if (text) append(text, bits >> count);
    else add_byte_to_index(index, (u8)(bits >> count));
  }
  expect('"');
}

// Reads a number, or a word such as null, which counts as zero.
static u64 read_number(void) {
  u64 value = 0;
  for (; current >= '0' && current <= '9' && value >> 48 == 0; advance()) value = value * 10 + (u32)(current - '0');
  while (current >= 'a' && current <= 'z') advance();
  return value;
}

static void read_entry(void) {
  u64 type = 0, size = 0;
  name.length = 0;
  do {
    key.bytes[key.length = 0] = 0;
    expect('"');
    read_string(&key);
    expect(':');
    if (!accept('"')) {
      u64 number = read_number();
      if (is_same_text(key.bytes, "type")) type = number;
      if (is_same_text(key.bytes, "size")) size = number;
    } else if (is_same_text(key.bytes, "name_raw")) {
      read_base64(&name);
    } else if (is_same_text(key.bytes, "payload") && type == SEGMENT_ENTRY) {
      read_base64(0);
    } else {
      read_string(is_same_text(key.bytes, "name") ? &name : 0);
    }
  } while (accept(','));
  expect('}');

  // Folders, links and whiteouts have no size, so they are never looked for.
  if (type == SEGMENT_ENTRY || (type == FILE_ENTRY && size == 0)) return;
  if (type != FILE_ENTRY || name.length == 0 || name.length == MAX_PATH) current = GZIP_BAD;
  else add_file_to_index(index, name.bytes, size);
}

bool read_tar_split(int file, LayerIndex *into) {
  index = into;
  begin_gzip(file);
  current = read_gzip_byte();
  while (accept('{')) read_entry();
  return current == GZIP_END;
}
