/* Tal and Vardy's construction for the BI-AWGN channel. */
#include "channel/tal_vardy.h"

#include "base/memory.h"
#include "plugins/builtin.h"

enum {
    EBN0,
    MU
};

static const floe_parameter parameters[] = {
    [EBN0] = FLOE_PARAMETER_EBN0,
    [MU] = {.name = "mu",
            .help =
                "the output alphabet size kept for each bit channel; the time grows as its square",
            .type = FLOE_PARAMETER_INTEGER,
            .default_value = 64,
            .least = 4,
            .most = 512},
};

typedef struct {
    floe_progress progress;
    floe_request *request;
} progress_relay;

static bool pass_on(floe_progress *self, double fraction, const char *what)
{
    (void)what;
    floe_request *request = ((progress_relay *)self)->request;
    return request->report(request, fraction);
}

static bool construct(floe_request *request)
{
    progress_relay listener = {{pass_on}, request};
    double *scores = FLOE_NEW(double, request->length);
    const bool ok = floe_tal_vardy_scores(request->length, request->looks,
                                          floe_request_variance(request, request->value[EBN0]),
                                          (int)request->value[MU], &listener.progress, scores) &&
                    request->give_scores(request, scores, request->length);
    free(scores);
    return ok;
}

const floe_method floe_method_tal_vardy = {
    FLOE_METHOD_INIT,
    .name = "tal-vardy",
    .help = "Tal and Vardy: takes the bit channels with the least upper bound on their error "
            "probability",
    FLOE_METHOD_PARAMETERS(parameters),
    .ranks_all = true,
    .construct = construct,
};
