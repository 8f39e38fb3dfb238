#include "inflate.h"

const u16 LENGTH_BASE[29] = {3,  4,  5,  6,  7,  8,  9,  10, 11,  13,  15,  17,  19,  23, 27,
                             31, 35, 43, 51, 59, 67, 83, 99, 115, 131, 163, 195, 227, 258};
const u8 LENGTH_EXTRA[29] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 0};
const u16 DISTANCE_BASE[30] = {1,   2,   3,   4,   5,   7,    9,    13,   17,   25,   33,   49,   65,    97,    129,
                               193, 257, 385, 513, 769, 1025, 1537, 2049, 3073, 4097, 6145, 8193, 12289, 16385, 24577};
const u8 DISTANCE_EXTRA[30] = {0, 0, 0, 0, 1, 1, 2, 2,  3,  3,  4,  4,  5,  5,  6,
                               6, 7, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 13, 13};
const u8 LENGTH_CODE_ORDER[LENGTH_CODES] = {16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};

#define NO_SYMBOL 511u

INLINE void add_byte(Inflater *inflater) {
  int byte = inflater->next_byte();
  inflater->is_bad |= byte < 0;
  inflater->bits |= (u32)(u8)byte << inflater->bit_count;
  inflater->bit_count += 8;
}

INLINE u32 read_bits(Inflater *inflater, u32 count) {
  while (inflater->bit_count < count) add_byte(inflater);
  u32 value = inflater->bits & ((1u << count) - 1);
  inflater->bits >>= count;
  inflater->bit_count -= count;
  return value;
}

void assign_codes(const u8 *lengths, u32 count, u16 *codes) {
  u32 next[17] = {0};
  for (u32 symbol = 0; symbol < count; symbol++) next[lengths[symbol] + 1]++;
  next[1] = 0;
  for (u32 length = 2; length < 16; length++) next[length] = (next[length - 1] + next[length]) << 1;
  for (u32 symbol = 0; symbol < count; symbol++) {
    u32 length = lengths[symbol];
    codes[symbol] = length ? __builtin_bitreverse16((u16)next[length]++) >> (16 - length) : 0;
  }
}

// Says whether the codes fit into their space. They need not fill it.
static bool build_table(HuffmanTable *table, const u8 *lengths, u32 count) {
  u16 codes[LITERAL_CODES], starts[17] = {0};
  __builtin_memset(table, 0, sizeof *table);
  for (u32 symbol = 0; symbol < count; symbol++) table->counts[lengths[symbol]]++;
  i32 room = 1;
  for (u32 length = 1; length < 16; length++) {
    room = 2 * room - table->counts[length];
    if (room < 0) return false;
    starts[length + 1] = starts[length] + table->counts[length];
  }
  assign_codes(lengths, count, codes);
  for (u32 symbol = 0; symbol < count; symbol++) {
    u32 length = lengths[symbol];
    if (length == 0) continue;
    table->symbols[starts[length]++] = (u16)symbol;
    if (length > FAST_BITS) continue;
    for (u32 at = codes[symbol]; at < 1 << FAST_BITS; at += 1u << length) table->fast[at] = (u16)(symbol << 4 | length);
  }
  return true;
}

static u32 read_long_symbol(Inflater *inflater, const HuffmanTable *table) {
  u32 code = 0, skipped = 0;
  for (u32 length = 1; length < 16; length++) {
    code = code << 1 | read_bits(inflater, 1);
    if (code < table->counts[length]) return table->symbols[skipped + code];
    code -= table->counts[length];
    skipped += table->counts[length];
  }
  return NO_SYMBOL;
}

// A byte is fetched only once the bits at hand are seen to be too few.
INLINE u32 read_symbol(Inflater *inflater, const HuffmanTable *table) {
  for (;; add_byte(inflater)) {
    u32 entry = table->fast[inflater->bits & ((1 << FAST_BITS) - 1)];
    if (entry && (entry & 15) <= inflater->bit_count) {
      read_bits(inflater, entry & 15);
      return entry >> 4;
    }
    if (inflater->bit_count >= FAST_BITS) return read_long_symbol(inflater, table);
  }
}

