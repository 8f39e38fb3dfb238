#include "expansion.h"
#include "huffman.h"
#include "matcher.h"

u32 block_tokens[MAX_BLOCK_TOKENS];

static Inflater inflater;
static struct {
  u8 buffer[16 * KIB];
  u64 start, next, end;
  u32 at, filled, chunk_left, gaps, max_gaps;
  bool has_chunks;
  u8 *kept_gaps;
} input;

static int next_raw_byte(void) {
  if (input.at == input.filled) {
    // Most streams are short, so the reads start small.
    u32 wanted = (u32)MIN(input.next - input.start + 512, sizeof input.buffer);
    if (input.next >= input.end) return -1;
    input.filled = (u32)MIN(input.end - input.next, wanted);
    input.at = 0;
    read_source(input.next, input.buffer, input.filled);
    input.next += input.filled;
  }
  return input.buffer[input.at++];
}

static int next_stream_byte(void) {
  if (input.has_chunks && input.chunk_left-- == 0) {
    u8 gap[CHUNK_GAP];
    for (u32 index = 0; index < CHUNK_GAP; index++) gap[index] = (u8)next_raw_byte();
    if (next_chunk_length(gap) == 0 || input.gaps == input.max_gaps) return -1;
    input.chunk_left = next_chunk_length(gap) - 1;
    if (input.kept_gaps) __builtin_memcpy(input.kept_gaps + input.gaps * CHUNK_GAP, gap, CHUNK_GAP);
    input.gaps++;
  }
  return next_raw_byte();
}

static void open_stream(StreamPlace place, u64 end, u32 max_gaps, u8 *kept_gaps) {
  input.start = input.next = place.offset, input.end = end;
  input.at = input.filled = input.gaps = 0;
  input.has_chunks = place.first_chunk != 0, input.chunk_left = place.first_chunk;
  input.max_gaps = max_gaps, input.kept_gaps = kept_gaps;
  inflater.next_byte = next_stream_byte;
  inflater.bits = inflater.bit_count = inflater.is_bad = 0;
}

bool inflate_stream(StreamPlace place, u64 end, u8 *into, u32 room, ExpansionSizes *sizes) {
  open_stream(place, MIN(end, place.offset + 2 * MAX_EXPANSION), MAX_EXPANSION / 64, 0);
  u32 length = 0, blocks = 0;
  do {
    // A block costs time even if it is empty.
    if (++blocks > 16 + length / 64 || !begin_block(&inflater)) return false;
    for (u32 token; (token = read_token(&inflater)) != END_OF_BLOCK;) {
      u32 count = IS_MATCH(token) ? MATCH_LENGTH(token) : 1, distance = MATCH_DISTANCE(token);
      if (token == BAD_TOKEN || count > room - length || distance > length) return false;
      if (!IS_MATCH(token)) into[length++] = (u8)token;
      else
        for (; count > 0; count--, length++) into[length] = into[length - distance];
    }
  } while (!inflater.is_final);
  *sizes = (ExpansionSizes){(u32)(input.next - input.start) - (input.filled - input.at), length, 0, input.gaps};
  return true;
}

static u8 *recipe;
static u32 recipe_length, recipe_room;

static void add_byte(u32 byte) {
  if (recipe_length < recipe_room) recipe[recipe_length] = (u8)byte;
  recipe_length++;
}

static void add_number(u32 number) {
  for (; number >= 128; number >>= 7) add_byte(number | 128);
  add_byte(number);
}

// Lists the tokens that were not predicted, each after the number of those that were.
static bool add_corrections(u32 count) {
  u32 predicted = 0;
  for (u32 index = 0; index < count; index++) {
    u32 token = block_tokens[index];
    if (token == predict_token()) {
      predicted++;
    } else {
      add_number(predicted + 1);
      predicted = 0;
      add_number(IS_MATCH(token) ? MATCH_LENGTH(token) - 2 : 0);
      if (IS_MATCH(token))
        add_number(find_nearest(MATCH_LENGTH(token)) == MATCH_DISTANCE(token) ? 0 : MATCH_DISTANCE(token));
    }
    accept_token(token);
    if (recipe_length > recipe_room || is_matching_too_slow()) return false;
  }
  add_number(0);
  return true;
}

HOT static bool add_block(u32 plain) {
  if (!begin_block(&inflater)) return false;
  u32 count = 0, left = plain - matched_bytes();
  for (u32 token; (token = read_token(&inflater)) != END_OF_BLOCK; block_tokens[count++] = token) {
    u32 length = IS_MATCH(token) ? MATCH_LENGTH(token) : 1;
    if (token == BAD_TOKEN || count == MAX_BLOCK_TOKENS || length > left) return false;
    left -= length;
  }
  u8 header[MAX_HEADER_BYTES];
  bool has_own_header =
      inflater.type == DYNAMIC_BLOCK && (predict_header(block_tokens, count, header) != inflater.header_bits ||
                                         !are_equal(header, inflater.header, MAX_HEADER_BYTES));
  add_byte(inflater.is_final * FINAL_FLAG | inflater.type << TYPE_SHIFT | has_own_header * OWN_HEADER_FLAG);
  add_number(left == 0 ? 0 : count + 1);
  if (inflater.type == STORED_BLOCK) {
    add_byte(inflater.padding);
    skip_stored(count);
    return true;
  }
  if (!add_corrections(count)) return false;
  if (has_own_header)
    for (u32 bit = 0; bit < inflater.header_bits; bit += 8) add_byte(inflater.header[bit >> 3]);
  return true;
}

bool add_recipe(StreamPlace place, u32 method, u8 *expansion, u32 room, ExpansionSizes *sizes) {
  recipe = expansion + sizes->plain, recipe_room = room - sizes->plain, recipe_length = 0;
  add_byte(method);
  add_number(sizes->gaps);
  if (sizes->gaps) add_number(place.first_chunk);
  if (!is_method(method) || recipe_length + sizes->gaps * CHUNK_GAP > recipe_room) return false;
  open_stream(place, place.offset + sizes->packed, sizes->gaps, recipe + recipe_length);
  recipe_length += sizes->gaps * CHUNK_GAP;
  begin_matching(expansion, sizes->plain, method);
  do {
    if (!add_block(sizes->plain)) return false;
  } while (!inflater.is_final);
  add_byte(inflater.bits);
  sizes->recipe = recipe_length;
  return recipe_length <= recipe_room;
}
