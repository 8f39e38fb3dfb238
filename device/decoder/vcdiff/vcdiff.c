#include "vcdiff.h"

#define MAGIC 0x00c4c3d6u
#define MAX_WINDOW (16 * MIB)
#define ADLER_MODULUS 65521u
// The most bytes that the two sums can take before they overflow.
#define ADLER_STRIDE 5552u

enum { HAS_SOURCE = 1, HAS_CHECKSUM = 4 };
enum { FIRST_ADD = 1, FIRST_COPY = 19, FIRST_ADD_COPY = 163, FIRST_ADD_SAME_COPY = 235, FIRST_COPY_ADD = 247 };
enum { SELF_MODE, HERE_MODE, FIRST_NEAR_MODE, FIRST_SAME_MODE = 6 };
enum { NEAR_SLOTS = 4, SAME_SLOTS = 768 };

// A stretch of the patch, read through a buffer. `next` is the offset of the first byte that is not buffered yet.
typedef struct {
  u64 next, end;
  u32 at, filled;
  u8 buffer[16 * KIB];
} Section;

static Section head, data, instructions, addresses;

static struct {
  u64 source_offset;
  u32 source_length, length, done;
  u32 near[NEAR_SLOTS], same[SAME_SLOTS], copies;
} window;

static u8 window_bytes[MAX_WINDOW];

static void open_section(Section *section, u64 start, u64 end) {
  section->next = start;
  section->end = end;
  section->at = section->filled = 0;
}

INLINE u64 position_in(const Section *section) { return section->next - (section->filled - section->at); }

INLINE bool has_more(const Section *section) { return section->at < section->filled || section->next < section->end; }

static void refill(Section *section) {
  if (section->next == section->end) fail("it is cut short");
  section->at = 0;
  section->filled = (u32)MIN(sizeof section->buffer, section->end - section->next);
  read_patch(section->next, section->buffer, section->filled);
  section->next += section->filled;
}

INLINE u8 read_byte(Section *section) {
  if (section->at == section->filled) refill(section);
  return section->buffer[section->at++];
}

// Seven digits at most, so that sums of a few such numbers cannot overflow.
static u64 read_number(Section *section) {
  u64 value = 0;
  for (u32 digits = 0; digits < 7; digits++) {
    u8 byte = read_byte(section);
    value = value << 7 | (byte & 127);
    if (byte < 128) return value;
  }
  fail("a number in it is too large");
}

// Gives the place of the window's next bytes.
INLINE u8 *advance(u64 size) {
  if (size > window.length - window.done) fail("an instruction runs past its window");
  window.done += (u32)size;
  return window_bytes + window.done - (u32)size;
}

static void add(u64 size) {
  for (u8 *into = advance(size); size > 0;) {
    if (data.at == data.filled) refill(&data);
    u32 count = MIN((u32)size, data.filled - data.at);
    __builtin_memcpy(into, data.buffer + data.at, count);
    data.at += count;
    into += count;
    size -= count;
  }
}

static void run(u64 size) {
  u8 *into = advance(size);
  __builtin_memset(into, read_byte(&data), (u32)size);
}

static u32 read_address(u32 mode) {
  u32 here = window.source_length + window.done;
  u64 address = mode >= FIRST_SAME_MODE   ? window.same[(mode - FIRST_SAME_MODE) * 256 + read_byte(&addresses)]
                : mode >= FIRST_NEAR_MODE ? window.near[mode - FIRST_NEAR_MODE] + read_number(&addresses)
                : mode == HERE_MODE       ? here - read_number(&addresses)
                                          : read_number(&addresses);
  if (address >= here) fail("a copy lies outside its source");
  return window.near[window.copies++ % NEAR_SLOTS] = window.same[(u32)address % SAME_SLOTS] = (u32)address;
}

