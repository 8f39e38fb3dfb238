#include "expansion.h"
#include "huffman.h"
#include "matcher.h"

static _Noreturn void refuse(void) { fail("the recipe of a deflate stream is wrong"); }

static const u8 *recipe, *recipe_end;

static int take_byte(void) {
  if (recipe == recipe_end) refuse();
  return *recipe++;
}

static u32 take_number(void) {
  for (u32 number = 0, shift = 0; shift < 32; shift += 7) {
    u32 byte = (u32)take_byte();
    number |= (byte & 127) << shift;
    if (byte < 128) return number;
  }
  refuse();
}

static struct {
  u8 buffer[16 * KIB];
  u32 filled, bits, bit_count, chunk_left, gaps_left;
  const u8 *gaps;
  void (*write)(const u8 *bytes, u32 length);
} output;

static void flush(void) {
  output.write(output.buffer, output.filled);
  output.filled = 0;
}

static void put_gap(void) {
  flush();
  output.write(output.gaps, CHUNK_GAP);
  output.chunk_left = next_chunk_length(output.gaps) - 1;
  output.gaps += CHUNK_GAP;
  output.gaps_left--;
}

INLINE void put_bits(u32 value, u32 count) {
  output.bits |= value << output.bit_count;
  for (output.bit_count += count; output.bit_count >= 8; output.bit_count -= 8, output.bits >>= 8) {
    if (output.gaps_left && output.chunk_left-- == 0) put_gap();
    output.buffer[output.filled++] = (u8)output.bits;
    if (output.filled == sizeof output.buffer) flush();
  }
}

static void put_padding(void) {
  u32 count = -output.bit_count & 7;
  put_bits((u32)take_byte() & ((1u << count) - 1), count);
}

static u32 take_correction(const u8 *plain, u32 size) {
  u32 at = matched_bytes(), length = take_number();
  if (length == 0) return plain[at];
  if (length > 256 || (length += 2) > size - at) refuse();
  u32 distance = take_number();
  if (distance == 0) distance = find_nearest(length);
  if (distance == 0 || distance > MIN(at, 32768)) refuse();
  return distance << 9 | length;
}

// Finds `wanted` tokens, or as many as the plain bytes have left, and gives their number.
HOT static u32 find_tokens(const u8 *plain, u32 size, u32 wanted) {
  u32 count = 0, until_correction = take_number();
  for (; count < wanted && matched_bytes() < size; count++) {
    u32 token = predict_token();
    if (until_correction && --until_correction == 0) {
      token = take_correction(plain, size);
      until_correction = take_number();
    }
    if (count == MAX_BLOCK_TOKENS || is_matching_too_slow()) refuse();
    accept_token(block_tokens[count] = token);
  }
  if (until_correction) refuse();
  return count;
}

HOT static void put_tokens(const CodeLengths *lengths, u32 count) {
  u16 literals[LITERAL_CODES], distances[DISTANCE_CODES];
  assign_codes(lengths->literals, LITERAL_CODES, literals);
  assign_codes(lengths->distances, DISTANCE_CODES, distances);
  for (u32 index = 0; index < count; index++) {
    u32 token = block_tokens[index];
    if (!IS_MATCH(token)) {
      put_bits(literals[token], lengths->literals[token]);
      continue;
    }
    u32 code = length_code(MATCH_LENGTH(token));
    put_bits(literals[257 + code], lengths->literals[257 + code]);
    put_bits(MATCH_LENGTH(token) - LENGTH_BASE[code], LENGTH_EXTRA[code]);
    code = distance_code(MATCH_DISTANCE(token));
    put_bits(distances[code], lengths->distances[code]);
    put_bits(MATCH_DISTANCE(token) - DISTANCE_BASE[code], DISTANCE_EXTRA[code]);
  }
  put_bits(literals[END_OF_BLOCK], lengths->literals[END_OF_BLOCK]);
}

static u8 predicted_header[MAX_HEADER_BYTES];
static u32 predicted_at;

static int take_predicted_byte(void) { return predicted_at < MAX_HEADER_BYTES ? predicted_header[predicted_at++] : -1; }

static void put_coded_block(u32 flags, const u8 *plain, u32 size, u32 wanted) {
  static Inflater header;
  u32 count = find_tokens(plain, size, wanted);
  if ((flags >> TYPE_SHIFT & 3) == FIXED_BLOCK) {
    set_fixed_lengths(&header.lengths);
  } else {
    if (!(flags & OWN_HEADER_FLAG)) predict_header(block_tokens, count, predicted_header);
    header.next_byte = flags & OWN_HEADER_FLAG ? take_byte : take_predicted_byte;
    header.bits = header.bit_count = header.is_bad = predicted_at = 0;
    if (!read_code_lengths(&header)) refuse();
    for (u32 bit = 0; bit < header.header_bits; bit += 8)
      put_bits(header.header[bit >> 3], MIN(header.header_bits - bit, 8));
  }
  put_tokens(&header.lengths, count);
}

static void put_stored_block(const u8 *plain, u32 count) {
  if (count > 0xffff) refuse();
  put_padding();
  put_bits(count, 16);
  put_bits(count ^ 0xffff, 16);
  for (u32 index = 0; index < count; index++) put_bits(plain[matched_bytes() + index], 8);
  skip_stored(count);
}

void pack_stream(const u8 *expansion, u32 plain, u32 recipe_length, void (*write)(const u8 *bytes, u32 length)) {
  recipe = expansion + plain, recipe_end = recipe + recipe_length;
  u32 method = (u32)take_byte(), flags;
  output.write = write;
  output.filled = output.bits = output.bit_count = 0;
  output.gaps_left = take_number();
  output.chunk_left = output.gaps_left ? take_number() : 0;
  if (!is_method(method) || (u64)output.gaps_left * CHUNK_GAP > (u64)(recipe_end - recipe)) refuse();
  output.gaps = recipe;
  recipe += output.gaps_left * CHUNK_GAP;
  begin_matching(expansion, plain, method);
  u32 blocks = 0;
  do {
    flags = (u32)take_byte();
    u32 type = flags >> TYPE_SHIFT & 3, wanted = take_number() - 1;
    if (flags > 15 || type > DYNAMIC_BLOCK || ++blocks > 16 + matched_bytes() / 64) refuse();
    put_bits(flags & 7, 3);
    if (type == STORED_BLOCK) put_stored_block(expansion, MIN(wanted, plain - matched_bytes()));
    else put_coded_block(flags, expansion, plain, wanted);
  } while (!(flags & FINAL_FLAG));
  put_padding();
  if (recipe != recipe_end || matched_bytes() != plain) refuse();
  flush();
}
