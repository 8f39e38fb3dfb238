// The model of whole bytes.
#pragma once
#include "history.h"
#include "mixing.h"

enum { BYTE_CONTEXTS = 4 };

// Each kind of byte has mixers of its own.
typedef enum { NEW_BYTE, NEW_CODE_BYTE, CHANGED_BYTE, CHANGED_CODE_BYTE, ADDRESS_BYTE, BYTE_KINDS } ByteKind;

void reset_bytes(void);

// Codes a byte. The contexts are hashes. The byte is not added to the history.
u32 code_byte(ByteKind kind, const u32 contexts[BYTE_CONTEXTS], u32 byte);
