// Says where each byte of an unpacked layer's tar is: in the index itself, or in one of the layer's files.
// The index is a temporary file of pages, of which one is in memory.
#pragma once
#include "../host.h"

enum { MAX_PATH = 4096, PAGE_RECORD_BYTES = 8 * KIB - 16 };

// The records for the tar's bytes from `start` to `end`.
typedef struct {
  u64 start, end;
  u8 records[PAGE_RECORD_BYTES];
} IndexPage;

// Start with all of it zero but `file`, and `folder`, which holds the layer's files.
typedef struct {
  int file, folder;
  u32 page_count;
  IndexPage page;
  // While it is written: the page's bytes in use, the length of the literals that end them, and zeros that wait.
  u32 used, open_literals, zeros;
} LayerIndex;

void add_byte_to_index(LayerIndex *index, u8 byte);
void add_file_to_index(LayerIndex *index, const char *path, u64 size);

// Gives the size of the tar.
u64 finish_index(LayerIndex *index);

// Fills `into` with bytes of the tar, or stops the program.
void read_through_index(LayerIndex *index, u64 offset, u8 *into, u32 length);
