/* What BP's 16-bit rule loses against the exact one, and what its vector kernels gain. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/progress.h"
#include "tests/reference/bp.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"
#include "tests/support/timing.h"

/* The loss in errors on the same noise, turned into dB by the slope of the curve. */
static void measure_loss(const char *recipe, floe_channel_kind kind, double ebn0, int frames)
{
    floe_design *design = design_by_recipe(recipe, NULL);
    const floe_decoder_spec bp = decoder_named("bp-50", FLOE_KERNEL_BEST);
    const double rate = floe_design_rate(design), step = 0.2;
    const floe_channel_spec channel = floe_channel_at_ebn0(kind, ebn0, rate);
    const double exact = tally_fer(reference_bp_tally(design, bp.iterations, channel, 1, frames));
    const double fast = tally_fer(tally_of(design, bp, channel, frames));
    const double further =
        tally_fer(tally_of(design, bp, floe_channel_at_ebn0(kind, ebn0 + step, rate), frames));
    char *what = floe_sprintf("%s %s %g dB: FER %.2e, exact %.2e", recipe, floe_channel_names[kind],
                              ebn0, fast, exact);
    bench_at_most(what, step * log(fast / exact) / log(fast / further), 0.05, "dB");
    free(what);
    floe_design_destroy(design);
}

static void measure_kernels(void)
{
    const int frames = 4096;
    floe_design *design = design_by_recipe("nr:1024,512", NULL);
    for (floe_kernel kernel = FLOE_KERNEL_AVX512; kernel <= FLOE_KERNEL_PORTABLE; kernel++) {
        if (!floe_kernel_available(kernel))
            continue;
        const double start = floe_now();
        tally_of(design, decoder_named("bp-200", kernel), awgn_at(design, 2.5), frames);
        printf("nr:1024,512 bp-200 2.5 dB, one thread, %-8s %7.0f frames/s\n",
               floe_kernel_names[kernel], frames / (floe_now() - start));
    }
    floe_design_destroy(design);
}

int main(void)
{
    bench_heading("BP against the exact rule, on the same noise");
    measure_loss("nr:128,64", FLOE_CHANNEL_AWGN, 3, 100000);
    measure_loss("nr:1024,512", FLOE_CHANNEL_AWGN, 2, 12000);
    measure_loss("nr:512,64", FLOE_CHANNEL_AWGN, 1.5, 15000);
    measure_loss("nr:256,220", FLOE_CHANNEL_AWGN, 4.5, 30000);
    measure_loss("nr:256,128", FLOE_CHANNEL_RAYLEIGH, 4.5, 25000);
    measure_kernels();
    return 0;
}
