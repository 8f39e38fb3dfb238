// SHA-256 (FIPS 180-4), with the processor's own instructions where it has them.
#pragma once
#include "../host.h"

enum { DIGEST_DIGITS = 64 };

typedef struct {
  u32 state[8];
  u64 length;
  u8 block[64];
  bool has_instructions;
} Sha256;

void begin_sha256(Sha256 *hash);
void add_to_sha256(Sha256 *hash, const u8 *bytes, u32 length);

// Ends the hash, and says whether it is `digest`, in lower-case hex.
bool has_digest(Sha256 *hash, const char *digest);
