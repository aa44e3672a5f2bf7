/* The exact MWD, as the editor asks for it after each key. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"
#include "tests/support/timing.h"
#include "weights/mwd.h"

enum {
    EDITS = 200,
    EDITS_OF_A_LONG_CODE = 9,
};

#define TARGET_MS 5.0
#define PATIENCE_SECONDS 1.0

/* Infinite where the count is not exact in time. */
static double milliseconds_for(const floe_design *design)
{
    floe_mwd mwd;
    const double start = floe_now();
    floe_mwd_count(design, PATIENCE_SECONDS, NULL, &mwd, NULL);
    return mwd.count_exact ? 1e3 * (floe_now() - start) : INFINITY;
}

/* A random swap mostly lowers d_min and leaves few words. Freezing alone keeps them all. */
static void edit(floe_design *design, floe_random *random, int trial)
{
    if (trial % 2)
        swap_at_random(design, random, 1 + trial % 5);
    for (const int size = design->size; trial % 2 == 0 && design->size > size - 3;)
        floe_design_put(design, floe_random_below(random, design->length), false);
}

/* Fills `times`, for the design as it is and then under fresh edits. */
static void time_edits(const char *recipe, const char *precoder, double *times, int count)
{
    floe_random random = floe_random_start(1, 0);
    floe_design *start = design_by_recipe(recipe, precoder);
    times[0] = milliseconds_for(start);
    for (int trial = 1; trial < count; trial++) {
        floe_design *design = floe_design_copy(start);
        edit(design, &random, trial);
        times[trial] = milliseconds_for(design);
        floe_design_destroy(design);
    }
    floe_design_destroy(start);
}

int main(void)
{
    const char *const precoders[] = {"none", "pac", "pi", "random:1", "crc:crc11"};
    double times[EDITS];
    bench_heading("Exact MWD of nr:1024,512 under hand edits");
    for (int p = 0; p < FLOE_COUNT(precoders); p++) {
        time_edits("nr:1024,512", precoders[p], times, EDITS);
        char what[80];
        snprintf(what, sizeof what, "%s, unedited", precoders[p]);
        bench_at_most(what, times[0], TARGET_MS, "ms");
        /* A CRC leaves so few words that some edits take them all, and the slow walk goes on. */
        const int percentile = strncmp(precoders[p], "crc", 3) == 0 ? 90 : 99;
        snprintf(what, sizeof what, "%s, %dth percentile", precoders[p], percentile);
        bench_at_most(what, bench_quantile(times, EDITS, percentile / 100.0), TARGET_MS, "ms");
    }
    bench_heading("Exact MWD of larger counts under hand edits");
    const char *const recipes[] = {"rm:512,256", "ga:32768,16384"};
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        for (int p = 0; p < FLOE_COUNT(precoders); p++) {
            time_edits(recipes[r], precoders[p], times, EDITS_OF_A_LONG_CODE);
            char what[80];
            snprintf(what, sizeof what, "%s, %s, median", recipes[r], precoders[p]);
            bench_at_most(what, bench_quantile(times, EDITS_OF_A_LONG_CODE, 0.5),
                          1e3 * PATIENCE_SECONDS, "ms");
        }
    }
    return 0;
}
