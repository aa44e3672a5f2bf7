#include "plugins/builtin.h"

#include "base/memory.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "channel/snr.h"

double floe_request_rate(const floe_request *request)
{
    return (double)request->dimension / request->length;
}

double floe_request_variance(const floe_request *request, double ebn0)
{
    return floe_noise_variance(ebn0, floe_request_rate(request));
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

bool floe_request_take_scores(floe_request *request, double *scores)
{
    const bool ok = request->give_scores(request, scores, request->length);
    free(scores);
    return ok;
}
