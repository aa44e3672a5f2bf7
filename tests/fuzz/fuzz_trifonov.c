/* Trifonov's specification, after its N. */
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read("8 ", data, size);
    return 0;
}
