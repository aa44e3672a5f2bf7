/*
 * Whether the workbench's advice leads to good codes. Every FER is counted, on a seed that no
 * advice saw. An argument picks the starts whose description holds it.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "plugins/recipe.h"
#include "search/evolve.h"
#include "search/fer_advice.h"
#include "search/tune.h"
#include "tests/support/fer_cases.h"
#include "tests/support/timing.h"
#include "ui/reports/fer_selection.h"

#define AWGN FLOE_CHANNEL_AWGN

enum {
    ERRORS = 1000,
    MOST_SWAPS = 60,
    GENERATIONS = 40,
};

static const fer_case starts[] = {
    {"nr:64,32", "none", "sc", AWGN, 4, 2},
    {"rm:64,16", "pac", "scl-4", AWGN, 3},
    {"nr:64,48", "pi", "scl-32", AWGN, 4},
    {"rm:128,64", "pi", "scl-2", AWGN, 3},
    {"nr:128,32", "crc:crc6", "ca-scl-8", AWGN, 2.5, 2},
    {"pw:128,96", "none", "scl-8", AWGN, 3.5},
    {"ga:256,128", "pac", "scl-16", AWGN, 2},
    {"nr:256,192", "crc:crc11", "ca-scl-4", AWGN, 3.5},
    {"nr:512,256", "pi", "scl-8", AWGN, 2},
    {"nr:512,256", "none", "scl-8", AWGN, 2},
    {"pw:1024,256", "pi", "scl-2", AWGN, 1.5},
    {"nr:1024,768", "none", "sc", AWGN, 3.5},
};

/* The worst so far of each. */
typedef struct {
    double first_swap; /* its rise in the FER, in standard errors */
    double followed, optimised, first_row;
} worst_so_far;

static floe_estimate counted(floe_fer_request request, const floe_design *design)
{
    request.design = design;
    const floe_tally tally = fer_counted(&request, ERRORS);
    return floe_tally_fer(&tally);
}

/* Takes the first suggestion, up to so many times. Returns how many there were. */
static int follow(floe_fer_request request, floe_design *design, int most)
{
    request.design = design;
    floe_fer_advice advice;
    int swaps = 0;
    for (; swaps < most &&
           floe_fer_suggest(&(floe_fer_advice_request){request}, 5, NULL, &advice, NULL) &&
           advice.count;
         swaps++) {
        floe_design_put(design, advice.swaps->freeze, false);
        floe_design_put(design, advice.swaps->unfreeze, true);
    }
    return swaps;
}

static floe_estimate tuned(const floe_fer_request *request, int list)
{
    const floe_design *design = request->design;
    floe_settings bounds = floe_settings_default(design->length, floe_design_dimension(design));
    bounds.list = list;
    bounds.ebn0 = request->channel.ebn0;
    floe_tune_settings settings =
        floe_tune_settings_default(design->length, floe_design_dimension(design), &bounds);
    settings.precoder = design->precoder;
    settings.decoder = request->decoder.kind;
    settings.seed = 2;
    floe_tuning tuning = {0};
    if (!floe_tune(&settings, (floe_workers){0}, NULL, NULL, &tuning, NULL))
        abort();
    const floe_estimate fer = counted(*request, tuning.candidates[tuning.leader].design);
    floe_tuning_release(&tuning);
    return fer;
}

static floe_estimate evolved(const floe_fer_request *request)
{
    const floe_design *like = request->design;
    const floe_evolve_settings settings = {
        {.decoder = request->decoder, request->channel, 2, .limits = {200, 1000000}}, .parents = 5};
    floe_design_list first = {0};
    if (!floe_evolve_add_starts(like->length, floe_design_dimension(like), like->precoder, NULL,
                                &first, NULL))
        abort();
    floe_evolution *evolution = floe_evolution_create(
        &settings, (const floe_design *const *)first.designs, first.count, NULL);
    for (int generation = 0; evolution && generation < GENERATIONS; generation++)
        floe_evolution_step(evolution, NULL, NULL);
    floe_evolve_result result;
    if (!evolution || !floe_evolution_conclude(evolution, NULL, &result, NULL))
        abort();
    const floe_estimate fer = counted(*request, result.winner);
    floe_design_destroy(result.winner);
    floe_design_destroy(result.best_start);
    floe_evolution_destroy(evolution);
    floe_design_list_free(&first);
    return fer;
}

/* What the advice must come near: tune's winner or, with a CRC, evolve's if that is better. */
static floe_estimate best_known(const floe_fer_request *request)
{
    const floe_estimate by_tune = tuned(request, request->decoder.list);
    if (request->design->precoder.kind != FLOE_PRECODER_CRC)
        return by_tune;
    const floe_estimate by_evolve = evolved(request);
    printf("  tune %.2e, evolve %.2e:\n", by_tune.value, by_evolve.value);
    return by_evolve.value < by_tune.value ? by_evolve : by_tune;
}

