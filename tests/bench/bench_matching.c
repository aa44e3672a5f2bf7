/* How fast a rate-matched code simulates, beside the same set with all N bits sent. */
#include <time.h>

#include "base/memory.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"
#include "tests/support/timing.h"

enum {
    ROUNDS = 15
};

static double seconds_for(floe_link *link, int round, int frames)
{
    floe_tally tally = {0};
    const clock_t start = clock();
    floe_link_run(link, 1, (uint64_t)round * (uint64_t)frames, (uint64_t)frames, &tally);
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

/* The two take turns, so that a busy machine slows both. */
static void measure(const char *recipe, const char *decoder, int bits)
{
    floe_design *design = design_by_recipe(recipe, NULL);
    floe_design *mother = floe_design_create(design->length, design->set);
    const floe_decoder_spec spec = decoder_named(decoder, FLOE_KERNEL_BEST);
    floe_link *matched = floe_link_create(design, spec, awgn_at(design, 3.5));
    floe_link *whole = floe_link_create(mother, spec, awgn_at(mother, 3.5));
    double ratios[ROUNDS];
    for (int round = 0; round < ROUNDS; round++)
        ratios[round] = seconds_for(whole, round, bits / design->length) /
                        seconds_for(matched, round, bits / design->length);
    char *what = floe_sprintf("%s, %s", recipe, decoder);
    bench_at_least(what, 100 * bench_quantile(ratios, ROUNDS, 0.5), 80, "%");
    free(what);
    floe_link_destroy(matched);
    floe_link_destroy(whole);
    floe_design_destroy(mother);
    floe_design_destroy(design);
}

int main(void)
{
    const char *const recipes[] = {
        "ga:200,100", "ga:250,60",   "ga:288,80",    "nr:1000,500",
        "nr:864,200", "ga:1150,300", "ga:3000,2000", "ga:250,60,match=repeat"};
    bench_heading("Frames a second of a rate-matched code, over those of its mother code");
    for (int r = 0; r < FLOE_COUNT(recipes); r++) {
        measure(recipes[r], "sc", 1 << 21);
        measure(recipes[r], "scl-8", 1 << 19);
    }
    return 0;
}
