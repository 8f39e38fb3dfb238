#include "matcher.h"

enum { WINDOW = 1 << 15, MAX_DISTANCE = WINDOW - 262, FAR_FOR_THREE = 4096, STEPS_PER_BYTE = 256 };

typedef struct {
  u16 good, lazy, nice, chain;
} Level;

static const Level LEVELS[9] = {{4, 4, 8, 4},      {4, 5, 16, 8},        {4, 6, 32, 32},
                                {4, 4, 16, 16},    {8, 16, 32, 32},      {8, 16, 128, 128},
                                {8, 32, 128, 256}, {32, 128, 258, 1024}, {32, 258, 258, 4096}};

// Places count from `origin`, which moves on for each stream, so that the tables need no clearing.
static u32 heads[WINDOW], links[WINDOW], origin;
static const u8 *bytes;
static u32 size, at, inserted, hashed_bytes, ahead;
static u64 steps;
static Level level;
static bool is_greedy, has_ahead;

void begin_matching(const u8 *plain, u32 length, u32 method) {
  origin += size;
  if (origin >= 1u << 31) {
    __builtin_memset(heads, 0, sizeof heads);
    origin = 0;
  }
  bytes = plain, size = length, at = inserted = 0, steps = 0, has_ahead = false;
  level = LEVELS[(method & 15) - 1];
  is_greedy = (method & 15) <= 3;
  hashed_bytes = method & 16 ? 4 : 3;
}

INLINE void insert_through(u32 last) {
  for (; inserted <= last; inserted++) {
    u32 word = load32(bytes + inserted), *link = &links[inserted & (WINDOW - 1)];
    u32 hash =
        hashed_bytes == 4 ? (word * 66521 + 66521) >> 16 : word << 10 ^ (word >> 8 & 255) << 5 ^ (word >> 16 & 255);
    *link = 0;
    if (inserted + hashed_bytes > size) continue;
    *link = heads[hash & (WINDOW - 1)];
    heads[hash & (WINDOW - 1)] = origin + inserted;
  }
}

INLINE u32 count_equal(const u8 *a, const u8 *b, u32 limit) {
  for (u32 count = 0; count < limit; count += 4) {
    u32 differing = load32(a + count) ^ load32(b + count);
    if (differing) return MIN(count + ((u32)__builtin_ctz(differing) >> 3), limit);
  }
  return limit;
}

// Gives the longest match at `place` that beats `best`, or 0. The first place of a stream is never a candidate.
HOT static u32 search(u32 place, u32 best, u32 enough, u32 chain) {
  insert_through(place);
  u32 limit = MIN(size - place, 258), found = 0, left = chain;
  u32 floor = origin + (place > MAX_DISTANCE ? place - MAX_DISTANCE : 0), link = links[place & (WINDOW - 1)];
  if (best >= limit) return 0;
  const u8 *here = bytes + place;
  // Only the first candidate may lie at the greatest distance.
  for (bool is_near = link > origin && link >= floor; is_near && left > 0; is_near = link > floor, left--) {
    const u8 *there = bytes + (link - origin);
    link = links[(link - origin) & (WINDOW - 1)];
    if (there[best] != here[best] || there[best - 1] != here[best - 1]) continue;
    u32 length = count_equal(here, there, limit);
    steps += length >> 3;
    if (length <= best) continue;
    found = (u32)(here - there) << 9 | (best = length);
    if (best >= MIN(enough, limit)) break;
  }
  steps += chain - left;
  return found;
}

u32 predict_token(void) {
  u32 match = has_ahead ? ahead : search(at, 2, level.nice, level.chain), length = MATCH_LENGTH(match);
  has_ahead = false;
  if (!match) return bytes[at];
  if (is_greedy) return match;
  if (length == 3 && MATCH_DISTANCE(match) > FAR_FOR_THREE) return bytes[at];
  if (length >= level.lazy) return match;
  ahead = search(at + 1, length, level.nice, length >= level.good ? level.chain >> 2 : level.chain);
  has_ahead = ahead != 0;
  return has_ahead ? bytes[at] : match;
}

u32 find_nearest(u32 length) { return MATCH_DISTANCE(search(at, length - 1, length, level.chain)); }

void accept_token(u32 token) {
  if (!IS_MATCH(token)) {
    at++;
    return;
  }
  has_ahead = false;
  at += MATCH_LENGTH(token);
  if (is_greedy && MATCH_LENGTH(token) > level.lazy) inserted = at;
}

void skip_stored(u32 count) {
  has_ahead = false;
  at += count;
}

u32 matched_bytes(void) { return at; }

bool is_matching_too_slow(void) { return steps > (u64)(at + 1024) * STEPS_PER_BYTE; }
