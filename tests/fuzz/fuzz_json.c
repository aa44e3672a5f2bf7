/* JSON of any shape, and Floe's own. */
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read("{\"", data, size);
    return 0;
}
