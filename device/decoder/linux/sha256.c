#include "sha256.h"
#include "system.h"

static const u32 FIRST_STATE[8] = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
                                   0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19};

static const u32 ROUND_CONSTANTS[64] = {
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2};

#define ROTATE __builtin_rotateright32

static void mix_portably(u32 *state, const u8 *bytes, u32 blocks) {
  for (; blocks > 0; blocks--, bytes += 64) {
    u32 words[64];
    for (u32 at = 0; at < 16; at++) words[at] = __builtin_bswap32(load32(bytes + 4 * at));
    for (u32 at = 16; at < 64; at++) {
      u32 far = words[at - 15], near = words[at - 2];
      words[at] = words[at - 16] + (ROTATE(far, 7) ^ ROTATE(far, 18) ^ far >> 3) + words[at - 7] +
                  (ROTATE(near, 17) ^ ROTATE(near, 19) ^ near >> 10);
    }
    u32 a = state[0], b = state[1], c = state[2], d = state[3], e = state[4], f = state[5], g = state[6], h = state[7];
#pragma unroll 8
    for (u32 at = 0; at < 64; at++) {
      u32 first =
          h + (ROTATE(e, 6) ^ ROTATE(e, 11) ^ ROTATE(e, 25)) + (g ^ (e & (f ^ g))) + ROUND_CONSTANTS[at] + words[at];
      u32 second = (ROTATE(a, 2) ^ ROTATE(a, 13) ^ ROTATE(a, 22)) + ((a & b) | (c & (a | b)));
      h = g, g = f, f = e, e = d + first, d = c, c = b, b = a, a = first + second;
    }
    state[0] += a, state[1] += b, state[2] += c, state[3] += d, state[4] += e, state[5] += f, state[6] += g,
        state[7] += h;
  }
}

#ifndef __arm__
typedef u32 Words __attribute__((vector_size(16), aligned(1), may_alias));
typedef u8 Bytes __attribute__((vector_size(16), aligned(1), may_alias));

#define LOAD_BIG_ENDIAN(at)                                                                                            \
  (Words)                                                                                                              \
      __builtin_shufflevector(*(const Bytes *)(at), (Bytes){0}, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12)
#endif

#if defined(__x86_64__)
static bool has_instructions(void) {
  u32 leaf = 0, features, subleaf = 0;
  __asm__("cpuid" : "+a"(leaf), "=b"(features), "+c"(subleaf) : : "edx");
  if (leaf < 7) return false;
  leaf = 7, subleaf = 0;
  __asm__("cpuid" : "+a"(leaf), "=b"(features), "+c"(subleaf) : : "edx");
  return features >> 29 & 1;
}

__attribute__((target("sha,ssse3"))) static void mix_by_instructions(u32 *state, const u8 *bytes, u32 blocks) {
  Words abef = {state[5], state[4], state[1], state[0]}, cdgh = {state[7], state[6], state[3], state[2]};
  for (; blocks > 0; blocks--, bytes += 64) {
    Words words[16], old_abef = abef, old_cdgh = cdgh;
#pragma unroll
    for (u32 at = 0; at < 16; at++) {
      words[at] =
          at < 4
              ? LOAD_BIG_ENDIAN(bytes + 16 * at)
              : (Words)__builtin_ia32_sha256msg2((Words)__builtin_ia32_sha256msg1(words[at - 4], words[at - 3]) +
                                                     __builtin_shufflevector(words[at - 2], words[at - 1], 1, 2, 3, 4),
                                                 words[at - 1]);
      Words sum = words[at] + *(const Words *)(ROUND_CONSTANTS + 4 * at);
      cdgh = (Words)__builtin_ia32_sha256rnds2(cdgh, abef, sum);
      abef = (Words)__builtin_ia32_sha256rnds2(abef, cdgh, __builtin_shufflevector(sum, sum, 2, 3, 0, 1));
    }
    abef += old_abef, cdgh += old_cdgh;
  }
  *(Words *)state = __builtin_shufflevector(abef, cdgh, 3, 2, 7, 6);
  *(Words *)(state + 4) = __builtin_shufflevector(abef, cdgh, 1, 0, 5, 4);
}
#elif defined(__aarch64__)
static bool has_instructions(void) { return hardware_features >> 6 & 1; }

__attribute__((target("sha2"))) static void mix_by_instructions(u32 *state, const u8 *bytes, u32 blocks) {
  Words abcd = *(Words *)state, efgh = *(Words *)(state + 4);
  for (; blocks > 0; blocks--, bytes += 64) {
    Words words[16], old_abcd = abcd, old_efgh = efgh;
#pragma unroll
    for (u32 at = 0; at < 16; at++) {
      Words next = at < 4 ? LOAD_BIG_ENDIAN(bytes + 16 * at) : words[at - 4];
      if (at >= 4)
        __asm__("sha256su0 %0.4s, %1.4s\n sha256su1 %0.4s, %2.4s, %3.4s"
                : "+&w"(next)
                : "w"(words[at - 3]), "w"(words[at - 2]), "w"(words[at - 1]));
      words[at] = next;
      Words sum = next + *(const Words *)(ROUND_CONSTANTS + 4 * at), before = abcd;
      __asm__("sha256h %q0, %q1, %2.4s" : "+w"(abcd) : "w"(efgh), "w"(sum));
      __asm__("sha256h2 %q0, %q1, %2.4s" : "+w"(efgh) : "w"(before), "w"(sum));
    }
    abcd += old_abcd, efgh += old_efgh;
  }
  *(Words *)state = abcd;
  *(Words *)(state + 4) = efgh;
}
#else
#define has_instructions() false
#define mix_by_instructions mix_portably
#endif

static void mix(Sha256 *hash, const u8 *bytes, u32 blocks) {
  (hash->has_instructions ? mix_by_instructions : mix_portably)(hash->state, bytes, blocks);
}

void begin_sha256(Sha256 *hash) {
  __builtin_memcpy(hash->state, FIRST_STATE, sizeof FIRST_STATE);
  hash->length = 0;
  hash->has_instructions = has_instructions();
}

void add_to_sha256(Sha256 *hash, const u8 *bytes, u32 length) {
  while (length > 0) {
    u32 held = hash->length & 63, count = MIN(length, 64 - held);
    if (count == 64) {
      count = length & ~63u;
      mix(hash, bytes, count / 64);
    } else {
      __builtin_memcpy(hash->block + held, bytes, count);
      if (held + count == 64) mix(hash, hash->block, 1);
    }
    hash->length += count;
    bytes += count;
    length -= count;
  }
}

bool has_digest(Sha256 *hash, const char *digest) {
  char digits[DIGEST_DIGITS + 1] = {0};
  static const u8 PADDING[64] = {0x80};
  u64 bits = __builtin_bswap64(hash->length * 8);
  add_to_sha256(hash, PADDING, 1 + ((55 - (u32)hash->length) & 63));
  add_to_sha256(hash, (const u8 *)&bits, sizeof bits);
  for (u32 at = 0; at < DIGEST_DIGITS; at++)
    digits[at] = "0123456789abcdef"[hash->state[at / 8] >> (28 - at % 8 * 4) & 15];
  return is_same_text(digits, digest);
}
