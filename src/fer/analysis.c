#include "fer/analysis.h"

#include <math.h>

#include "base/memory.h"
#include "sim/required_snr.h"

/* One kind of error is the limit where it has this share. */
static const double MOST = 0.7;

/* An estimate that is rougher than this rests on too few errors to be split. */
static const double ROUGHEST = 0.6;

static int worst_first(const void *a, const void *b)
{
    const floe_fer_loss *first = a, *second = b;
    if (first->share != second->share)
        return first->share > second->share ? -1 : 1;
    return first->channel - second->channel;
}

floe_fer_loss *floe_fer_losses(const floe_fer_result *estimate, int length, int *count)
{
    floe_fer_loss *losses = FLOE_NEW(floe_fer_loss, length);
    *count = 0;
    for (int i = 0; estimate->lost_at && i < length; i++)
        if (estimate->lost_at[i] > 0)
            losses[(*count)++] = (floe_fer_loss){i, estimate->lost_at[i]};
    qsort(losses, (size_t)*count, sizeof *losses, worst_first);
    return losses;
}

double floe_fer_ml_share(const floe_fer_result *estimate)
{
    const bool is_split = estimate->fer.value > 0 && !isnan(estimate->ml.value);
    return is_split ? fmin(estimate->ml.value / estimate->fer.value, 1) : NAN;
}

floe_fer_limit floe_fer_limit_of(const floe_fer_result *estimate)
{
    const double ml_share = floe_fer_ml_share(estimate);
    if (isnan(ml_share) || floe_estimate_precision(estimate->fer) > ROUGHEST)
        return FLOE_LIMIT_UNKNOWN;
    /* A floor that is missed consists of ML errors, so their share may be higher than it seems. */
    if (estimate->floor_unknown && ml_share < MOST)
        return FLOE_LIMIT_UNKNOWN;
    return ml_share >= MOST       ? FLOE_LIMIT_CODE
           : 1 - ml_share >= MOST ? FLOE_LIMIT_DECODER
                                  : FLOE_LIMIT_BOTH;
}

floe_estimate floe_fer_ratio(floe_estimate a, floe_estimate b)
{
    if (!(a.value > 0 && b.value > 0))
        return (floe_estimate){NAN, NAN, NAN};
    const double ratio = a.value / b.value;
    return (floe_estimate){ratio, ratio / exp(hypot(log(a.value / a.low), log(b.high / b.value))),
                           ratio * exp(hypot(log(a.high / a.value), log(b.value / b.low)))};
}

floe_crossing floe_curve_crossing(const double *ebn0, const floe_estimate *rates, int count,
                                  double target)
{
    int below = count;
    while (below > 0 && rates[below - 1].value <= target)
        below--;
    if (below == 0 || below == count || rates[below].value == 0 || rates[below].low == 0)
        return (floe_crossing){below, {NAN, NAN, NAN}};
    return (floe_crossing){below, floe_crossing_snr(ebn0[below - 1], rates[below - 1], ebn0[below],
                                                    rates[below], target)};
}

static double wider_side(floe_estimate ebn0)
{
    return fmax(ebn0.value - ebn0.low, ebn0.high - ebn0.value);
}

double floe_gain_margin(floe_estimate a, floe_estimate b)
{
    return hypot(wider_side(a), wider_side(b));
}
