// A patch's sources, read as if they were laid end to end.
#pragma once
#include "../host.h"

// Gives their size. Each is a file, or a folder with a layer's `tar-split.json.gz` and `diff`, where its index is made.
u64 open_sources(u32 count, char **paths);
