#include "plugins/band.h"

#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "plugins/builtin.h"

const floe_parameter floe_band_parameters[FLOE_BAND_PARAMETER_COUNT] = {
    [FLOE_BAND_EBN0] = FLOE_PARAMETER_EBN0,
    [FLOE_BAND_LIST] = {.name = "list",
                        .help = "list size L to design for; by default that of --list",
                        .type = FLOE_PARAMETER_INTEGER,
                        .default_value = FLOE_DEFAULT_LIST,
                        .least = 1,
                        .most = FLOE_MAX_LIST},
};

floe_band floe_band_start(const floe_request *request, bool *set)
{
    double *scores = floe_mwd_scores(request);
    for (int i = 0; i < request->length; i++)
        scores[i] = request->barred[i] ? -INFINITY : scores[i];
    floe_rank_best(scores, request->length, request->channels, set);
    free(scores);
    int least = request->levels;
    for (int i = 0; i < request->length; i++)
        if (set[i])
            least = FLOE_MIN(least, floe_index_weight(i));
    return (floe_band){least, least + 1};
}

bool floe_band_holds(floe_band band, int i)
{
    return floe_index_weight(i) >= band.least && floe_index_weight(i) <= band.most;
}

bool floe_band_widen(floe_band *band, int levels)
{
    if (band->least <= 0 && band->most >= levels)
        return false;
    *band = (floe_band){band->least - 1, band->most + 1};
    return true;
}

static double entropy_sum(const double *means, const bool *set, int length)
{
    double sum = 0;
    for (int i = 0; i < length; i++)
        if (set[i])
            sum += floe_ga_entropy(means[i]);
    return sum;
}

/* Eqs. 43 and 44. */
static void reorder(floe_band band, const int *order, int length, bool *set)
{
    int share = 0;
    for (int i = 0; i < length; i++)
        share += set[i] && floe_band_holds(band, i);
    for (int place = 0; place < length; place++)
        if (floe_band_holds(band, order[place]))
            set[order[place]] = share-- > 0;
}

bool floe_band_reorder(floe_request *request, int *order)
{
    const int length = request->length;
    const double room = log2(request->value[FLOE_BAND_LIST]);
    double *means = FLOE_NEW(double, length);
    request->ga_means(request, request->value[FLOE_BAND_EBN0], means);
    bool *set = FLOE_NEW(bool, length);
    floe_put_barred_last(request, order);
    floe_band band = floe_band_start(request, set);
    double entropy = entropy_sum(means, set, length);
    if (entropy <= room)
        request->remark(request,
                        "this is the mwd set, since at ebn0=%g it has H(A) = %.4g, within log2 L = "
                        "%.4g; a lower ebn0= reorders it",
                        request->value[FLOE_BAND_EBN0], entropy, room);
    for (bool more = true; more && entropy > room; more = floe_band_widen(&band, request->levels)) {
        reorder(band, order, length, set);
        entropy = entropy_sum(means, set, length);
    }
    if (entropy > room)
        request->remark(request,
                        "no set meets log2 L >= H(A), so this is the last one tried, with H(A) = "
                        "%.4g against %.4g; raise list or ebn0",
                        entropy, room);
    const bool ok = floe_request_give_flags(request, set);
    free(set);
    free(means);
    free(order);
    return ok;
}
