#include "system.h"

#if defined(__x86_64__)
enum { WRITE = 1, CLOSE = 3, SEEK = 8, READ_AT = 17, CONTROL = 72, EXIT = 231, OPEN = 257, UNLINK = 263 };
enum { NO_FOLLOW = 0400000, LARGE_FILE = 0 };
__asm__(".globl _start\n_start: mov %rsp, %rdi\n call start");

static long call(long number, long a, long b, long c, long d, long e, long f) {
  register long r10 __asm__("r10") = d, r8 __asm__("r8") = e, r9 __asm__("r9") = f;
  __asm__ volatile("syscall"
                   : "+a"(number)
                   : "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8), "r"(r9)
                   : "rcx", "r11", "memory");
  return number;
}
#elif defined(__aarch64__)
enum { CONTROL = 25, UNLINK = 35, OPEN = 56, CLOSE = 57, SEEK = 62, WRITE = 64, READ_AT = 67, EXIT = 94 };
enum { NO_FOLLOW = 0100000, LARGE_FILE = 0 };
__asm__(".globl _start\n_start: mov x0, sp\n bl start");

static long call(long number, long a, long b, long c, long d, long e, long f) {
  register long x8 __asm__("x8") = number, x0 __asm__("x0") = a, x1 __asm__("x1") = b, x2 __asm__("x2") = c;
  register long x3 __asm__("x3") = d, x4 __asm__("x4") = e, x5 __asm__("x5") = f;
  __asm__ volatile("svc 0" : "+r"(x0) : "r"(x8), "r"(x1), "r"(x2), "r"(x3), "r"(x4), "r"(x5) : "memory");
  return x0;
}
#else
enum { WRITE = 4, CLOSE = 6, SEEK = 140, READ_AT = 180, CONTROL = 221, EXIT = 248, OPEN = 322, UNLINK = 328 };
enum { NO_FOLLOW = 0100000, LARGE_FILE = 0400000 };
__asm__(".globl _start\n_start: mov r0, sp\n bl start");

static long call(long number, long a, long b, long c, long d, long e, long f) {
  register long r7 __asm__("r7") = number, r0 __asm__("r0") = a, r1 __asm__("r1") = b, r2 __asm__("r2") = c;
  register long r3 __asm__("r3") = d, r4 __asm__("r4") = e, r5 __asm__("r5") = f;
  __asm__ volatile("svc 0" : "+r"(r0) : "r"(r7), "r"(r1), "r"(r2), "r"(r3), "r"(r4), "r"(r5) : "memory");
  return r0;
}
#endif

enum { READ_WRITE = 02, CREATE = 0100, EXCLUSIVE = 0200, NO_WAIT = 04000, NO_ACCESS_TIME = 01000000 };
enum { NOT_PERMITTED = -1, INTERRUPTED = -4 };
enum { FROM_END = 2, SET_PIPE_SIZE = 1031, FEATURES_KEY = 16 };

#define IS_32_BIT (sizeof(long) == 4)

unsigned long hardware_features;

static _Noreturn void leave(int status) {
  for (;;) call(EXIT, status, 0, 0, 0, 0, 0);
}

// The stack holds the number of arguments, the arguments, the variables, and then pairs of the kernel's.
__attribute__((used)) _Noreturn void start(unsigned long *stack) {
  unsigned long *word = stack + stack[0] + 2;
  while (*word++) continue;
  for (; word[0]; word += 2)
    if (word[0] == FEATURES_KEY) hardware_features = word[1];
  leave(run_command(stack[0] ? (u32)stack[0] - 1 : 0, (char **)stack + 2));
}

_Noreturn void stop(int status, const char *first, const char *second) {
  const char *parts[] = {"deltaship: ", first, second, ".\n"};
  for (u32 index = 0; index < 4; index++) write_all(STANDARD_ERROR, parts[index], text_length(parts[index]));
  leave(status);
}

u32 text_length(const char *text) {
  u32 length = 0;
  while (text[length]) length++;
  return length;
}

bool is_same_text(const char *a, const char *b) {
  while (*a && *a == *b) a++, b++;
  return *a == *b;
}

// A new time of access would be a write to the flash. Only root and the file's owner may prevent it.
static int open_quietly(int folder, const char *path, long flags) {
  flags |= LARGE_FILE | NO_WAIT;
  long file = call(OPEN, folder, (long)path, flags | NO_ACCESS_TIME, 0, 0, 0);
  return (int)(file == NOT_PERMITTED ? call(OPEN, folder, (long)path, flags, 0, 0, 0) : file);
}

int open_to_read(int folder, const char *path) { return open_quietly(folder, path, 0); }

int open_plain_file(int folder, const char *path) { return open_quietly(folder, path, NO_FOLLOW); }

int open_temporary(int folder, const char *path) {
  long file = call(OPEN, folder, (long)path, READ_WRITE | CREATE | EXCLUSIVE | LARGE_FILE, 0600, 0, 0);
  if (file >= 0) call(UNLINK, folder, (long)path, 0, 0, 0, 0);
  return (int)file;
}

void close_file(int file) { call(CLOSE, file, 0, 0, 0, 0, 0); }

i64 file_size(int file) {
  if (!IS_32_BIT) return call(SEEK, file, 0, FROM_END, 0, 0, 0);
  i64 size = -1;
  call(SEEK, file, 0, 0, (long)&size, FROM_END, 0);
  return size;
}

bool read_at(int file, u64 offset, void *into, u32 length) {
  for (u8 *at = into; length > 0;) {
    // 32-bit ARM takes a 64-bit number in a pair of registers that starts at an even one.
    long count = IS_32_BIT ? call(READ_AT, file, (long)at, (long)length, 0, (long)offset, (long)(offset >> 32))
                           : call(READ_AT, file, (long)at, (long)length, (long)offset, 0, 0);
    if (count == INTERRUPTED) continue;
    if (count <= 0) return false;
    at += count;
    offset += (u32)count;
    length -= (u32)count;
  }
  return true;
}

bool write_all(int file, const void *bytes, u32 length) {
  for (const u8 *at = bytes; length > 0;) {
    long count = call(WRITE, file, (long)at, (long)length, 0, 0, 0);
    if (count == INTERRUPTED) continue;
    if (count <= 0) return false;
    at += count;
    length -= (u32)count;
  }
  return true;
}

void widen_pipe(int file) { call(CONTROL, file, SET_PIPE_SIZE, MIB, 0, 0, 0); }
