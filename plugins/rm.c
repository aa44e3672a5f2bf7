/* Reed-Muller codes, and the rates between them. */
#include "base/memory.h"
#include "plugins/builtin.h"
#include "weights/cosets.h"

static const floe_parameter parameters[] = {FLOE_PARAMETER_EBN0};

static bool construct(floe_request *request)
{
    const int length = request->length;
    int *order = floe_request_ga_order(request, request->value[0]);
    floe_coset *cosets = floe_cosets(length, request->looks);
    double *scores = FLOE_NEW(double, length);
    for (int place = 0; place < length; place++)
        scores[order[place]] = (double)cosets[order[place]].weight * length - place;
    free(cosets);
    free(order);
    return floe_request_take_scores(request, scores);
}

const floe_method floe_method_rm = {
    FLOE_METHOD_INIT,
    .name = "rm",
    .help = "Reed-Muller: the heaviest rows, the last weight cut by GA",
    FLOE_METHOD_PARAMETERS(parameters),
    .ranks_all = true,
    .construct = construct,
};
