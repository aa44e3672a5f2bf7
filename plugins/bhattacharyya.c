/* Arikan's construction: exact for the erasure channel, and a bound on any other. */
#include <math.h>

#include "base/memory.h"
#include "channel/bhattacharyya.h"
#include "plugins/builtin.h"

enum {
    EBN0,
    EPS
};

static const floe_parameter parameters[] = {
    [EBN0] = FLOE_PARAMETER_EBN0,
    [EPS] = {.name = "eps",
             .help = "the erasure probability to start from, instead of ebn0",
             .type = FLOE_PARAMETER_REAL,
             .least = 1e-9,
             .most = 0.999999,
             .automatic = "exp(-R Eb/N0)"},
};

static bool construct(floe_request *request)
{
    double *value = request->value;
    if (request->given[EPS] && request->given[EBN0])
        return request->refuse(request, "eps and ebn0 both set the channel; give only one");
    if (request->given[EPS])
        value[EBN0] = NAN;
    const double log_z = request->given[EPS]
                             ? log(value[EPS])
                             : floe_bhattacharyya_awgn(floe_request_variance(request, value[EBN0]));
    double *scores = FLOE_NEW(double, request->length);
    floe_bhattacharyya_matched_scores(request->length, request->looks, log_z, scores);
    return floe_request_take_scores(request, scores);
}

const floe_method floe_method_bhattacharyya = {
    FLOE_METHOD_INIT,
    .name = "bhattacharyya",
    .help = "Arikan's recursion: takes the bit channels with the least Bhattacharyya parameter",
    FLOE_METHOD_PARAMETERS(parameters),
    .ranks_all = true,
    .construct = construct,
};
