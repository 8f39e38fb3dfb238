// Decodes VCDIFF (RFC 3284) as deltaship writes it: the default code table, no secondary compressor, and xdelta3's
// checksum.
#pragma once
#include "../host.h"

// Applies a patch that starts with the bytes D6 C3 C4. It can be called again for another patch.
void apply_vcdiff_patch(Sizes sizes);
