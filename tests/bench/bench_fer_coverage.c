/* How often the estimator's 95 % interval holds the true rate, over 200 seeds. */
#include <stdio.h>

#include "base/memory.h"
#include "tests/reference/exact_fer.h"
#include "tests/support/fer_cases.h"
#include "tests/support/timing.h"

enum {
    SEEDS = 200,
    ERRORS = 10000 /* that are counted for a true rate, which is then good to 2 % */
};

typedef enum {
    BY_COUNTING,
    BY_ERASURES,
    BY_WEIGHTS,
} source;

static const struct {
    fer_case which;
    source truth;
    int up_to;
} cases[] = {
    {{"nr:64,32", "none", "sc", FLOE_CHANNEL_AWGN, 4}, BY_COUNTING},
    {{"nr:32,12", "crc:crc6", "ca-scl-4", FLOE_CHANNEL_AWGN, 5.75}, BY_COUNTING},
    {{"nr:64,32", "pi", "scl-2", FLOE_CHANNEL_AWGN, 5.5, 3}, BY_COUNTING},
    {{"rm:128,64", "pac", "scl-8", FLOE_CHANNEL_AWGN, 3.5}, BY_COUNTING},
    {{"nr:64,32", "crc:crc6", "adaptive-8", FLOE_CHANNEL_RAYLEIGH, 8.5}, BY_COUNTING},
    {{"nr:128,64", "crc:crc11", "ca-scl-4", FLOE_CHANNEL_AWGN, 4}, BY_COUNTING},
    {{"nr:128,64", "none", "sc", FLOE_CHANNEL_BEC, 0.05}, BY_ERASURES},
    {{"nr:64,32", "pac", "scl-8", FLOE_CHANNEL_AWGN, 9}, BY_WEIGHTS, 10},
};

static double true_rate(int c, const floe_fer_request *request)
{
    if (cases[c].truth == BY_WEIGHTS)
        return reference_union(request->design, cases[c].which.level, cases[c].up_to);
    if (cases[c].truth == BY_ERASURES) {
        const fer_bounds exact = reference_sc_on_bec(request->design, cases[c].which.level);
        return (exact.low + exact.high) / 2;
    }
    const floe_tally tally = fer_counted(request, ERRORS);
    return floe_tally_fer(&tally).value;
}

int main(void)
{
    bench_heading("Coverage of the 95 % interval at the default precision; * is badly edited");
    for (int c = 0; c < FLOE_COUNT(cases); c++) {
        floe_design *design;
        floe_fer_request request = fer_case_request(cases[c].which, &design);
        const double truth = true_rate(c, &request);
        double covered = 0, sum = 0;
        for (request.seed = 1; request.seed <= SEEDS; request.seed++) {
            floe_fer_result result = fer_estimated(&request);
            covered += result.fer.low <= truth && truth <= result.fer.high;
            sum += result.fer.value;
            floe_fer_result_release(&result);
        }
        char what[120];
        snprintf(what, sizeof what, "%s, %.1e, mean %+.1f %%",
                 fer_case_describe(cases[c].which).text, truth, 100 * (sum / SEEDS / truth - 1));
        bench_at_least(what, 100 * covered / SEEDS, 92, "%");
        floe_design_destroy(design);
    }
    return 0;
}