/* The FER of the method that the comparison puts first, over that of the best. */
static double first_row(floe_fer_request request)
{
    static const char *const methods[] = {"ga", "bhattacharyya", "pw", "nr",
                                          "rm", "rm-polar",      "mwd"};
    const floe_design *like = request.design;
    floe_design *designs[FLOE_COUNT(methods)];
    fer_contender rows[FLOE_COUNT(methods)] = {0};
    for (int m = 0; m < FLOE_COUNT(methods); m++) {
        char *recipe =
            floe_sprintf("%s:%d,%d", methods[m], like->length, floe_design_dimension(like));
        designs[m] = floe_recipe_design(recipe, &like->precoder, NULL);
        rows[m].excused = !designs[m];
        free(recipe);
    }
    for (floe_selection_step turn; fer_selection_next(rows, FLOE_COUNT(rows), -1, &turn);) {
        request.design = designs[turn.design];
        request.precision = turn.precision;
        floe_fer_result result = fer_estimated(&request);
        floe_fer_result_release(&result);
        rows[turn.design].rate =
            (result_point){request.decoder, request.channel, .estimated = true, .estimate = result};
        rows[turn.design].rounds = turn.rounds;
    }
    const double first =
        counted(request, designs[fer_selection_leader(rows, FLOE_COUNT(rows))]).value;
    double best = first;
    for (int m = 0; m < FLOE_COUNT(methods); m++) {
        best = designs[m] ? fmin(best, counted(request, designs[m]).value) : best;
        floe_design_destroy(designs[m]);
    }
    return first / best;
}

static void try_start(fer_case which, worst_so_far *worst)
{
    floe_design *start;
    const floe_fer_request request = fer_case_request(which, &start);
    const floe_estimate before = counted(request, start), best = best_known(&request);
    floe_design *edited = floe_design_copy(start);
    int swaps = follow(request, edited, 1);
    const floe_estimate first = counted(request, edited);
    worst->first_swap = fmax(worst->first_swap, fer_discrepancy(first, before));
    swaps += swaps ? follow(request, edited, MOST_SWAPS) : 0;
    const double followed = counted(request, edited).value / best.value;
    floe_fer_optimum optimum;
    if (!floe_fer_optimise(&(floe_fer_advice_request){request}, NULL, &optimum, NULL))
        abort();
    const double optimised = counted(request, optimum.design).value / best.value,
                 row = first_row(request);
    printf("  %-42s %.2e %.2e %.2e  %4.2f (%2d) %4.2f  %4.2f\n", fer_case_describe(which).text,
           before.value, first.value, best.value, followed, swaps, optimised, row);
    fflush(stdout);
    *worst = (worst_so_far){worst->first_swap, fmax(worst->followed, followed),
                            fmax(worst->optimised, optimised), fmax(worst->first_row, row)};
    floe_design_destroy(optimum.design);
    floe_design_destroy(edited);
    floe_design_destroy(start);
}

static void four_suggestions(void)
{
    floe_design *design;
    const floe_fer_request request =
        fer_case_request((fer_case){"nr:512,256", "pi", "scl-8", AWGN, 2}, &design);
    const double before = counted(request, design).value, start = floe_now();
    const int swaps = follow(request, design, 4);
    bench_at_most("nr:512,256, pi, L = 8, 2 dB: the time of a suggestion",
                  (floe_now() - start) / swaps, 3, "s");
    bench_at_least("four of them lower the FER by", before / counted(request, design).value, 5,
                   "x");
    floe_design_destroy(design);
}

int main(int count, char **arguments)
{
    bench_heading(
        "The FER at the start, after one suggestion, and of tune; then, over that of tune, after\n"
        "all suggestions (how many) and after optimise; and the comparison's first row over its "
        "best");
    worst_so_far worst = {-INFINITY};
    for (int s = 0; s < FLOE_COUNT(starts); s++)
        if (count < 2 || strstr(fer_case_describe(starts[s]).text, arguments[1]))
            try_start(starts[s], &worst);
    bench_at_most("the worst first suggestion raises the FER by", worst.first_swap, 2, "se");
    bench_at_most("all suggestions, over tune", worst.followed, 1.2, "x");
    bench_at_most("optimise, over tune", worst.optimised, 1.2, "x");
    bench_at_most("the comparison's first row, over its best", worst.first_row, 1.2, "x");
    if (count < 2)
        four_suggestions();
    return 0;
}
