// Reads one gzip file from its start, a byte at a time. Its checksum is not compared, as each layer's digest is.
#pragma once
#include "../host.h"

enum { GZIP_END = -1, GZIP_BAD = -2 };

void begin_gzip(int file);

// Gives a byte, GZIP_END or GZIP_BAD.
int read_gzip_byte(void);
