#include "part.h"
#include "addresses.h"
#include "bytes.h"
#include "differences.h"
#include "flags.h"
#include "noise.h"
#include "shifts.h"

enum { BLOCK_BYTES = 256 };

static u32 next_program, next_stretch;
static const Program *program;

// Gives the program that holds the next byte, or 0.
static const Program *find_program(void) {
  if (program && history.length - program->start < program->length) return program;
  for (program = 0; !program && next_program < layout.program_count; next_program++) {
    const Program *next = &layout.programs[next_program];
    if (history.length < next->start) break;
    if (history.length - next->start < next->length) open_program(program = next, next_stretch);
  }
  return program;
}

INLINE bool is_in_code(const Executable *file, u32 offset) {
  return offset >= file->code_start && offset < file->code_end;
}

INLINE u32 offset_in_program(void) { return history.length - program->start + program->skipped; }

// The letters of the word that the latest bytes end in.
static u32 word_hash;

HOT static void code_new_byte(bool is_code) {
  u32 recent = (u32)history.recent;
  bool has_lanes = is_code && program->machine != X86_64;
  u32 lane = history.length & 3;
  u32 contexts[BYTE_CONTEXTS] = {
      hash(1, recent & 0xff),
      hash(2, recent & 0xffff),
      hash(3, recent & 0xffffff),
      is_code     ? hash(7, recent & 0xffff00)
      : word_hash ? hash(6, word_hash)
                  : hash(8 + lane, recent & 0xff000000),
  };
  if (has_lanes) {
    contexts[0] = hash(12 + lane, recent & 0xff);
    contexts[3] = hash(16 + lane, recent & 0xff000000);
  }
  u32 byte = code_byte(NEW_BYTE + is_code, contexts, IF_ENCODING(*upcoming()));
  word_hash = (byte | 32) - 'a' < 26 ? hash(word_hash, byte) : 0;
  add_byte_to_history(byte);
}

HOT static void code_new_bytes(u32 end) {
  word_hash = 0;
  for (u32 judged = history.length; history.length < end; take_new_bytes()) {
    u32 left = end - history.length;
    bool is_code = find_program() && is_in_code(&program->new, offset_in_program());
    if (!is_code && history.length >= judged && left >= MIN_NOISE_BYTES) {
      judged = history.length + MIN(left, MAX_NOISE_BYTES);
      if (code_noise(MIN(left, MAX_NOISE_BYTES))) continue;
    }
    if (!is_code || left < 4 || !code_new_reference(program, to_address(&program->new, offset_in_program())))
      code_new_byte(is_code);
  }
}

HOT static void code_stretch(Stretch stretch) {
  Origin origin = find_origin(stretch.from);
  begin_stretch();
  for (u32 done; (done = history.length - stretch.start) < stretch.length; take_new_bytes()) {
    u64 from = stretch.from + done;
    Block block = {.left = stretch.length - done, .context = origin * 64 + bit_length(stretch.length)};
    block.length = MIN(block.left, BLOCK_BYTES - ((u32)from & (BLOCK_BYTES - 1)));
    block.old = read_old_bytes(from, block.left);
    if (find_program() && from - program->old_from < program->old.length) {
      u32 old_offset = (u32)(from - program->old_from);
      block.program = program;
      block.addresses =
          (Addresses){to_address(&program->old, old_offset), to_address(&program->new, offset_in_program())};
      block.is_code = is_in_code(&program->old, old_offset);
    }
    code_block(&block);
  }
}

void code_part(Origins origins) {
  spend_work(MIB);
  prepare_mixing();
  reset_flags();
  code_layout();
  spend_work(layout.length + (u64)64 * layout.stretch_count +
             (u64)KIB * (layout.program_count + layout.target_stream_count));
  open_old_bytes(origins);
  reset_bytes();
  reset_noise();
  reset_shifts();
  reset_references();
  reset_addresses();
  reset_differences();
  history.length = 0, history.recent = 0;
  next_program = 0, program = 0;
  for (next_stretch = 0; next_stretch < layout.stretch_count; next_stretch++) {
    code_new_bytes(layout.stretches[next_stretch].start);
    code_stretch(layout.stretches[next_stretch]);
  }
  code_new_bytes(layout.length);
}
