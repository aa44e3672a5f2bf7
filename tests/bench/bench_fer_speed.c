/* The estimator's speed beside counting, on the (512,256) front point at limit 1 with pi and L
 * = 32. */
#include <math.h>
#include <stdio.h>
#include <sys/resource.h>
#include <time.h>

#include "base/memory.h"
#include "search/front.h"
#include "tests/support/fer_cases.h"
#include "tests/support/links.h"
#include "tests/support/timing.h"

enum {
    SEEDS = 5,
    ERRORS_FOR_A_TENTH = 400, /* a count of so many has an interval of +-10 % */
    TIMED_FRAMES = 8192,
};

static floe_design *front_point(void)
{
    floe_front_settings settings = floe_front_settings_default(512, 256, FLOE_FRONT_TRELLIS);
    settings.settings.ebn0 = 2;
    double limits[] = {0.8, 1};
    floe_front *front =
        floe_front_search(&settings, &(floe_front_request){{limits, 2}}, NULL, NULL);
    floe_design *design = floe_design_create(512, front->points[1].set);
    floe_design_set_precoder(design, (floe_precoder){FLOE_PRECODER_PI});
    floe_front_destroy(front);
    return design;
}

static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

/* The time of counting to +-10 %, from its rate of frames, over that of estimating. They alternate.
 */
static double speed_up(floe_fer_request request, double *fer, double *seconds)
{
    request.precision = 0.1;
    request.workers.threads = 1;
    double counting = 0;
    *fer = *seconds = 0;
    for (request.seed = 1; request.seed <= SEEDS; request.seed++) {
        const double start = processor_seconds();
        floe_fer_result result = fer_estimated(&request);
        const double middle = processor_seconds();
        tally_of(request.design, request.decoder, request.channel, TIMED_FRAMES);
        counting += (processor_seconds() - middle) / TIMED_FRAMES / SEEDS;
        *seconds += (middle - start) / SEEDS;
        *fer += result.fer.value / SEEDS;
        floe_fer_result_release(&result);
    }
    return counting * ERRORS_FOR_A_TENTH * (1 - *fer) / *fer / *seconds;
}

static floe_fer_request request_at(const floe_design *design, const char *decoder, double ebn0)
{
    return floe_fer_request_default(design, decoder_named(decoder, FLOE_KERNEL_BEST),
                                    awgn_at(design, ebn0));
}

static void time_points(const floe_design *design)
{
    static const struct {
        const char *decoder;
        double ebn0, target;
    } rows[] = {{"scl-32", 2, 10},    {"scl-32", 2.5, 100}, {"scl-32", 3, 3000}, {"scl-32", 1, 0.5},
                {"scl-32", 1.5, 0.5}, {"sc", 2.5, 0.5},     {"sc", 3.5, 0.5}};
    bench_heading("An interval of +-10 % on one thread: how many times as fast as counting");
    for (int r = 0; r < FLOE_COUNT(rows); r++) {
        double fer, seconds;
        const double ratio =
            speed_up(request_at(design, rows[r].decoder, rows[r].ebn0), &fer, &seconds);
        char what[100];
        snprintf(what, sizeof what, "%s, %g dB: FER %.2e in %.3f s", rows[r].decoder, rows[r].ebn0,
                 fer, seconds);
        bench_at_least(what, ratio, rows[r].target, "x");
    }
}

static void time_curve(const floe_design *design)
{
    bench_heading("A curve from 1e-2 to 1e-9 at +-20 %, in steps of 0.25 dB, on two threads");
    const double start = floe_now(), before = processor_seconds();
    double fer = 1;
    for (int quarters = 6; fer > 1e-9; quarters++) {
        floe_fer_request request = request_at(design, "scl-32", quarters / 4.0);
        request.workers.threads = 2;
        floe_fer_result result = fer_estimated(&request);
        fer = result.fer.value;
        floe_fer_result_release(&result);
    }
    printf("  %.1f s of processor time\n", processor_seconds() - before);
    bench_at_most("time", floe_now() - start, 30, "s");
}

static void measure_memory(void)
{
    bench_heading("Peak memory, after (1024,512) with L = 32 on two threads");
    static const fer_case cases[] = {
        {"nr:1024,512", "crc:crc11", "ca-scl-32", FLOE_CHANNEL_AWGN, 4},
        {"nr:1024,512", "pi", "scl-32", FLOE_CHANNEL_RAYLEIGH, 9}};
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        floe_design *design;
        floe_fer_request request = fer_case_request(cases[c], &design);
        request.workers.threads = 2;
        floe_fer_result result = fer_estimated(&request);
        struct rusage usage;
        getrusage(RUSAGE_SELF, &usage);
        char what[120];
        snprintf(what, sizeof what, "%s: FER %.1e", fer_case_describe(cases[c]).text,
                 result.fer.value);
        bench_at_most(what, (double)usage.ru_maxrss / 1024, 200, "MB");
        floe_fer_result_release(&result);
        floe_design_destroy(design);
    }
}

int main(void)
{
    floe_design *design = front_point();
    time_points(design);
    time_curve(design);
    measure_memory();
    floe_design_destroy(design);
    return 0;
}
