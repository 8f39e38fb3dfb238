// The few calls of Linux that the decoder makes. There is no C library.
#pragma once
#include "../host.h"

enum { BAD_INPUT_STATUS = 1, USAGE_STATUS = 2, OUTPUT_STATUS = 3 };
enum { STANDARD_OUTPUT = 1, STANDARD_ERROR = 2, WORKING_FOLDER = -100 };

// The program itself. It gives its exit status.
int run_command(u32 count, char **arguments);

// Prints one line on standard error, and exits.
_Noreturn void stop(int status, const char *first, const char *second);

u32 text_length(const char *text);
bool is_same_text(const char *a, const char *b);

// Each takes a path from an open folder, and gives a descriptor or a negative number.
int open_to_read(int folder, const char *path);
// As open_to_read, but does not follow a symlink.
int open_plain_file(int folder, const char *path);
// The file loses its name at once, so it ends with the process.
int open_temporary(int folder, const char *path);

void close_file(int file);

// Gives a negative number for what has no size, such as a pipe.
i64 file_size(int file);

// Each says whether it moved all of the bytes.
bool read_at(int file, u64 offset, void *into, u32 length);
bool write_all(int file, const void *bytes, u32 length);

// Lets the decoder run further ahead of its reader, if the file is a pipe.
void widen_pipe(int file);

// The processor's features, as the kernel's AT_HWCAP gives them.
extern unsigned long hardware_features;
