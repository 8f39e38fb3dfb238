// A deflate stream's expansion is its plain bytes and then its recipe, from which the same bits can be made again.
// The recipe lists only what a search in the manner of zlib fails to predict. docs/patch-format.md describes it.
#pragma once
#include "inflate.h"

#define MAX_EXPANSION (12 * MIB)
// A buffer for expansions has this much more room, as the search reads whole words.
#define EXPANSION_SLACK 8

enum { FINAL_FLAG = 1, TYPE_SHIFT = 1, OWN_HEADER_FLAG = 8 };
enum { MAX_BLOCK_TOKENS = 1 << 20 };
// PNG cuts a stream into chunks. Between two lie the checksum of the one, and the length and type of the next.
enum { CHUNK_GAP = 12 };

// The tokens of the block at hand. Only one stream is expanded or packed at a time.
extern u32 block_tokens[MAX_BLOCK_TOKENS];

typedef struct {
  u64 offset;
  // The bytes before the first gap between chunks, or 0 if the stream is in one piece.
  u32 first_chunk;
} StreamPlace;

typedef struct {
  u32 packed, plain, recipe, gaps;
} ExpansionSizes;

// Inflates the stream at a place in the source, which ends at `end`. Says whether it is valid, and fits.
bool inflate_stream(StreamPlace place, u64 end, u8 *into, u32 room, ExpansionSizes *sizes);

// Adds the recipe after the plain bytes that `inflate_stream` gave. Says whether there is one that fits.
bool add_recipe(StreamPlace place, u32 method, u8 *expansion, u32 room, ExpansionSizes *sizes);

// Makes the stream again, and hands it to `write`. A bad recipe fails the program.
void pack_stream(const u8 *expansion, u32 plain, u32 recipe, void (*write)(const u8 *bytes, u32 length));

INLINE u32 next_chunk_length(const u8 *gap) { return __builtin_bswap32(load32(gap + 4)); }

INLINE bool are_equal(const u8 *a, const u8 *b, u32 length) {
  u32 differing = 0;
  for (u32 index = 0; index < length; index++) differing |= a[index] ^ b[index];
  return differing == 0;
}
