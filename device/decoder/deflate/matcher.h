// Predicts the tokens that a compressor made of some plain bytes, by searching as zlib does.
#pragma once
#include "inflate.h"

// A method is a level of zlib from 1 to 9, plus 16 if it hashes four bytes, as Chromium's zlib and Go do.
INLINE bool is_method(u32 method) { return method < 32 && (method & 15) >= 1 && (method & 15) <= 9; }

// Eight bytes beyond the end must be readable.
void begin_matching(const u8 *plain, u32 length, u32 method);

// Gives the token that is expected next. There must be bytes left.
u32 predict_token(void);

// Gives the distance of the nearest match of this length that the search can see, or 0.
u32 find_nearest(u32 length);

// Moves past the token that really came.
void accept_token(u32 token);

// Moves past the bytes of a stored block.
void skip_stored(u32 count);

u32 matched_bytes(void);

// Some bytes make every search long. They are refused, so that time stays in proportion.
bool is_matching_too_slow(void);
