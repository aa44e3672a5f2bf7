/* Simulated error rates beside those that others have published. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "sim/simulation.h"
#include "tests/support/check.h"
#include "tests/support/links.h"
#include "tests/support/published_fer.h"
#include "tests/support/recipes.h"
#include "tests/support/timing.h"

static floe_tally simulate(const floe_design *design, const char *decoder, double ebn0,
                           uint64_t errors)
{
    const floe_simulation simulation = {.design = design,
                                        .decoder = decoder_named(decoder, FLOE_KERNEL_BEST),
                                        .channel = awgn_at(design, ebn0),
                                        .seed = 1,
                                        .limits = {.errors = errors}};
    floe_outcome outcome;
    floe_error error;
    assert_ok(floe_simulate(&simulation, NULL, NULL, &outcome, &error), error);
    return outcome.tally;
}

static void check_fer(const published_fer *point)
{
    floe_design *design = design_by_recipe(point->recipe, point->precoder);
    const double fer =
        tally_fer(simulate(design, point->decoder, point->ebn0, point->fer < 1e-4 ? 200 : 1000));
    char *what = floe_sprintf("%s %s %s %g dB: %.2e vs %.2e", point->recipe, point->precoder,
                              point->decoder, point->ebn0, fer, point->fer);
    bench_at_most(what, 100 * fabs(fer / point->fer - 1), 15, "%");
    free(what);
    floe_design_destroy(design);
}

/* Walks from `ebn0` in steps of 0.1 dB until the BER crosses 1e-4, and interpolates. */
static double ebn0_for_ber(const floe_design *design, const char *decoder, double ebn0)
{
    double last = 0, step = 0;
    for (int steps = 0;; steps++) {
        const floe_tally tally = simulate(design, decoder, ebn0 + steps * step, 400);
        const double excess = log(floe_tally_ber(&tally, floe_design_dimension(design)) / 1e-4);
        if (steps == 0)
            step = excess > 0 ? 0.1 : -0.1;
        else if ((excess > 0) != (last > 0))
            return ebn0 + (steps - excess / (excess - last)) * step;
        last = excess;
    }
}

static void check_elkelesh(void)
{
    static const struct {
        const char *decoder;
        double ebn0;
    } row[] = {{"sc", 2.7}, {"bp-200", 2.45}, {"scl-32", 1.8}};
    floe_design *design = design_by_recipe("bhattacharyya:2048,1024,eps=0.32", NULL);
    for (int c = 0; c < FLOE_COUNT(row); c++) {
        const double found = ebn0_for_ber(design, row[c].decoder, row[c].ebn0);
        char *what =
            floe_sprintf("%s: %.2f dB, the paper has %g dB", row[c].decoder, found, row[c].ebn0);
        bench_at_most(what, fabs(found - row[c].ebn0), 0.1, "dB");
        free(what);
    }
    floe_design_destroy(design);
}

int main(void)
{
    bench_heading("Floe's FER against published ones, at 1000 errors (200 below 1e-4)");
    for (int p = 0; p < PUBLISHED_FERS; p++)
        check_fer(&published_fers[p]);
    bench_heading("Elkelesh, Table I: Eb/N0 for BER 1e-4, Bhattacharyya (2048,1024), eps 0.32");
    check_elkelesh();
    return 0;
}