static void copy(u64 size, u32 mode) {
  u32 address = read_address(mode);
  u8 *into = advance(size);
  if (address < window.source_length) {
    if (size > window.source_length - address) fail("a copy lies outside its source");
    read_source(window.source_offset + address, into, (u32)size);
    return;
  }
  // A copy that overlaps its own output repeats it, so each round can take twice as much.
  for (const u8 *from = window_bytes + (address - window.source_length); size > 0;) {
    u32 count = MIN((u32)size, (u32)(into - from));
    __builtin_memcpy(into, from, count);
    into += count;
    size -= count;
  }
}

static void carry_out(u32 opcode) {
  if (opcode < FIRST_ADD) {
    run(read_number(&instructions));
  } else if (opcode < FIRST_COPY) {
    add(opcode == FIRST_ADD ? read_number(&instructions) : opcode - FIRST_ADD);
  } else if (opcode < FIRST_ADD_COPY) {
    u32 row = opcode - FIRST_COPY;
    copy(row % 16 ? row % 16 + 3 : read_number(&instructions), row / 16);
  } else if (opcode < FIRST_ADD_SAME_COPY) {
    u32 row = opcode - FIRST_ADD_COPY;
    add(row % 12 / 3 + 1);
    copy(row % 3 + 4, row / 12);
  } else if (opcode < FIRST_COPY_ADD) {
    u32 row = opcode - FIRST_ADD_SAME_COPY;
    add(row % 4 + 1);
    copy(4, FIRST_SAME_MODE + row / 4);
  } else {
    copy(4, opcode - FIRST_COPY_ADD);
    add(1);
  }
}

static u32 adler32(const u8 *bytes, u32 length) {
  u32 low = 1, high = 0;
  while (length > 0) {
    u32 count = MIN(length, ADLER_STRIDE);
    for (length -= count; count > 0; count--) high += low += *bytes++;
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return high << 16 | low;
}

// Decodes the window at `head` into `window_bytes`, and gives the offset of the next.
static u64 decode_window(Sizes sizes) {
  __builtin_memset(&window, 0, sizeof window);
  u32 flags = read_byte(&head);
  if (flags & ~(u32)(HAS_SOURCE | HAS_CHECKSUM)) fail("a window is of an unknown kind");
  if (flags & HAS_SOURCE) {
    u64 length = read_number(&head);
    window.source_offset = read_number(&head);
    if (window.source_offset + length > sizes.source) fail("it was made for a larger source");
    if (length > ~0u - MAX_WINDOW) fail("a window is too large");
    window.source_length = (u32)length;
  }
  u64 end = read_number(&head);
  end += position_in(&head);
  if (end > sizes.patch) fail("it is cut short");
  u64 length = read_number(&head);
  if (length > MAX_WINDOW || read_byte(&head) != 0) fail("a window is too large, or compressed");
  window.length = (u32)length;

  u64 data_size = read_number(&head), instructions_size = read_number(&head), addresses_size = read_number(&head);
  u32 checksum = 0;
  for (u32 count = 0; flags & HAS_CHECKSUM && count < 4; count++) checksum = checksum << 8 | read_byte(&head);
  u64 start = position_in(&head);
  if (start + data_size + instructions_size + addresses_size != end) fail("a window's sections do not fill it");
  open_section(&data, start, start + data_size);
  open_section(&instructions, data.end, data.end + instructions_size);
  open_section(&addresses, instructions.end, end);

  while (has_more(&instructions)) carry_out(read_byte(&instructions));
  if (window.done != window.length) fail("a window is not filled");
  if (flags & HAS_CHECKSUM && adler32(window_bytes, window.length) != checksum) fail("a window has the wrong checksum");
  return end;
}

void apply_vcdiff_patch(Sizes sizes) {
  u8 header[5];
  open_section(&head, 0, sizes.patch);
  for (u32 index = 0; index < sizeof header; index++) header[index] = read_byte(&head);
  if (load32(header) != MAGIC || header[4] != 0) fail("it is not plain VCDIFF");
  u64 left = sizes.target;
  while (has_more(&head)) {
    open_section(&head, decode_window(sizes), sizes.patch);
    if (window.length > left) fail("it gives too many bytes");
    write_target(window_bytes, window.length);
    left -= window.length;
  }
  if (left > 0) fail("it gives too few bytes");
}
