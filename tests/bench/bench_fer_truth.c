/* The estimator against plain counting, and below that against rates that are known. */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "tests/reference/exact_fer.h"
#include "tests/support/fer_cases.h"
#include "tests/support/timing.h"

#define AWGN FLOE_CHANNEL_AWGN
#define FADING FLOE_CHANNEL_RAYLEIGH
#define BEC FLOE_CHANNEL_BEC

static const struct {
    fer_case which;
    int errors;
} counted[] = {
    {{"nr:32,16", "none", "sc", AWGN, 6.7}, 150},
    {{"nr:32,16", "pac", "scl-4", AWGN, 5.9}, 100},
    {{"nr:32,12", "crc:crc6", "ca-scl-4", FADING, 11}, 100},
    {{"rm:64,22", "none", "scl-2", BEC, 0.27}, 200},
    {{"nr:64,32", "pi", "scl-8", AWGN, 6.5, 3}, 200},
    {{"nr:64,32", "crc:crc6", "sq-16", AWGN, 4.5}, 200},
    {{"ebch:64,30,dmin=12", "explicit", "scl-8", AWGN, 4.5}, 200},
    {{"nr:64,32", "none", "bp-30", AWGN, 5}, 400},
    {{"nr:64,32", "crc:crc6", "bp-30", FADING, 8}, 400},
    {{"rm:128,64", "pac", "scl-32", AWGN, 3.25}, 200},
    {{"rm:128,64", "none", "scl-4", AWGN, 4.5}, 200},
    {{"rm:128,64", "pac", "sq-32", FADING, 6}, 200},
    {{"nr:128,64", "crc:crc11", "ca-scl-8", AWGN, 4.25}, 200},
    {{"nr:128,64", "crc:crc11", "ca-scl-8", BEC, 0.25}, 200},
    {{"nr:128,64", "crc:crc6", "adaptive-16", AWGN, 5}, 200},
    {{"nr:128,96", "random:1", "scl-4", FADING, 16}, 200},
    {{"ga:256,128", "none", "sc", BEC, 0.17, 4}, 200},
    {{"nr:256,128", "crc:crc11", "adaptive-32", AWGN, 3.5}, 100},
    {{"nr:256,32", "crc:crc6", "scl-8", AWGN, 3.4}, 200},
    {{"nr:512,256", "pi", "scl-8", AWGN, 3.5, 6}, 200},
    {{"nr:512,256", "crc:crc24c", "ca-scl-2", AWGN, 3.25}, 200},
    {{"nr:1024,512", "none", "sc", AWGN, 4}, 200},
    {{"nr:1024,512", "crc:crc11", "ca-scl-64", AWGN, 1.5}, 200},
    {{"ga:4096,2048", "none", "sc", AWGN, 2.75}, 200},
    {{"ga:4096,2048", "pi", "scl-4", AWGN, 2}, 200},
};

/* ML errors to the lightest words are nearly all that is left to a long list at these SNRs. */
static const struct {
    fer_case which;
    int up_to;
} floors[] = {
    {{"rm:128,64", "pac", "scl-32", AWGN, 6}, 20},
    {{"nr:128,64", "none", "scl-8", AWGN, 8.5}, 12},
    {{"nr:1024,512", "pac", "scl-8", AWGN, 6}, 16},
    {{"nr:64,32", "crc:crc6", "ca-scl-32", AWGN, 8}, 12},
};

static const fer_case erasures[] = {
    {"nr:128,64", "none", "sc", BEC, 0.02},
    {"ga:256,128", "pi", "sc", BEC, 0.04},
    {"rm:64,22", "none", "sc", BEC, 0.03},
    {"nr:256,64", "none", "sc", BEC, 0.15, 2},
};

typedef struct {
    int cases;
    double worst, sum;
} record;

static void judge(record *all, fer_case which, const floe_fer_request *request, floe_estimate truth)
{
    floe_fer_result result = fer_estimated(request);
    const double discrepancy = fer_discrepancy(result.fer, truth);
    printf("  %-48s %.2e +-%2.0f %%  %-9s %.2e +-%2.0f %%  %+.1f%s\n",
           fer_case_describe(which).text, result.fer.value,
           100 * floe_estimate_precision(result.fer), floe_fer_method_names[result.method],
           truth.value, 100 * floe_estimate_precision(truth), discrepancy,
           result.converged ? "" : " not converged");
    fflush(stdout);
    *all = (record){all->cases + 1, fmax(all->worst, fabs(discrepancy)), all->sum + discrepancy};
    floe_fer_result_release(&result);
}

static floe_fer_request request_for(fer_case which, floe_design **design)
{
    floe_fer_request request = fer_case_request(which, design);
    request.precision = 0.1;
    return request;
}

static void conclude(record all)
{
    bench_at_most("largest difference", all.worst, 3, "se");
    bench_at_most("mean difference, in its own standard errors", fabs(all.sum) / sqrt(all.cases),
                  2.5, "se");
}

int main(void)
{
    floe_design *design;
    record all = {0};
    bench_heading("Estimate, count, and their difference in standard errors; * is badly edited");
    for (int c = 0; c < FLOE_COUNT(counted); c++) {
        const floe_fer_request request = request_for(counted[c].which, &design);
        const floe_tally tally = fer_counted(&request, counted[c].errors);
        judge(&all, counted[c].which, &request, floe_tally_fer(&tally));
        floe_design_destroy(design);
    }
    conclude(all);

    all = (record){0};
    bench_heading("Against the union bound of exact weights, and the exact rate of SC on the BEC");
    for (int c = 0; c < FLOE_COUNT(floors); c++) {
        const floe_fer_request request = request_for(floors[c].which, &design);
        const double bound = reference_union(design, floors[c].which.level, floors[c].up_to);
        judge(&all, floors[c].which, &request, (floe_estimate){bound, bound, bound});
        floe_design_destroy(design);
    }
    for (int c = 0; c < FLOE_COUNT(erasures); c++) {
        const floe_fer_request request = request_for(erasures[c], &design);
        const fer_bounds exact = reference_sc_on_bec(design, erasures[c].level);
        judge(&all, erasures[c], &request,
              (floe_estimate){(exact.low + exact.high) / 2, exact.low, exact.high});
        floe_design_destroy(design);
    }
    conclude(all);
    return 0;
}
