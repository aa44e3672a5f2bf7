/* The checks of SC and SCL that are too long for the tests. They count frames, and time nothing. */
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "sim/channel_type.h"
#include "tests/support/designs.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"
#include "tests/support/timing.h"

static double percent_off(double value, double reference)
{
    return 100 * fabs(value / reference - 1);
}

typedef struct {
    const char *recipe, *precoder;
    int swaps; /* random edits of the set */
    const char *decoder;
    double ebn0;
    floe_channel_kind channel;
} pairing;

static const pairing pairings[] = {
    {"nr:1024,512", "none", 0, "sc", 2.5, FLOE_CHANNEL_AWGN},
    {"nr:1024,512", "pi", 0, "scl-2", 2, FLOE_CHANNEL_AWGN},
    {"nr:1024,512", "crc:crc11", 0, "ca-scl-8", 1.25, FLOE_CHANNEL_AWGN},
    {"nr:512,256", "random:1", 1, "scl-32", 1.5, FLOE_CHANNEL_AWGN},
    {"pw:8192,4096", "none", 0, "scl-4", 1.25, FLOE_CHANNEL_AWGN},
    {"nr:128,64", "none", 4, "scl-1", 6, FLOE_CHANNEL_AWGN},
    {"nr:128,64", "none", 4, "scl-4", 4, FLOE_CHANNEL_AWGN},
    {"nr:128,64", "explicit", 3, "scl-12", 3, FLOE_CHANNEL_AWGN},
    {"nr:128,64", "crc:crc6", 2, "scl-16", 2.5, FLOE_CHANNEL_AWGN},
    {"rm:128,64", "pi", 2, "scl-64", 1.5, FLOE_CHANNEL_AWGN},
    {"rm:128,64", "pac", 1, "scl-256", 1, FLOE_CHANNEL_AWGN},
    {"nr:32,28", "pi", 0, "sc", 8, FLOE_CHANNEL_AWGN},
    {"nr:32,28", "pac", 1, "scl-4", 7, FLOE_CHANNEL_AWGN},
    {"nr:128,64", "pi", 0, "scl-8", 4, FLOE_CHANNEL_RAYLEIGH},
    {"nr:64,60", "none", 1, "scl-2", 25, FLOE_CHANNEL_RAYLEIGH},
};

static void check_pairing(const pairing *pair)
{
    floe_random random = floe_random_start(1, 0);
    floe_design *design = design_by_recipe(pair->recipe, pair->precoder);
    swap_at_random(design, &random, pair->swaps);
    const floe_channel_spec channel =
        floe_channel_at_ebn0(pair->channel, pair->ebn0, floe_design_rate(design));
    floe_link *link =
        floe_link_create(design, decoder_named(pair->decoder, FLOE_KERNEL_BEST), channel);
    floe_tally fast = {0};
    while (fast.frame_errors < 300)
        floe_link_run(link, 1, fast.frames, FLOE_LANES, &fast);
    const floe_tally plain = tally_of(design, decoder_named(pair->decoder, FLOE_KERNEL_PLAIN),
                                      channel, (int)fast.frames);
    char what[120];
    snprintf(what, sizeof what, "%s~%d %s %s %s %g dB: %.0f, %.0f", pair->recipe, pair->swaps,
             pair->precoder, pair->decoder, floe_channel_names[pair->channel], pair->ebn0,
             (double)fast.frame_errors, (double)plain.frame_errors);
    bench_at_most(what, percent_off(tally_fer(fast), tally_fer(plain)), 3, "%");
    floe_link_destroy(link);
    floe_design_destroy(design);
}

static void check_tails(void)
{
    enum {
        ROWS = 256,
        BLOCKS = 1 << 19
    };
    static const floe_lanes zeros[ROWS];
    static float z[ROWS * FLOE_LANES];
    const floe_noise unit = {.deviation = 1};
    const floe_channel_kernel *kernel =
        floe_channel_type_of(FLOE_CHANNEL_AWGN)->kernel(FLOE_KERNEL_BEST);
    const float bounds[] = {4.5f, 5, 5.5f, 6};
    double beyond[FLOE_COUNT(bounds)] = {0};
    for (uint64_t block = 0; block < BLOCKS; block++) {
        kernel->send(&unit, 1, block, zeros, ROWS, z);
        for (int i = 0; i < FLOE_COUNT(z); i++)
            for (int b = 0; b < FLOE_COUNT(bounds) && fabsf(z[i]) > bounds[b]; b++)
                beyond[b]++;
    }
    bench_heading("The noise's tails in 2^32 samples, in standard errors from a Gaussian's");
    for (int b = 0; b < FLOE_COUNT(bounds); b++) {
        const double expected = 2 * gsl_cdf_ugaussian_Q(bounds[b]) * BLOCKS * FLOE_COUNT(z);
        char what[100];
        snprintf(what, sizeof what, "beyond %g sigma: %.0f for %.1f", bounds[b], beyond[b],
                 expected);
        bench_at_most(what, fabs(beyond[b] - expected) / sqrt(expected), 3, "");
    }
}

int main(void)
{
    bench_heading("Frame errors of the fast and the plain decoder on the same noise (~ swaps)");
    for (int p = 0; p < FLOE_COUNT(pairings); p++)
        check_pairing(&pairings[p]);
    check_tails();
    return 0;
}
