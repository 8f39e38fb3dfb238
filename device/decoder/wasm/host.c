#include "imports.h"

_Noreturn void fail(const char *problem) { host_fail(problem); }

void read_patch(u64 offset, u8 *into, u32 length) { host_read(PATCH_FILE, (double)offset, into, length); }

void read_source(u64 offset, u8 *into, u32 length) { host_read(SOURCE_FILE, (double)offset, into, length); }

void write_target(const u8 *bytes, u32 length) { host_write(bytes, length); }
