#include "../host.h"

// Stands in until the native codec is linked.
__attribute__((weak)) void apply_native_patch(Sizes sizes) {
  (void)sizes;
  fail("this decoder lacks the native codec");
}
