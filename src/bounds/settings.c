#include "bounds/settings.h"

#include <math.h>

#include "base/memory.h"
#include "channel/capacity.h"
#include "channel/ga.h"
#include "channel/snr.h"

/* The least index of the GA set, rounded up to a multiple of 4 (Miloslavskaya, III-D). */
static int default_lambda(int length, int dimension, double ebn0)
{
    bool *set = FLOE_NEW(bool, length);
    floe_ga_set(length, dimension, floe_noise_variance(ebn0, floe_rate_of_size(length, dimension)),
                set);
    int least = 0;
    while (!set[least])
        least++;
    free(set);
    return FLOE_MIN((least + 3) / 4 * 4, length);
}

/* This margin over the capacity limit gives the paper's 0.5 dB at rate 1/2. */
static double default_entropy_ebn0(double rate)
{
    const double hundredths = round(100 * (floe_capacity_limit(fmin(rate, 0.99)) + 0.313));
    return hundredths == 0 ? 0 : hundredths / 100; /* never -0 */
}

floe_settings floe_settings_default(int length, int dimension)
{
    const double ebn0 = floe_default_design_ebn0(length, dimension);
    return (floe_settings){
        .ebn0 = ebn0,
        .entropy_ebn0 = default_entropy_ebn0(floe_rate_of_size(length, dimension)),
        .lambda = default_lambda(length, dimension, ebn0),
        .list = FLOE_DEFAULT_LIST,
    };
}

floe_settings floe_settings_for(const floe_design *design)
{
    const int dimension = floe_design_block_dimension(design);
    floe_settings settings = floe_settings_default(design->length, dimension);
    if (design->matching.kind != FLOE_MATCH_NONE) {
        /* A 5G chain's CRC can be longer than its payload, so it cannot be left out of account. */
        const int crc =
            design->chain.link == FLOE_NR_NONE ? 0 : floe_precoder_check_bits(design->precoder);
        settings.ebn0 = floe_matched_design_ebn0(design, dimension + crc, floe_design_rate(design));
        settings.entropy_ebn0 = default_entropy_ebn0(floe_design_rate(design));
    }
    return settings;
}

bool floe_settings_equal(const floe_settings *a, const floe_settings *b)
{
    return a->ebn0 == b->ebn0 && a->entropy_ebn0 == b->entropy_ebn0 && a->lambda == b->lambda &&
           a->list == b->list && a->alpha == b->alpha && a->exact_q == b->exact_q;
}
