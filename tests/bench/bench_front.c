/* The trellis beside the best of five GenAlgTB runs, and the time of whole fronts. */
#include <math.h>
#include <stdio.h>
#include <sys/resource.h>

#include "base/memory.h"
#include "search/pareto/genalg.h"
#include "tests/support/timing.h"

/* The paper's limits: 1 to 8 in steps of 0.1. */
enum {
    LIMITS = 71,
    PER_BIT = 10,
};

static floe_front_settings settings_at(int length, int dimension, double ebn0,
                                       floe_front_method method)
{
    floe_front_settings settings = floe_front_settings_default(length, dimension, method);
    settings.settings.ebn0 = ebn0;
    return settings;
}

static void *checked(void *result, const floe_error *error)
{
    if (!result) {
        fprintf(stderr, "%s\n", error->message);
        exit(EXIT_FAILURE);
    }
    return result;
}

/* Everything that `floe front` does is timed: tables, search, refitting and floors. */
static floe_front *timed_trellis(int length, int dimension, double ebn0, floe_range limits,
                                 double *seconds)
{
    floe_error error;
    double began = floe_now();
    floe_front_settings settings = settings_at(length, dimension, ebn0, FLOE_FRONT_TRELLIS);
    floe_front_request request = {.limits = limits, .threads = 1};
    floe_front *front = checked(floe_front_search(&settings, &request, NULL, &error), &error);
    *seconds = floe_now() - began;
    return front;
}

/* Only the runs are timed, on one thread like the trellis. A limit with no start gets NaN. */
static double timed_genalg(int length, int dimension, double ebn0, const double *limits,
                           double *bounds)
{
    floe_error error;
    floe_front_settings settings = settings_at(length, dimension, ebn0, FLOE_FRONT_GENALG_TB);
    floe_problem *problem = checked(floe_problem_create(&settings, &error), &error);
    floe_genalg *genalg = checked(floe_genalg_create(problem, &settings, &error), &error);
    double seconds = 0;
    for (int l = 0; l < LIMITS; l++) {
        bounds[l] = NAN;
        if (limits[l] < floe_genalg_least_limit(genalg))
            continue;
        floe_set set;
        double began = floe_now();
        floe_genalg_search(genalg, &limits[l], 1, 1, NULL, &set);
        seconds += floe_now() - began;
        floe_fit fit = {0};
        floe_fit_to(&fit, problem, FLOE_OBJECTIVE_TSB, &set);
        bounds[l] = fit.bound;
        floe_fit_release(&fit);
    }
    floe_genalg_destroy(genalg);
    floe_problem_destroy(problem);
    return seconds;
}

static void side_by_side(int length, int dimension, double ebn0)
{
    char *title = floe_sprintf("Front of (%d,%d) at %g dB: trellis and GenAlgTB, limits 1:0.1:8",
                               length, dimension, ebn0);
    bench_heading(title);
    free(title);
    double limits[LIMITS], rival[LIMITS], gaps[LIMITS], excess[LIMITS], seconds;
    for (int l = 0; l < LIMITS; l++)
        limits[l] = (double)(PER_BIT + l) / PER_BIT;
    floe_front *front =
        timed_trellis(length, dimension, ebn0, (floe_range){limits, LIMITS}, &seconds);
    double rival_seconds = timed_genalg(length, dimension, ebn0, limits, rival);
    printf("  %5s %11s %11s %11s %8s\n", "limit", "GenAlgTB", "trellis", "floor", "gap");
    int compared = 0;
    for (int l = 0; l < LIMITS; l++) {
        const floe_front_point *point = &front->points[l];
        gaps[l] = 100 * point->gap;
        if (!isnan(rival[l]))
            excess[compared++] = 100 * (point->tsb / rival[l] - 1);
        if (l % PER_BIT == 0)
            printf("  %5g %11.3e %11.3e %11.3e %6.2f %%\n", limits[l], rival[l], point->tsb,
                   point->floor, gaps[l]);
    }
    printf("  trellis %.3f s; five GenAlgTB runs at each of %d limits %.3f s\n", seconds, compared,
           rival_seconds);
    printf("  median TSB against GenAlgTB %+.1f %%; widest gap %.1f %%\n",
           bench_quantile(excess, compared, 0.5), bench_quantile(gaps, LIMITS, 1));
    bench_at_most("worst TSB above the best of five", bench_quantile(excess, compared, 1), 1, "%");
    bench_at_least("speed against the five", rival_seconds / seconds, 10, "x");
    bench_at_most("median gap to the floor", bench_quantile(gaps, LIMITS, 0.5), 2, "%");
    floe_front_destroy(front);
}

static void whole_front(int length, int dimension, double ebn0, const char *range, double target)
{
    floe_range limits;
    floe_parse_range(range, "limits", 0, length, &limits, NULL);
    double seconds;
    floe_front *front = timed_trellis(length, dimension, ebn0, limits, &seconds);
    char *what = floe_sprintf("%d points at (%d,%d), %s", front->count, length, dimension, range);
    bench_at_most(what, seconds, target, "s");
    free(what);
    free(limits.values);
    floe_front_destroy(front);
}

int main(void)
{
    side_by_side(128, 64, 3.5);
    side_by_side(512, 128, 1.5);
    side_by_side(512, 256, 2);
    bench_heading("Whole fronts on one thread, tables included");
    whole_front(512, 256, 2, "1:0.2:12.8", 2);
    whole_front(2048, 1024, 1.5, "1:0.5:10.5", 60);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    bench_at_most("peak memory", (double)usage.ru_maxrss / 1024, 1024, "MB");
    return 0;
}
