// The device's decoder, as the build host calls it.
#include "../native/apply.h"
#include "../native/coder.h"
#include "imports.h"

EXPORT("applyPatch") void export_apply_patch(double patch, double source, double target, u32 gathered) {
  gathered_bytes = gathered;
  apply_native_patch((Sizes){(u64)patch, (u64)source, (u64)target});
}

// Gives the share of the whole patch's allowed work that the part took.
EXPORT("applyLastPart")
double export_apply_last_part(double patch, double source, double target, double offset, u32 gathered) {
  gathered_bytes = gathered;
  open_native_patch((Sizes){(u64)patch, (u64)source, (u64)target});
  double allowed = (double)work_left();
  if (apply_part((u64)offset) != (u64)patch) fail("a part of it has the wrong length");
  return 1 - (double)work_left() / allowed;
}

EXPORT("codedPosition") double export_coded_position(void) { return (double)coded_position(); }
