// An ELF file's .eh_frame_hdr is a sorted index of its .eh_frame. It changes all over in each build, so it is not sent
// but made again.
#pragma once
#include "../host.h"

// Fills in the entries of the index that `bytes` start with. Says whether the frames that it points to are as expected.
bool fill_unwind_table(u8 *bytes, u32 length);
