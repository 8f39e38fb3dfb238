// The decoder's command line. One process makes one target, so it never holds the memory of two codecs.
#include "../vcdiff/vcdiff.h"
#include "sha256.h"
#include "sources.h"
#include "system.h"
#include "target.h"

#define VERSION "deltaship-decoder 1\n"
#define USAGE "version | apply PATCH SIZE [SOURCE...] | layer DIFF_ID PATCH SIZE [SOURCE...] | check DIFF_ID SOURCE"
#define NATIVE_MAGIC 0x504e5344u

static int patch_file;
static Sha256 source_hash;

_Noreturn void fail(const char *problem) { stop(BAD_INPUT_STATUS, "the patch cannot be applied: ", problem); }

void read_patch(u64 offset, u8 *into, u32 length) {
  if (!read_at(patch_file, offset, into, length)) fail("it is cut short");
}

static _Noreturn void show_usage(void) { stop(USAGE_STATUS, "the decoder takes: ", USAGE); }

static u64 parse_size(const char *text) {
  u64 size = 0;
  do {
    if (*text < '0' || *text > '9' || size >> 48) show_usage();
    size = size * 10 + (u32)(*text - '0');
  } while (*++text);
  return size;
}

static void pass_sources(u64 size, void (*take)(const u8 *bytes, u32 length)) {
  static u8 bytes[128 * KIB];
  for (u64 offset = 0; offset < size; offset += sizeof bytes) {
    u32 count = (u32)MIN(sizeof bytes, size - offset);
    read_source(offset, bytes, count);
    take(bytes, count);
  }
}

static void add_to_hash(const u8 *bytes, u32 length) { add_to_sha256(&source_hash, bytes, length); }

static void check_source(const char *digest, char *path) {
  begin_sha256(&source_hash);
  pass_sources(open_sources(1, &path), add_to_hash);
  if (!has_digest(&source_hash, digest)) stop(BAD_INPUT_STATUS, "this source has another digest: ", path);
}

static void apply_patch(const char *path, Sizes sizes) {
  patch_file = open_to_read(WORKING_FOLDER, path);
  i64 size = file_size(patch_file);
  if (size < 0) stop(BAD_INPUT_STATUS, "this patch cannot be read: ", path);
  sizes.patch = (u64)size;
  u8 magic[4];
  read_patch(0, magic, sizeof magic);
  if (load32(magic) == NATIVE_MAGIC) apply_native_patch(sizes);
  else apply_vcdiff_patch(sizes);
}

// The arguments are PATCH, SIZE and the sources. With "-" for a patch, the target is the sources as they are.
static void make_target(const char *digest, u32 count, char **arguments) {
  Sizes sizes = {.target = parse_size(arguments[1])};
  begin_target(sizes.target, digest);
  sizes.source = open_sources(count - 2, arguments + 2);
  if (!is_same_text(arguments[0], "-")) apply_patch(arguments[0], sizes);
  else if (sizes.source == sizes.target) pass_sources(sizes.source, write_target);
  else stop(BAD_INPUT_STATUS, "a source does not have the size that it should", "");
  end_target();
}

int run_command(u32 count, char **arguments) {
  if (count == 1 && is_same_text(arguments[0], "version"))
    return write_all(STANDARD_OUTPUT, VERSION, sizeof VERSION - 1) ? 0 : OUTPUT_STATUS;
  if (count >= 3 && is_same_text(arguments[0], "apply")) make_target(0, count - 1, arguments + 1);
  else if (count >= 4 && is_same_text(arguments[0], "layer") && text_length(arguments[1]) == DIGEST_DIGITS)
    make_target(arguments[1], count - 2, arguments + 2);
  else if (count == 3 && is_same_text(arguments[0], "check")) check_source(arguments[1], arguments[2]);
  else show_usage();
  return 0;
}
