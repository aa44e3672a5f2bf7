/* Algorithm 3 of Piao's MWD paper. */
#include "base/memory.h"
#include "channel/ranking.h"
#include "plugins/band.h"
#include "plugins/builtin.h"

static bool construct(floe_request *request)
{
    double *scores = floe_pw_scores(request->length, FLOE_PW_BETA);
    int *order = FLOE_NEW(int, request->length);
    floe_rank(scores, request->length, order);
    free(scores);
    return floe_band_reorder(request, order);
}

const floe_method floe_method_bgr_mwd_pw = {
    FLOE_METHOD_INIT,
    .name = "bgr-mwd-pw",
    .help = "the MWD set, reordered by polarization weight until a list of L suffices",
    FLOE_METHOD_PARAMETERS(floe_band_parameters),
    .construct = construct,
};
