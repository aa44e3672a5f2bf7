#include "nr/stages.h"

void floe_nr_information_set(floe_nr_blocks blocks, bool *set)
{
    bool barred[FLOE_NR_LONGEST];
    floe_nr_barred_channels(blocks.length, blocks.sent_length, blocks.bits, barred);
    int wanted = blocks.bits + blocks.parity_checks;
    for (int place = FLOE_NR_LONGEST - 1; place >= 0; place--) {
        const int i = floe_nr_sequence[place];
        if (i >= blocks.length)
            continue;
        set[i] = wanted > 0 && !barred[i];
        wanted -= set[i];
    }
}
