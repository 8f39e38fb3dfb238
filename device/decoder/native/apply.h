// The decoder's steps, for a host that runs a patch's parts on several threads.
#pragma once
#include "part.h"

// How many bytes the decoder gathers before it writes them.
extern u32 gathered_bytes;

// Reads a patch's header, and gives where its first part starts.
u64 open_native_patch(Sizes sizes);

// Writes the bytes of the part at an offset of the patch, and gives where the next part starts.
u64 apply_part(u64 offset);
