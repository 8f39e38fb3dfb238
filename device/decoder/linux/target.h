// Standard output, which gets the target as it is, or as an entry of an image archive.
#pragma once
#include "../host.h"

// With a digest, the target is the layer of that diff ID in an archive. With none, it is bare bytes.
void begin_target(u64 size, const char *digest);

// The last bytes are held back until here, so that a reader never gets the whole of a wrong layer.
void end_target(void);
