/* The MWD sequence: Algorithm 1 of Piao's MWD paper. */
#include "base/memory.h"
#include "plugins/builtin.h"
#include "weights/cosets.h"

/* The heavier row wins, and then the one that adds fewer words; log2 of that is below n^2 + 1. */
double *floe_mwd_scores(const floe_request *request)
{
    floe_coset *cosets = floe_cosets(request->length, request->looks);
    double *scores = FLOE_NEW(double, request->length);
    for (int i = 0; i < request->length; i++)
        scores[i] =
            cosets[i].weight * (request->levels * request->levels + 1.0) - cosets[i].log2_count;
    free(cosets);
    return scores;
}

static bool construct(floe_request *request)
{
    return floe_request_take_scores(request, floe_mwd_scores(request));
}

const floe_method floe_method_mwd = {
    FLOE_METHOD_INIT,
    .name = "mwd",
    .help = "the MWD sequence: the best d_min and count, for short codes and long lists",
    .ranks_all = true,
    .construct = construct,
};
