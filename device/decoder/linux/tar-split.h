// Reads tar-split.json.gz, in which Docker's classic store lists the parts of a layer's tar, one JSON object on each
// line.
#pragma once
#include "layer-index.h"

// Adds each part to the index, and says whether the file was as expected.
bool read_tar_split(int file, LayerIndex *index);
