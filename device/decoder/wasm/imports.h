// What src/delta/native/codec-module.ts gives both WebAssembly modules. Offsets are doubles, as JavaScript's numbers
// are.
#pragma once
#include "../host.h"

#define IMPORT(name) __attribute__((import_module("host"), import_name(name)))
#define EXPORT(name) __attribute__((export_name(name)))

enum { PATCH_FILE, SOURCE_FILE, TARGET_FILE };

IMPORT("read") void host_read(u32 file, double offset, u8 *into, u32 length);
IMPORT("write") void host_write(const u8 *bytes, u32 length);
IMPORT("fail") _Noreturn void host_fail(const char *problem);
