#include "plugins/builtin.h"

#include "base/bits.h"
#include "base/memory.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "code/design.h"

double floe_request_variance(const floe_request *request, double ebn0)
{
    return floe_noise_variance(ebn0, floe_rate_of_size(request->length, request->dimension));
}

int *floe_request_ga_order(const floe_request *request, double ebn0)
{
    double *scores = FLOE_NEW(double, request->length);
    int *order = FLOE_NEW(int, request->length);
    floe_ga_log_means(request->length, floe_request_variance(request, ebn0), FLOE_PHI_TRUE, scores);
    floe_rank(scores, request->length, order);
    free(scores);
    return order;
}

int floe_least_row_weight(const int *order, int count)
{
    int ones = floe_index_weight(order[0]);
    for (int place = 1; place < count; place++)
        ones = FLOE_MIN(ones, floe_index_weight(order[place]));
    return 1 << ones;
}

bool floe_request_give_flags(floe_request *request, const bool *flags)
{
    int *indices = FLOE_NEW(int, request->length);
    int count = 0;
    for (int i = 0; i < request->length; i++)
        if (flags[i])
            indices[count++] = i;
    const bool ok = request->give_set(request, indices, count);
    free(indices);
    return ok;
}

bool floe_request_take_scores(floe_request *request, double *scores)
{
    const bool ok = request->give_scores(request, scores, request->length);
    free(scores);
    return ok;
}
