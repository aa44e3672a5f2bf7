/* The 5G chains under CA-SCL-8 on AWGN, beside other decoders' error rates. It times nothing. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "sim/simulation.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"
#include "tests/support/timing.h"

typedef struct {
    const char *recipe;
    double snr;              /* in dB */
    bool is_per_qpsk_symbol; /* Es/N0; otherwise it is Eb/N0 */
    double fer;
    double errors; /* behind that rate; 100 where the source does not say */
} known_rate;

/* All are of min-sum decoders. The first three are from the data of polar-3gpp-matlab. */
static const known_rate known[] = {
    {"nr-bch:864,32", -9, true, 1.21e-1, 1000},   {"nr-bch:864,32", -8, true, 1.39e-2, 1000},
    {"nr-bch:864,32", -7.5, true, 2.77e-3, 1000}, {"nr-ul:128,64", 2, false, 1.13e-1, 100},
    {"nr-ul:128,64", 3, false, 8.9e-3, 100},      {"nr-ul:108,16", -1.54, true, 8.4e-4, 130},
    {"nr-dl:108,40", 3.85, true, 6.3e-4, 130},
};

static void check_rate(const known_rate *rate)
{
    floe_design *design = design_by_recipe(rate->recipe, NULL);
    const double ebn0 =
        rate->snr - (rate->is_per_qpsk_symbol ? 10 * log10(2 * floe_design_rate(design)) : 0);
    const floe_simulation simulation = {.design = design,
                                        .decoder = decoder_named("ca-scl-8", FLOE_KERNEL_BEST),
                                        .channel = awgn_at(design, ebn0),
                                        .seed = 1,
                                        .limits = {.errors = 1000}};
    floe_outcome outcome;
    floe_simulate(&simulation, NULL, NULL, &outcome, NULL);
    const double fer = tally_fer(outcome.tally);
    const double spread = sqrt(1 / rate->errors + 1 / (double)outcome.tally.frame_errors);
    char what[100];
    snprintf(what, sizeof what, "%s at %s %g dB: %.3e for %.3g", rate->recipe,
             rate->is_per_qpsk_symbol ? "Es/N0" : "Eb/N0", rate->snr, fer, rate->fer);
    bench_at_most(what, fabs(log(fer / rate->fer)) / spread, 3, "");
    floe_design_destroy(design);
}

int main(void)
{
    bench_heading("The 5G chains' frame error rates, in standard errors from other decoders'");
    for (int k = 0; k < FLOE_COUNT(known); k++)
        check_rate(&known[k]);
    return 0;
}
