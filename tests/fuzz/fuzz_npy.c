/* NumPy's header and numbers. */
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read("\x93NUMPY", data, size);
    return 0;
}
