/* The MWD sequence: Algorithm 1 of Piao's MWD paper. */
#include "weights/mwd.h"

#include "base/bits.h"
#include "base/memory.h"
#include "plugins/builtin.h"

/* The heavier row wins, and then the one that adds fewer words; log2 of that is below n^2 + 1. */
double *floe_mwd_scores(int length)
{
    const int levels = floe_log2(length);
    double *scores = FLOE_NEW(double, length);
    for (int i = 0; i < length; i++)
        scores[i] = floe_index_weight(i) * (levels * levels + 1) - floe_mwd_row_log2(i, levels);
    return scores;
}

static bool construct(floe_request *request)
{
    return floe_request_take_scores(request, floe_mwd_scores(request->length));
}

const floe_method floe_method_mwd = {
    FLOE_METHOD_INIT,
    .name = "mwd",
    .help = "the MWD sequence: the best d_min and count, for short codes and long lists",
    .ranks_all = true,
    .construct = construct,
};
