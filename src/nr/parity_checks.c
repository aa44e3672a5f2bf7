#include "nr/stages.h"

#include "base/bits.h"

void floe_nr_parity_channels(floe_nr_blocks blocks, const bool *set, int *channels)
{
    if (!blocks.parity_checks)
        return;
    int met = 0, lightest = -1;
    for (int place = 0; place < FLOE_NR_LONGEST; place++) {
        const int i = floe_nr_sequence[place];
        if (i >= blocks.length || !set[i])
            continue;
        if (met < blocks.parity_checks)
            channels[met++] = i;
        else if (lightest < 0 || floe_index_weight(i) <= floe_index_weight(lightest))
            lightest = i;
    }
    /* At a low rate, the third goes to the most reliable of the lightest rows among the rest. */
    if (blocks.sent_length - blocks.bits + 3 > 192 && lightest >= 0)
        channels[blocks.parity_checks - 1] = lightest;
}
