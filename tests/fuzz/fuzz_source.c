/* Programs and hardware descriptions. The first line makes the text one. */
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const starts[] = {"import x\n", "wire x;\n", "signal x : bit;\n"};
    fuzz_read(starts[size ? data[0] % 3 : 0], data, size);
    return 0;
}
