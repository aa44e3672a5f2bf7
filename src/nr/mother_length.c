#include "nr/stages.h"

#include "base/bits.h"
#include "base/memory.h"

enum {
    LEAST_LEVELS = 5
};

static int ceil_log2(int x)
{
    return x > 1 ? floe_log2(x - 1) + 1 : 0;
}

int floe_nr_mother_length(int sent_length, int bits, int most_levels)
{
    int levels = ceil_log2(sent_length);
    /* Just above a power of two, and at a low rate, a few repeated bits cost less. */
    if (16 * sent_length <= 9 << levels && 16 * bits < 9 * sent_length)
        levels--;
    const int for_rate = ceil_log2(8 * bits);
    levels = FLOE_MIN(levels, FLOE_MIN(for_rate, most_levels));
    return 1 << FLOE_MAX(levels, LEAST_LEVELS);
}
