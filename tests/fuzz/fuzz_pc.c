/* AFF3CT's file, after its first two lines. */
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read("8\nawgn\n", data, size);
    return 0;
}
