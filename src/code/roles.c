#include "code/roles.h"

#include <string.h>

#include "base/memory.h"
#include "nr/stages.h"

floe_role_counts floe_design_role_counts(const floe_design *design)
{
    floe_role_counts counts = {.crc = floe_precoder_check_bits(design->precoder)};
    if (design->chain.link != FLOE_NR_NONE) {
        const floe_nr_blocks blocks = floe_nr_blocks_of(design->chain);
        counts.padding = blocks.padding;
        counts.parity = blocks.parity_checks;
    }
    counts.message = design->size - counts.padding - counts.crc - counts.parity;
    return counts;
}

static void place_uplink(const floe_design *design, int *channels)
{
    const floe_nr_blocks blocks = floe_nr_blocks_of(design->chain);
    int *parity = channels + design->size - blocks.parity_checks;
    floe_nr_parity_channels(blocks, design->set, parity);
    bool is_parity[FLOE_NR_LONGEST] = {false};
    for (int p = 0; p < blocks.parity_checks; p++)
        is_parity[parity[p]] = true;
    for (int i = 0; i < design->length; i++)
        if (design->set[i] && !is_parity[i])
            *channels++ = i;
}

static void place_interleaved(const floe_design *design, int *channels)
{
    int from[FLOE_NR_MOST_INTERLEAVED];
    floe_nr_input_interleaver(design->size, from);
    for (int i = 0, k = 0; i < design->length; i++)
        if (design->set[i])
            channels[from[k++]] = i;
}

/* Advice tries sets that are one channel off, which may be too large or small for the chain. */
static bool suits_chain(const floe_design *design)
{
    return design->chain.link == FLOE_NR_UPLINK ? design->size > FLOE_NR_MOST_PARITY_CHECKS
                                                : design->size <= FLOE_NR_MOST_INTERLEAVED;
}

void floe_design_bit_channels(const floe_design *design, int *channels)
{
    if (design->chain.link == FLOE_NR_NONE || !suits_chain(design))
        floe_design_indices(design, channels);
    else if (design->chain.link == FLOE_NR_UPLINK)
        place_uplink(design, channels);
    else
        place_interleaved(design, channels);
}

static floe_role role_of_bit(floe_role_counts counts, int bit)
{
    return bit < counts.message                                 ? FLOE_ROLE_MESSAGE
           : bit < counts.message + counts.padding              ? FLOE_ROLE_PADDING
           : bit < counts.message + counts.padding + counts.crc ? FLOE_ROLE_CRC
                                                                : FLOE_ROLE_PARITY;
}

floe_role *floe_design_roles(const floe_design *design)
{
    const floe_role_counts counts = floe_design_role_counts(design);
    floe_role *roles = FLOE_NEW(floe_role, design->length);
    int *channels = FLOE_NEW(int, design->size);
    floe_design_bit_channels(design, channels);
    for (int bit = 0; bit < design->size; bit++)
        roles[channels[bit]] = role_of_bit(counts, bit);
    free(channels);
    return roles;
}

bool floe_design_has_plain_roles(const floe_design *design)
{
    return design->chain.link == FLOE_NR_NONE ||
           (design->chain.link == FLOE_NR_UPLINK && floe_design_blocks(design) == 1 &&
            !floe_design_role_counts(design).parity);
}

void floe_design_chosen_flags(const floe_design *design, bool *flags)
{
    memcpy(flags, design->set, (size_t)design->length * sizeof *flags);
    if (design->chain.link == FLOE_NR_NONE)
        return;
    floe_role *roles = floe_design_roles(design);
    for (int i = 0; i < design->length; i++)
        flags[i] = roles[i] == FLOE_ROLE_MESSAGE || roles[i] == FLOE_ROLE_CRC;
    free(roles);
}