static void record_bits(Inflater *inflater, u32 value, u32 count) {
  for (; count > 0; count--, value >>= 1, inflater->header_bits++)
    inflater->header[inflater->header_bits >> 3] |= (u8)((value & 1) << (inflater->header_bits & 7));
}

static u32 read_header_bits(Inflater *inflater, u32 count) {
  u32 value = read_bits(inflater, count);
  record_bits(inflater, value, count);
  return value;
}

bool read_code_lengths(Inflater *inflater) {
  __builtin_memset(inflater->header, 0, MAX_HEADER_BYTES);
  inflater->header_bits = 0;
  u32 literal_count = 257 + read_header_bits(inflater, 5);
  u32 total = literal_count + 1 + read_header_bits(inflater, 5);
  u32 listed = 4 + read_header_bits(inflater, 4);
  u8 short_lengths[LENGTH_CODES] = {0}, all[LITERAL_CODES + DISTANCE_CODES];
  u16 codes[LENGTH_CODES];
  for (u32 index = 0; index < listed; index++)
    short_lengths[LENGTH_CODE_ORDER[index]] = (u8)read_header_bits(inflater, 3);
  if (!build_table(&inflater->literals, short_lengths, LENGTH_CODES)) return false;
  assign_codes(short_lengths, LENGTH_CODES, codes);

  for (u32 done = 0; done < total;) {
    u32 symbol = read_symbol(inflater, &inflater->literals);
    if (symbol == NO_SYMBOL || (symbol == 16 && done == 0)) return false;
    record_bits(inflater, codes[symbol], short_lengths[symbol]);
    u8 length = symbol < 16 ? (u8)symbol : symbol == 16 ? all[done - 1] : 0;
    u32 times = symbol < 16   ? 1
                : symbol < 18 ? 3 + read_header_bits(inflater, symbol - 14)
                              : 11 + read_header_bits(inflater, 7);
    if (times > total - done) return false;
    while (times--) all[done++] = length;
  }
  __builtin_memset(&inflater->lengths, 0, sizeof inflater->lengths);
  __builtin_memcpy(inflater->lengths.literals, all, literal_count);
  __builtin_memcpy(inflater->lengths.distances, all + literal_count, total - literal_count);
  return !inflater->is_bad;
}

void set_fixed_lengths(CodeLengths *lengths) {
  for (u32 symbol = 0; symbol < LITERAL_CODES; symbol++)
    lengths->literals[symbol] = symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : 8;
  __builtin_memset(lengths->distances, 5, DISTANCE_CODES);
}

bool begin_block(Inflater *inflater) {
  inflater->is_final = read_bits(inflater, 1);
  inflater->type = read_bits(inflater, 2);
  if (inflater->type == STORED_BLOCK) {
    inflater->padding = read_bits(inflater, inflater->bit_count);
    inflater->stored_left = read_bits(inflater, 16);
    return (read_bits(inflater, 16) ^ 0xffff) == inflater->stored_left && !inflater->is_bad;
  }
  if (inflater->type == FIXED_BLOCK) set_fixed_lengths(&inflater->lengths);
  else if (inflater->type != DYNAMIC_BLOCK || !read_code_lengths(inflater)) return false;
  return build_table(&inflater->literals, inflater->lengths.literals, LITERAL_CODES) &&
         build_table(&inflater->distances, inflater->lengths.distances, DISTANCE_CODES) && !inflater->is_bad;
}

HOT u32 read_token(Inflater *inflater) {
  u32 token;
  if (inflater->type == STORED_BLOCK) {
    if (inflater->stored_left == 0) return END_OF_BLOCK;
    inflater->stored_left--;
    token = read_bits(inflater, 8);
  } else if ((token = read_symbol(inflater, &inflater->literals)) > END_OF_BLOCK) {
    u32 code = token - 257;
    if (code >= 29) return BAD_TOKEN;
    token = LENGTH_BASE[code] + read_bits(inflater, LENGTH_EXTRA[code]);
    code = read_symbol(inflater, &inflater->distances);
    if (code >= 30) return BAD_TOKEN;
    token |= (DISTANCE_BASE[code] + read_bits(inflater, DISTANCE_EXTRA[code])) << 9;
  }
  return inflater->is_bad ? BAD_TOKEN : token;
}
