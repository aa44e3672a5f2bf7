/* Two threads and two ranks against one, what a short run costs, and memory over a long one. */
#include <stdio.h>
#include <sys/resource.h>

#include "base/memory.h"
#include "sim/simulation.h"
#include "tests/support/links.h"
#include "tests/support/program.h"
#include "tests/support/ranks.h"
#include "tests/support/recipes.h"
#include "tests/support/timing.h"

enum {
    ROUNDS = 7,
    SHORT_RUNS = 500,
};

static double rate_in(const json_t *result)
{
    return json_number_at(json_array_get(json_object_get(result, "points"), 0),
                          "frames_per_second");
}

static double frames_per_second(const char *launcher, const char *point, int threads)
{
    return rate_in(program_json("%s floe simulate %s --seconds 0.5 --threads %d --json", launcher,
                                point, threads));
}

/* Two processes that share nothing: the most that this machine gives just now. */
static double frames_per_second_apart(const char *point)
{
    const json_t *results = program_json(
        "for p in a b; do floe simulate %s --seconds 0.5 --threads 1 --json --db $p.db "
        ">$p.json & done; wait; echo \"[$(cat a.json), $(cat b.json)]\"",
        point);
    return rate_in(json_array_get(results, 0)) + rate_in(json_array_get(results, 1));
}

static void compare(const char *point, bool ranks)
{
    double by_threads[ROUNDS], by_ranks[ROUNDS], apart[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        const double alone = frames_per_second("", point, 1);
        apart[round] = frames_per_second_apart(point) / alone;
        by_threads[round] = frames_per_second("", point, 2) / alone;
        by_ranks[round] = ranks ? frames_per_second(MPIRUN " -n 2", point, 1) / alone : 0;
    }
    printf("%s (two unrelated processes: %.2f x)\n", point, bench_quantile(apart, ROUNDS, 0.5));
    bench_at_least("  two threads against one", bench_quantile(by_threads, ROUNDS, 0.5), 1.8, "x");
    if (ranks)
        bench_at_least("  two ranks against one", bench_quantile(by_ranks, ROUNDS, 0.5), 1.8, "x");
}

static double peak_kib_after(floe_simulation simulation, uint64_t frames)
{
    floe_outcome outcome;
    struct rusage usage;
    simulation.limits.frames = frames;
    floe_simulate(&simulation, NULL, NULL, &outcome, NULL);
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss;
}

static void measure_overheads(void)
{
    floe_design *design = design_by_recipe("nr:128,64", NULL);
    const floe_simulation simulation = {design, decoder_named("scl-8", FLOE_KERNEL_BEST),
                                        awgn_at(design, 3)};
    const double start = floe_now();
    for (int run = 0; run < SHORT_RUNS; run++)
        peak_kib_after(simulation, 512);
    printf("A run of 512 frames of nr:128,64 under scl-8 takes %.2f ms\n",
           1e3 * (floe_now() - start) / SHORT_RUNS);
    const double before = peak_kib_after(simulation, 50000);
    bench_at_most("Peak memory added by 100 times the frames",
                  peak_kib_after(simulation, 5000000) - before, 256, "KiB");
    floe_design_destroy(design);
}

int main(void)
{
    bench_heading("Simulation on two cores");
    const bool ranks = ranks_available();
    compare("nr:1024,512 --list 32 --ebn0 2", ranks);
    compare("nr:128,64 --decoder sc --ebn0 3", ranks);
    measure_overheads();
    return 0;
}
