/* Tables under a header, with remarks, ticks, units and totals. */
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read(size && data[0] & 1 ? "N,K,info,note" : "index,frozen,note", data, size);
    return 0;
}
