/*
 * Evolved designs against the Bhattacharyya design at its best design SNR. The search starts from
 * Bhattacharyya sets alone, so the gain is its own and not that of an RM-polar start.
 */
#include <stdio.h>

#include "base/memory.h"
#include "search/evolve.h"
#include "tests/support/check.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"
#include "tests/support/timing.h"

enum {
    STARTS = 21, /* 0 to 5 dB */
    GENERATIONS = 25,
    SEARCH_ERRORS = 250,
    FRESH_ERRORS = 4000,
};

static floe_estimate fresh_fer(floe_simulation simulation, const floe_design *design)
{
    simulation.design = design;
    simulation.seed++;
    simulation.limits = (floe_limits){.errors = FRESH_ERRORS};
    floe_outcome outcome;
    floe_error error;
    assert_ok(floe_simulate(&simulation, NULL, NULL, &outcome, &error), error);
    return floe_tally_fer(&outcome.tally);
}

static void compare(floe_design *const *starts, const char *decoder, floe_channel_kind channel,
                    double ebn0)
{
    const floe_evolve_settings settings = {
        .simulation = {.decoder = decoder_named(decoder, FLOE_KERNEL_BEST),
                       .channel = floe_channel_at_ebn0(channel, ebn0, 0.5),
                       .seed = 1,
                       .limits = {SEARCH_ERRORS, 1000000}},
        .parents = 5,
    };
    floe_error error;
    floe_evolve_result result;
    floe_evolution *evolution =
        floe_evolution_create(&settings, (const floe_design *const *)starts, STARTS, &error);
    assert_ok(evolution, error);
    for (int generation = 0; generation <= GENERATIONS; generation++)
        assert_ok(floe_evolution_step(evolution, NULL, &error), error);
    assert_ok(floe_evolution_conclude(evolution, NULL, &result, &error), error);

    const floe_estimate before = fresh_fer(settings.simulation, result.best_start);
    const floe_estimate after = fresh_fer(settings.simulation, result.winner);
    printf("%s, %s, %g dB: FER %.2e (%.2e to %.2e) -> %.2e (%.2e to %.2e)\n", decoder,
           floe_channel_names[channel], ebn0, before.value, before.low, before.high, after.value,
           after.low, after.high);
    bench_at_least("  Bhattacharyya's lower end over the evolved upper end",
                   before.low / after.high, 1, "x");
    floe_design_destroy(result.winner);
    floe_design_destroy(result.best_start);
    floe_evolution_destroy(evolution);
}

int main(void)
{
    bench_heading("Evolved (128,64) codes against the best Bhattacharyya one, on fresh frames");
    floe_design *starts[STARTS];
    for (int s = 0; s < STARTS; s++) {
        char *recipe = floe_sprintf("bhattacharyya:128,64,ebn0=%g", 0.25 * s);
        starts[s] = design_by_recipe(recipe, NULL);
        free(recipe);
    }
    compare(starts, "bp-50", FLOE_CHANNEL_AWGN, 3);
    compare(starts, "bp-50", FLOE_CHANNEL_RAYLEIGH, 5.5);
    compare(starts, "scl-8", FLOE_CHANNEL_AWGN, 2.5);
    compare(starts, "scl-8", FLOE_CHANNEL_RAYLEIGH, 5);
    for (int s = 0; s < STARTS; s++)
        floe_design_destroy(starts[s]);
    return 0;
}
