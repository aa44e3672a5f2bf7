/* How fast the figures follow an edit, and how fast advice comes. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "bounds/advice.h"
#include "bounds/evaluator.h"
#include "channel/ga.h"
#include "channel/snr.h"
#include "tests/reference/bounds.h"
#include "tests/support/designs.h"
#include "tests/support/recipes.h"
#include "tests/support/timing.h"

enum {
    MOST_EDITS = 400,
    PLAIN_EVERY = 40,    /* edits between runs of the plain version */
    PLAIN_SAMPLES = 256, /* far fewer than the tests give its path loss */
    EDITS_IN_A_ROW = 8,  /* then back to the start, before the set is all noise */
};

static const floe_figure_id advised[] = {FLOE_D_LOW, FLOE_D_TIGHT,  FLOE_D_APX,
                                         FLOE_D_UP,  FLOE_SC_UPPER, FLOE_TSB};

static double milliseconds_since(double start)
{
    return 1e3 * (floe_now() - start);
}

/* The plain version is handed Floe's GA means, which would otherwise take it far longer. */
static double time_plain(const floe_design *design, const floe_settings *settings,
                         const floe_figures *fast, double *worst_error)
{
    const int length = design->length;
    double *means = FLOE_NEW(double, length);
    double *profiles = FLOE_NEW(double, 4 * length);
    floe_ga_means(length, floe_noise_variance(settings->ebn0, floe_design_rate(design)),
                  FLOE_PHI_TRUE, means);
    const double start = floe_now();
    plain_profiles(design->set, length, settings, profiles);
    const double sc = plain_sc_upper(means, design->set, length);
    const double loss = plain_path_loss(means, design->set, length, 5, 0, PLAIN_SAMPLES);
    const double taken = milliseconds_since(start);
    *worst_error = fmax(*worst_error, fabs((double)fast->value[FLOE_SC_UPPER].number / sc - 1));
    *worst_error = fmax(*worst_error, fabs((double)fast->value[FLOE_PATH_LOSS].number / loss - 1));
    free(means);
    free(profiles);
    return taken;
}

/* Swaps and toggles in turn. Writes the time of each, and of some by the plain version. */
static double time_edits(const char *recipe, int edits, double *fast, double *plain)
{
    floe_random random = floe_random_start(1, 0);
    floe_design *first = design_by_recipe(recipe, NULL);
    floe_design *design = NULL;
    const floe_settings settings = floe_settings_default(first->length, first->size);
    floe_evaluator *evaluator = floe_evaluator_create();
    double worst_error = 0;
    for (int e = 0; e < edits; e++) {
        if (e % EDITS_IN_A_ROW == 0) {
            floe_design_destroy(design);
            design = floe_design_copy(first);
        }
        const int channel = floe_random_below(&random, design->length);
        if (e % 2)
            floe_design_put(design, channel, !design->set[channel]);
        else
            swap_at_random(design, &random, 1);
        floe_figures figures;
        const double start = floe_now();
        floe_evaluator_set(evaluator, design, &settings);
        floe_evaluator_quick(evaluator, &figures);
        floe_evaluator_channel(evaluator, channel);
        fast[e] = milliseconds_since(start);
        if (plain && e % PLAIN_EVERY == e / PLAIN_EVERY)
            plain[e / PLAIN_EVERY] = time_plain(design, &settings, &figures, &worst_error);
    }
    floe_evaluator_destroy(evaluator);
    floe_design_destroy(design);
    floe_design_destroy(first);
    return worst_error;
}

static void bench_edits(void)
{
    bench_heading("The quick figures after random swaps and toggles, L = 32");
    double fast[MOST_EDITS];
    double plain[MOST_EDITS / PLAIN_EVERY];
    const double error = time_edits("nr:1024,512", MOST_EDITS, fast, plain);
    const double median = bench_quantile(fast, MOST_EDITS, 0.5);
    bench_at_most("N = 1024: median", median, 2, "ms");
    bench_at_most("N = 1024: 99th percentile", bench_quantile(fast, MOST_EDITS, 0.99), 16, "ms");
    bench_at_least("N = 1024: times faster than the plain version",
                   bench_quantile(plain, FLOE_COUNT(plain), 0.5) / median, 20, "x");
    bench_at_most("N = 1024: greatest difference from it", 100 * error, 1, "%");
    time_edits("ga:32768,16384", 64, fast, NULL);
    bench_at_most("N = 32768: 99th percentile", bench_quantile(fast, 64, 0.99), 100, "ms");
}

static void bench_suggest(const floe_design *design, const floe_settings *settings,
                          floe_advice_request request, const char *what)
{
    static floe_advice advice;
    request.count = 10;
    const double start = floe_now();
    floe_suggest(design, settings, &request, NULL, &advice, NULL);
    char label[80];
    snprintf(label, sizeof label, "suggest for %s%s", floe_figure_about(request.figure)->label,
             what);
    bench_at_most(label, milliseconds_since(start), 1000, "ms");
}

static void bench_advice(const char *recipe)
{
    char label[80];
    snprintf(label, sizeof label, "Advice on %s", recipe);
    bench_heading(label);
    floe_design *design = design_by_recipe(recipe, NULL);
    const floe_settings settings = floe_settings_default(design->length, design->size);
    floe_swap_effect *effects = FLOE_NEW(floe_swap_effect, design->length);
    for (int f = 0; f < FLOE_COUNT(advised); f++) {
        double slowest = 0;
        for (int marked = 62; marked < design->length; marked += 230) {
            const double start = floe_now();
            floe_swap_effects(design, &settings, marked, advised[f], NULL, effects);
            slowest = fmax(slowest, milliseconds_since(start));
        }
        snprintf(label, sizeof label, "swap colouring for %s",
                 floe_figure_about(advised[f])->label);
        bench_at_most(label, slowest, 100, "ms");
    }
    for (int f = 0; f < FLOE_COUNT(advised); f++)
        bench_suggest(design, &settings, (floe_advice_request){.figure = advised[f]}, "");
    floe_figures now;
    floe_evaluate(design, &settings, NULL, &now);
    const double d_apx = (double)now.value[FLOE_D_APX].number;
    const double tsb = (double)now.value[FLOE_TSB].number;
    bench_suggest(design, &settings,
                  (floe_advice_request){FLOE_TSB, true, FLOE_D_APX, d_apx, 0, NULL},
                  ", D_apx no higher");
    bench_suggest(design, &settings,
                  (floe_advice_request){FLOE_D_APX, true, FLOE_TSB, tsb, 0, NULL},
                  ", TSB no higher");
    free(effects);
    floe_design_destroy(design);
}

int main(void)
{
    bench_edits();
    bench_advice("nr:1024,512");
    bench_advice("rm:1024,512");
    return 0;
}
