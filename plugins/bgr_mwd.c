/* Algorithm 2 of Piao's MWD paper. A channel's entropy falls as its GA mean rises. */
#include "plugins/band.h"
#include "plugins/builtin.h"

static bool construct(floe_request *request)
{
    return floe_band_reorder(request,
                             floe_request_ga_order(request, request->value[FLOE_BAND_EBN0]));
}

const floe_method floe_method_bgr_mwd = {
    FLOE_METHOD_INIT,
    .name = "bgr-mwd",
    .help = "the MWD set, reordered by entropy until a list of L suffices",
    FLOE_METHOD_PARAMETERS(floe_band_parameters),
    .construct = construct,
};
