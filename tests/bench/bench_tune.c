/*
 * `tune` beside the first release, whose program $RELEASE names, and beside published codes, whose
 * folder $CODES names. Each part runs without them too. An argument picks one: long, published,
 * sizes.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#include "base/memory.h"
#include "base/progress.h"
#include "sim/simulation.h"
#include "tests/support/fer_cases.h"
#include "tests/support/program.h"
#include "tests/support/timing.h"

/* A count of a published point sends about so many bits, which takes a minute or two. */
static const double COUNTED_BITS = 5e9;

enum {
    LEAST_ERRORS = 40,
    MOST_ERRORS = 1600,
};

typedef struct {
    int length, dimension, list;
    double ebn0;
    const char *file; /* of a published code */
    double published; /* its rate, roughly */
} point;

static double children_seconds(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)usage.ru_utime.tv_sec + 1e-6 * (double)usage.ru_utime.tv_usec;
}

typedef struct {
    double clock, processor;
} duration;

/* Leaves the winner in winner.json. */
static duration tune(const char *program, point at, const char *precoder)
{
    const duration start = {floe_now(), children_seconds()};
    program_output("rm -f tune.db* && '%s' tune %d %d --list %d --ebn0 %g --precoder %s --threads "
                   "2 --db tune.db --save won",
                   program, at.length, at.dimension, at.list, at.ebn0, precoder);
    const duration taken = {floe_now() - start.clock, children_seconds() - start.processor};
    program_output("'%s' export won --db tune.db -o winner.json --force", program);
    return taken;
}

/* On a seed that no search saw: by counting so many errors, or with none by an estimate to 2 %. */
static floe_estimate measure(const char *file, point at, int errors)
{
    char *how = errors ? floe_sprintf("simulate --errors %d", errors)
                       : floe_strdup("fer --precision 0.02 --seconds 600");
    const json_t *json = program_json("floe %s '%s' --list %d --ebn0 %g --seed 4711 --json", how,
                                      file, at.list, at.ebn0);
    free(how);
    const json_t *found = json_array_get(json_object_get(json, "points"), 0);
    return (floe_estimate){json_number_at(found, "fer"), json_number_at(found, "fer_low"),
                           json_number_at(found, "fer_high")};
}

static void print_result(const char *who, floe_estimate fer, duration taken)
{
    printf("  %s %.2e +-%.0f %%", who, fer.value, 100 * floe_estimate_precision(fer));
    if (taken.clock > 0)
        printf(" in %.1f s (%.1f of processor)", taken.clock, taken.processor);
    fflush(stdout);
}

/* Returns how far the release's winner is ahead, in standard errors. */
static double beside_release(const char *release, point at, int errors, double *fer,
                             double *time_share)
{
    printf("(%d,%d), L = %d, %g dB:", at.length, at.dimension, at.list, at.ebn0);
    const duration ours = tune("floe", at, "pi");
    const floe_estimate mine = measure("winner.json", at, errors);
    print_result("now", mine, ours);
    *fer = mine.value;
    double lead = *time_share = NAN;
    if (release) {
        const duration theirs = tune(release, at, "pi");
        const floe_estimate old = measure("winner.json", at, errors);
        print_result("the release", old, theirs);
        *time_share = ours.processor / theirs.processor;
        lead = fer_discrepancy(mine, old);
    }
    printf("\n");
    return lead;
}

static void long_list(const char *release)
{
    bench_heading("tune with pi, counted on another seed");
    double fer, time_share;
    beside_release(release, (point){512, 256, 32, 2}, 4000, &fer, &time_share);
    bench_at_most("its FER", fer, 7.7e-4, "");
    if (release)
        bench_at_most("its processor time, over the release's", time_share, 1.0 / 3, "");
}

static void other_sizes(const char *release)
{
    static const point points[] = {{32, 28, 2, 5.5},   {64, 8, 64, 2},   {128, 96, 16, 3.25},
                                   {256, 64, 4, 1.75}, {512, 448, 8, 4}, {2048, 512, 2, 1.25}};
    bench_heading("Six more sizes with pi, counted on another seed");
    double worst = -INFINITY, fer, time_share;
    for (int p = 0; p < FLOE_COUNT(points); p++)
        worst = fmax(worst, beside_release(release, points[p], 2000, &fer, &time_share));
    if (release)
        bench_at_most("the release's largest lead", worst, 2, "se");
}

static void published(const char *folder)
{
    static const point points[] = {{64, 32, 32, 3.5, "you_64_32", 6e-4},
                                   {128, 64, 32, 3, "you_128_64", 2.75e-4},
                                   {256, 64, 32, 2, "you_256_64", 1.1e-3},
                                   {256, 128, 32, 2.5, "you_256_128", 3.9e-4},
                                   {1024, 512, 32, 1.75, "you_1024_512", 8.6e-4},
                                   {64, 32, 32, 5, "you_64_32", 1.1e-6},
                                   {128, 64, 32, 4, "you_128_64", 2.1e-6},
                                   {256, 64, 32, 3.25, "you_256_64", 8.8e-7},
                                   {256, 128, 32, 3.25, "you_256_128", 2.3e-6},
                                   {1024, 512, 32, 2.5, "you_1024_512", 8.5e-7}};
    bench_heading("tune --precoder free beside You and others' codes");
    double behind = 0, ahead = 0, count_gap = 0;
    for (const point *at = points; at < points + FLOE_COUNT(points); at++) {
        printf("(%d,%d), %g dB:", at->length, at->dimension, at->ebn0);
        const duration taken = tune("floe", *at, "free");
        const floe_estimate mine = measure("winner.json", *at, 0);
        print_result("Floe, estimated", mine, taken);
        const int errors = (int)fmin(COUNTED_BITS / at->length * at->published, MOST_ERRORS);
        if (errors >= LEAST_ERRORS) {
            const floe_estimate counted = measure("winner.json", *at, errors);
            print_result("counted", counted, (duration){0});
            count_gap = fmax(count_gap, fabs(fer_discrepancy(mine, counted)));
        }
        if (folder) {
            char *file = floe_sprintf("%s/%s.json", folder, at->file);
            const floe_estimate theirs = measure(file, *at, 0);
            print_result("theirs, estimated", theirs, (duration){0});
            behind += fer_discrepancy(mine, theirs) > 2;
            ahead += fer_discrepancy(mine, theirs) < -2;
            free(file);
        }
        printf("\n");
    }
    bench_at_most("the largest gap between an estimate and its count", count_gap, 3, "se");
    if (folder) {
        bench_at_most("behind, beyond the error", behind, 0, "");
        bench_at_least("ahead, beyond the error", ahead, 7, "");
    }
}

/* For the caller to free; NULL unless the variable names a file. */
static char *path_in(const char *variable)
{
    const char *given = getenv(variable);
    return given && *given ? realpath(given, NULL) : NULL;
}

int main(int count, char **arguments)
{
    char *release = path_in("RELEASE"), *codes = path_in("CODES");
    if (count < 2 || strcmp(arguments[1], "long") == 0)
        long_list(release);
    if (count < 2 || strcmp(arguments[1], "published") == 0)
        published(codes);
    if (count < 2 || strcmp(arguments[1], "sizes") == 0)
        other_sizes(release);
    free(release);
    free(codes);
    return 0;
}
