// Reads a deflate stream (RFC 1951) as blocks of tokens. Bad input is reported, and never fails the program.
#pragma once
#include "../host.h"

// A token is a literal byte, or a match as `distance << 9 | length`.
#define IS_MATCH(token) ((token) >= 512)
#define MATCH_LENGTH(token) ((token)&511)
#define MATCH_DISTANCE(token) ((token) >> 9)
#define END_OF_BLOCK 256u
#define BAD_TOKEN 257u

enum { STORED_BLOCK, FIXED_BLOCK, DYNAMIC_BLOCK };
enum { LITERAL_CODES = 288, DISTANCE_CODES = 32, LENGTH_CODES = 19, FAST_BITS = 9, MAX_HEADER_BYTES = 640 };

extern const u16 LENGTH_BASE[29], DISTANCE_BASE[30];
extern const u8 LENGTH_EXTRA[29], DISTANCE_EXTRA[30], LENGTH_CODE_ORDER[LENGTH_CODES];

// The lengths of a block's Huffman codes.
typedef struct {
  u8 literals[LITERAL_CODES], distances[DISTANCE_CODES];
} CodeLengths;

typedef struct {
  u16 fast[1 << FAST_BITS], counts[16], symbols[LITERAL_CODES];
} HuffmanTable;

// Start with all of it zero but `next_byte`, which gives -1 at the end. No byte beyond the stream is asked for.
typedef struct {
  int (*next_byte)(void);
  u32 bits, bit_count;
  bool is_bad, is_final;
  u32 type, stored_left;
  // The bits that a stored block skips to reach a whole byte.
  u32 padding;
  CodeLengths lengths;
  HuffmanTable literals, distances;
  // A dynamic block's description of its codes, bit for bit.
  u8 header[MAX_HEADER_BYTES];
  u32 header_bits;
} Inflater;

// Reads a block's header, and says whether it is valid.
bool begin_block(Inflater *inflater);

// Gives the block's next token, END_OF_BLOCK or BAD_TOKEN. The caller checks that a match stays within its history.
u32 read_token(Inflater *inflater);

// Reads what follows the first three bits of a dynamic block, into `lengths` and `header`.
bool read_code_lengths(Inflater *inflater);

void set_fixed_lengths(CodeLengths *lengths);

// Gives each symbol its canonical code, with the first bit lowest.
void assign_codes(const u8 *lengths, u32 count, u16 *codes);
