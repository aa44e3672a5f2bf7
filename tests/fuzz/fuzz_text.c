/* Loose text in any encoding: lists, masks, tables and pasted code. */
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read("", data, size);
    return 0;
}
