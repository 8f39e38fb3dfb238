#include "target.h"
#include "sha256.h"
#include "system.h"

#define BLOBS "blobs/sha256/"
enum { TAR_BLOCK = 512, MODE_AT = 100, SIZE_AT = 124, CHECKSUM_AT = 148, TYPE_AT = 156, MAGIC_AT = 257 };

static const char *wanted_digest;
static Sha256 hash;
static u64 left;
static u32 held;
static u8 buffer[128 * KIB];

static void flush(void) {
  if (!write_all(STANDARD_OUTPUT, buffer, held)) stop(OUTPUT_STATUS, "the decoder cannot write its output", "");
  held = 0;
}

static void put_digits(u8 *field, u32 count, u64 value, u32 bits, u8 zero) {
  for (; count > 0; value >>= bits) field[--count] = zero + (u8)(value & ((1u << bits) - 1));
}

static void write_tar_header(u64 size) {
  u8 *header = buffer;
  __builtin_memcpy(header, BLOBS, sizeof BLOBS - 1);
  __builtin_memcpy(header + sizeof BLOBS - 1, wanted_digest, DIGEST_DIGITS);
  put_digits(header + MODE_AT, 7, 0644, 3, '0');
  // From 8 GiB on, a size is binary.
  if (size >> 33) {
    put_digits(header + SIZE_AT, 12, size, 8, 0);
    header[SIZE_AT] = 0x80;
  } else {
    put_digits(header + SIZE_AT, 11, size, 3, '0');
  }
  header[TYPE_AT] = '0';
  __builtin_memcpy(header + MAGIC_AT, "ustar  ", 8);
  __builtin_memset(header + CHECKSUM_AT, ' ', 8);
  u32 sum = 0;
  for (u32 at = 0; at < TAR_BLOCK; at++) sum += header[at];
  put_digits(header + CHECKSUM_AT, 7, sum, 3, '0');
  held = TAR_BLOCK;
  if (size > 0) flush();
}

void begin_target(u64 size, const char *digest) {
  left = size;
  wanted_digest = digest;
  widen_pipe(STANDARD_OUTPUT);
  if (!digest) return;
  begin_sha256(&hash);
  write_tar_header(size);
}

void write_target(const u8 *bytes, u32 length) {
  if (length > left) fail("it gives too many bytes");
  left -= length;
  while (length > 0) {
    if (held == sizeof buffer) flush();
    u32 count = MIN(length, (u32)sizeof buffer - held);
    __builtin_memcpy(buffer + held, bytes, count);
    if (wanted_digest) add_to_sha256(&hash, bytes, count);
    held += count;
    bytes += count;
    length -= count;
  }
}

void end_target(void) {
  if (left > 0) fail("it gives too few bytes");
  if (wanted_digest) {
    if (!has_digest(&hash, wanted_digest))
      stop(BAD_INPUT_STATUS, "other bytes came out than those of sha256:", wanted_digest);
    while (held % TAR_BLOCK) buffer[held++] = 0;
  }
  flush();
}
