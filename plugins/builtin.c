#include "plugins/builtin.h"

#include "base/bits.h"
#include "base/memory.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "code/design.h"

double floe_request_variance(const floe_request *request, double ebn0)
{
    return floe_noise_variance(ebn0, floe_rate_of_size(request->sent_length, request->dimension));
}

void floe_put_barred_last(const floe_request *request, int *order)
{
    int *given = FLOE_COPY(int, order, request->length);
    for (int pass = 0; pass < 2; pass++)
        for (int place = 0; place < request->length; place++)
            if (request->barred[given[place]] == pass)
                *order++ = given[place];
    free(given);
}

int *floe_request_ga_order(const floe_request *request, double ebn0)
{
    double *scores = FLOE_NEW(double, request->length);
    int *order = FLOE_NEW(int, request->length);
    floe_ga_matched_log_means(request->length, request->looks, floe_request_variance(request, ebn0),
                              FLOE_PHI_TRUE, scores);
    floe_rank(scores, request->length, order);
    floe_put_barred_last(request, order);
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
