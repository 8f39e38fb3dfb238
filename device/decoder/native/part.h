// A part is a range of the target that is coded with no knowledge of the others, so that threads can share the work.
#pragma once
#include "old-bytes.h"

// Codes a part's layout, and then its bytes. The range coder must be ready.
void code_part(Origins origins);

// Called whenever bytes have been added to the history, and before 4,096 more are.
void take_new_bytes(void);
