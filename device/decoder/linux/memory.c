// The functions that the compiler calls to copy, fill and compare memory. They move 16 bytes at a time.
#include "../host.h"

typedef __SIZE_TYPE__ Size;
typedef u32 Chunk __attribute__((vector_size(16), aligned(1), may_alias));

// Loads both ends before it stores either, so the two places may overlap.
#define MOVE_ENDS(Word)                                                                                                \
  do {                                                                                                                 \
    Word first, last;                                                                                                  \
    __builtin_memcpy(&first, from, sizeof first);                                                                      \
    __builtin_memcpy(&last, from + size - sizeof last, sizeof last);                                                   \
    __builtin_memcpy(into, &first, sizeof first);                                                                      \
    __builtin_memcpy(into + size - sizeof last, &last, sizeof last);                                                   \
  } while (0)

#define CHUNK_AT(place) (*(Chunk *)(place))

void *memmove(void *target, const void *source, Size size) {
  u8 *into = target;
  const u8 *from = source;
  if (size >= 16 && (Size)into - (Size)from >= size) {
    Chunk last = CHUNK_AT(from + size - 16);
    for (Size at = 0; at < size - 16; at += 16) CHUNK_AT(into + at) = CHUNK_AT(from + at);
    CHUNK_AT(into + size - 16) = last;
  } else if (size >= 16) {
    Chunk first = CHUNK_AT(from);
    for (; size > 16; size -= 16) CHUNK_AT(into + size - 16) = CHUNK_AT(from + size - 16);
    CHUNK_AT(into) = first;
  } else if (size >= 8) {
    MOVE_ENDS(u64);
  } else if (size >= 4) {
    MOVE_ENDS(u32);
  } else if (size >= 2) {
    MOVE_ENDS(u16);
  } else if (size == 1) {
    *into = *from;
  }
  return target;
}

void *memcpy(void *target, const void *source, Size size) __attribute__((alias("memmove")));

void *memset(void *target, int value, Size size) {
  u8 *into = target;
  u32 word = (u8)value * 0x01010101u;
  for (; size >= 16; size -= 16, into += 16) CHUNK_AT(into) = (Chunk){word, word, word, word};
  while (size--) *into++ = (u8)value;
  return target;
}

int memcmp(const void *first, const void *second, Size size) {
  const u8 *a = first, *b = second;
  for (; size >= 4 && load32(a) == load32(b); size -= 4) a += 4, b += 4;
  for (; size > 0; size--, a++, b++)
    if (*a != *b) return *a - *b;
  return 0;
}

int bcmp(const void *first, const void *second, Size size) __attribute__((alias("memcmp")));

#ifdef __arm__
// ARM's own names for them. The digit promises an alignment, which is not needed here.
#define ARM_FUNCTIONS(digit)                                                                                           \
  void *__aeabi_memcpy##digit(void *, const void *, Size) __attribute__((alias("memmove")));                           \
  void *__aeabi_memmove##digit(void *, const void *, Size) __attribute__((alias("memmove")));                          \
  void __aeabi_memset##digit(void *target, Size size, int value) { memset(target, value, size); }                      \
  void __aeabi_memclr##digit(void *target, Size size) { memset(target, 0, size); }
ARM_FUNCTIONS()
ARM_FUNCTIONS(4)
ARM_FUNCTIONS(8)
#endif
