#include "tests/support/fer_cases.h"

#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/random.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "tests/support/check.h"
#include "tests/support/links.h"
#include "tests/support/recipes.h"

/* Among the eighth of all channels that lie nearest the border on each side. */
static void edit_badly(floe_design *design, int edits)
{
    const int length = design->length;
    double *means = FLOE_NEW(double, length);
    int *order = FLOE_NEW(int, length);
    floe_ga_log_means(length, 0.6, FLOE_PHI_TRUE, means);
    floe_rank(means, length, order);
    floe_random random = floe_random_start(7, 0);
    while (edits > 0) {
        const int i = order[design->size - 1 - floe_random_below(&random, length / 8)];
        const int j = order[design->size + floe_random_below(&random, length / 8)];
        if (design->set[i] && !design->set[j]) {
            floe_design_put(design, i, false);
            floe_design_put(design, j, true);
            edits--;
        }
    }
    free(means);
    free(order);
}

floe_fer_request fer_case_request(fer_case which, floe_design **design)
{
    *design = design_by_recipe(which.recipe, which.precoder);
    edit_badly(*design, which.edits);
    const double rate = floe_design_rate(*design);
    floe_fer_request request = floe_fer_request_default(
        *design, decoder_named(which.decoder, FLOE_KERNEL_BEST),
        which.channel == FLOE_CHANNEL_BEC ? floe_channel_at_erasure(which.level, rate)
                                          : floe_channel_at_ebn0(which.channel, which.level, rate));
    request.seconds = request.undetected_precision = 0;
    return request;
}

fer_case_name fer_case_describe(fer_case which)
{
    fer_case_name name;
    snprintf(name.text, sizeof name.text, "%s%s %s %s %s %g", which.recipe, which.edits ? "*" : "",
             which.precoder, which.decoder, floe_channel_names[which.channel], which.level);
    return name;
}

floe_tally fer_counted(const floe_fer_request *request, int errors)
{
    const floe_simulation simulation = {request->design, request->decoder, request->channel,
                                        0xC0FFEE, .limits = {(uint64_t)errors}};
    floe_outcome outcome;
    floe_error error;
    assert_ok(floe_simulate(&simulation, NULL, NULL, &outcome, &error), error);
    return outcome.tally;
}

floe_fer_result fer_estimated(const floe_fer_request *request)
{
    floe_fer_result result;
    floe_error error;
    assert_ok(floe_fer(request, NULL, NULL, &result, &error), error);
    return result;
}

double fer_discrepancy(floe_estimate a, floe_estimate b)
{
    const double margin = a.value > b.value ? hypot(a.value - a.low, b.high - b.value)
                                            : hypot(a.high - a.value, b.value - b.low);
    return 1.96 * (a.value - b.value) / margin;
}
