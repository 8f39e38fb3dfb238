// What the codecs ask of the program around them. It is Linux on a device, and WebAssembly on the build host.
#pragma once

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long long u64;
typedef short i16;
typedef int i32;
typedef long long i64;
typedef _Bool bool;
#define true 1
#define false 0

#define KIB 1024u
#define MIB (1024u * KIB)
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define INLINE static inline __attribute__((always_inline))
// A WebAssembly engine optimises a function only for its next call, so hot loops stay out of those that run for long.
#define HOT __attribute__((noinline))

// Ends the work. The problem is a phrase that can follow "the patch cannot be applied:".
_Noreturn void fail(const char *problem);

// Each fills `into`, or fails. The codecs ask for nothing beyond the sizes that they were given.
void read_patch(u64 offset, u8 *into, u32 length);
void read_source(u64 offset, u8 *into, u32 length);

// Takes the next bytes of the target.
void write_target(const u8 *bytes, u32 length);

// The sizes of a patch, of its sources laid end to end, and of the target that it must give.
typedef struct {
  u64 patch, source, target;
} Sizes;

// Applies a patch that starts with "DSNP". It can be called again for another patch.
void apply_native_patch(Sizes sizes);

INLINE u32 load32(const u8 *at) {
  u32 word;
  __builtin_memcpy(&word, at, 4);
  return word;
}

INLINE void store32(u8 *at, u32 word) { __builtin_memcpy(at, &word, 4); }
