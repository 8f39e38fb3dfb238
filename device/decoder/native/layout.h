// The lists with which a part begins. They say where its bytes come from, and what is known of them.
#pragma once
#include "../deflate/expansion.h"

#define MAX_PART_BYTES (1024 * MIB)
enum { MAX_STRETCHES = 1 << 18, MAX_STREAMS = 1 << 14, MAX_PROGRAMS = 1 << 10, MAX_SEGMENTS = 8 };

// A range of the part that is mostly equal to the old bytes at `from`.
typedef struct {
  u32 start, length;
  u64 from;
} Stretch;

// A deflate stream of the source. With the method 0, its expansion is only its plain bytes.
typedef struct {
  u64 offset;
  u32 first_chunk, method;
} SourceStream;

// A range of the part that is the expansion of a deflate stream. With no recipe, it is an unwind table and its frames.
typedef struct {
  u32 start, plain, recipe;
} TargetStream;

// The bytes of a file from `offset` on are loaded at `address`.
typedef struct {
  u32 offset, address;
} Segment;

// How an executable file lies in memory. `low` and `high` bound its addresses, and the code's are its offsets.
typedef struct {
  u32 length, low, high, code_start, code_end, segment_count;
  Segment segments[MAX_SEGMENTS];
} Executable;

typedef enum { NO_MACHINE, X86_64, ARM64, ARM, THUMB, MACHINES } Machine;

// A range of the part that lies in an executable, from its offset `skipped` on. Its earlier build is at `old_from`.
typedef struct {
  u64 old_from;
  u32 start, length, skipped, machine;
  Executable old, new;
} Program;

typedef struct {
  u32 length, source_stream_count, target_stream_count, program_count, stretch_count;
  SourceStream source_streams[MAX_STREAMS];
  TargetStream target_streams[MAX_STREAMS];
  Program programs[MAX_PROGRAMS];
  Stretch stretches[MAX_STRETCHES];
} Layout;

extern Layout layout;

// Codes `layout`. Each list's ranges are in order, apart, and within the part.
void code_layout(void);
