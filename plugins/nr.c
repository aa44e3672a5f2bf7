/* The 5G NR sequence. */
#include "base/memory.h"
#include "nr/stages.h"
#include "plugins/builtin.h"

static bool construct(floe_request *request)
{
    if (request->length > FLOE_NR_LONGEST)
        return request->refuse(request,
                               "the 5G sequence ends at N = %d; for a longer code take pw or ga",
                               FLOE_NR_LONGEST);
    double *scores = FLOE_NEW(double, request->length);
    for (int place = 0; place < FLOE_NR_LONGEST; place++)
        if (floe_nr_sequence[place] < request->length)
            scores[floe_nr_sequence[place]] = place;
    return floe_request_take_scores(request, scores);
}

const floe_method floe_method_nr = {
    FLOE_METHOD_INIT,
    .name = "nr",
    .help = "the 5G reliability sequence of TS 38.212, for N up to 1024",
    .ranks_all = true,
    .construct = construct,
};
