#include "huffman.h"

enum { MAX_NODES = 2 * LITERAL_CODES };

// Symbols come first, and then the inner nodes in the order of their making.
static u32 weights[MAX_NODES];
static u16 parents[MAX_NODES], heights[MAX_NODES], heap[MAX_NODES];
static u32 heap_size;

INLINE bool is_no_heavier(u32 a, u32 b) {
  return weights[a] < weights[b] || (weights[a] == weights[b] && heights[a] <= heights[b]);
}

// The heap starts at index 1. Its handling of ties decides the codes, so it must stay as it is.
static void sift_down(u32 at) {
  u16 node = heap[at];
  for (u32 child; (child = 2 * at) <= heap_size; at = child) {
    if (child < heap_size && is_no_heavier(heap[child + 1], heap[child])) child++;
    if (is_no_heavier(node, heap[child])) break;
    heap[at] = heap[child];
  }
  heap[at] = node;
}

// Turns a tree into lengths of at most `limit`. `merged` lists its nodes from the lightest, without the root.
static void measure_lengths(const u16 *merged, u32 nodes, u32 root, u32 symbols, u32 limit, u8 *lengths) {
  u8 depths[MAX_NODES];
  u32 counts[17] = {0};
  i32 excess = 0;
  depths[root] = 0;
  for (u32 index = nodes; index-- > 0;) {
    u32 node = merged[index], depth = depths[parents[node]] + 1u;
    excess += depth > limit;
    depths[node] = (u8)MIN(depth, limit);
    if (node < symbols) counts[lengths[node] = depths[node]]++;
  }
  if (excess == 0) return;
  for (; excess > 0; excess -= 2) {
    u32 length = limit - 1;
    while (length > 1 && counts[length] == 0) length--;
    counts[length]--;
    counts[length + 1] += 2;
    counts[limit]--;
  }
  for (u32 index = 0, length = limit; index < nodes; index++) {
    if (merged[index] >= symbols) continue;
    while (length > 1 && counts[length] == 0) length--;
    counts[length]--;
    lengths[merged[index]] = (u8)length;
  }
}

// Gives the number of symbols up to the last that has a code.
static u32 choose_lengths(const u32 *counts, u32 symbols, u32 limit, u8 *lengths) {
  u32 used = 0;
  heap_size = 0;
  for (u32 symbol = 0; symbol < symbols; symbol++) {
    weights[symbol] = counts[symbol];
    heights[symbol] = lengths[symbol] = 0;
    if (counts[symbol]) used = (heap[++heap_size] = (u16)symbol) + 1u;
  }
  while (heap_size < 2) {
    u32 symbol = used < 3 ? used++ : 0;
    weights[heap[++heap_size] = (u16)symbol] = 1;
  }
  for (u32 at = heap_size / 2; at >= 1; at--) sift_down(at);

  u16 merged[MAX_NODES];
  u32 nodes = 0, next = symbols;
  for (; heap_size >= 2; next++) {
    u16 first = merged[nodes++] = heap[1];
    heap[1] = heap[heap_size--];
    sift_down(1);
    u16 second = merged[nodes++] = heap[1];
    weights[next] = weights[first] + weights[second];
    heights[next] = MAX(heights[first], heights[second]) + 1;
    heap[1] = parents[first] = parents[second] = (u16)next;
    sift_down(1);
  }
  measure_lengths(merged, nodes, next - 1, symbols, limit, lengths);
  return used;
}

// Appends the run-length symbols of some lengths, each as `extra << 5 | symbol`, and gives their new number.
static u32 add_runs(const u8 *lengths, u32 count, u16 *runs, u32 listed) {
  for (u32 at = 0, previous = 16; at < count;) {
    u32 length = lengths[at], is_new = length != previous, run = 1;
    u32 longest = length == 0 ? 138 : 6 + is_new;
    while (run < longest && at + run < count && lengths[at + run] == length) run++;
    at += run;
    previous = length;
    if (run < 3u + (length != 0 && is_new)) {
      while (run--) runs[listed++] = (u16)length;
    } else if (length == 0) {
      runs[listed++] = (u16)(run <= 10 ? (run - 3) << 5 | 17 : (run - 11) << 5 | 18);
    } else {
      if (is_new) runs[listed++] = (u16)length;
      runs[listed++] = (u16)((run - is_new - 3) << 5 | 16);
    }
  }
  return listed;
}

static u32 append_bits(u8 *header, u32 at, u32 value, u32 count) {
  for (; count > 0; count--, value >>= 1, at++) header[at >> 3] |= (u8)((value & 1) << (at & 7));
  return at;
}

u32 predict_header(const u32 *tokens, u32 count, u8 header[MAX_HEADER_BYTES]) {
  u32 literal_counts[LITERAL_CODES] = {[END_OF_BLOCK] = 1}, distance_counts[DISTANCE_CODES] = {0};
  for (u32 index = 0; index < count; index++) {
    u32 token = tokens[index];
    literal_counts[IS_MATCH(token) ? 257 + length_code(MATCH_LENGTH(token)) : token]++;
    if (IS_MATCH(token)) distance_counts[distance_code(MATCH_DISTANCE(token))]++;
  }
  CodeLengths lengths;
  u32 literals = choose_lengths(literal_counts, 286, 15, lengths.literals);
  u32 distances = choose_lengths(distance_counts, 30, 15, lengths.distances);

  u16 runs[LITERAL_CODES + DISTANCE_CODES], codes[LENGTH_CODES];
  u32 run_count = add_runs(lengths.distances, distances, runs, add_runs(lengths.literals, literals, runs, 0));
  u32 run_counts[LENGTH_CODES] = {0}, listed = LENGTH_CODES;
  u8 short_lengths[LENGTH_CODES];
  for (u32 index = 0; index < run_count; index++) run_counts[runs[index] & 31]++;
  choose_lengths(run_counts, LENGTH_CODES, 7, short_lengths);
  assign_codes(short_lengths, LENGTH_CODES, codes);
  while (listed > 4 && short_lengths[LENGTH_CODE_ORDER[listed - 1]] == 0) listed--;

  __builtin_memset(header, 0, MAX_HEADER_BYTES);
  u32 at = append_bits(header, 0, (literals - 257) | (distances - 1) << 5 | (listed - 4) << 10, 14);
  for (u32 index = 0; index < listed; index++) at = append_bits(header, at, short_lengths[LENGTH_CODE_ORDER[index]], 3);
  for (u32 index = 0; index < run_count; index++) {
    u32 symbol = runs[index] & 31;
    at = append_bits(header, at, codes[symbol], short_lengths[symbol]);
    at = append_bits(header, at, runs[index] >> 5, symbol < 16 ? 0 : symbol < 18 ? symbol - 14 : 7);
  }
  return at;
}
