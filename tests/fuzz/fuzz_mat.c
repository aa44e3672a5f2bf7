/* The elements of a version 5 .mat file. */
#include <string.h>

#include "base/memory.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum {
        HEADER_SIZE = 128
    };
    uint8_t *bytes = FLOE_NEW(uint8_t, HEADER_SIZE + size);
    memcpy(bytes + HEADER_SIZE - 3, (uint8_t[]){1, 'I', 'M'}, 3);
    if (size)
        memcpy(bytes + HEADER_SIZE, data, size);
    fuzz_read("", bytes, HEADER_SIZE + size);
    free(bytes);
    return 0;
}
