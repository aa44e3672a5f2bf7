#include "bounds/formulas.h"

#include <math.h>

#include "channel/snr.h"

static floe_value known(long double number)
{
    return (floe_value){FLOE_VALUE_KNOWN, number};
}

static floe_value at_least_unless(bool exact, long double number)
{
    return (floe_value){exact ? FLOE_VALUE_KNOWN : FLOE_VALUE_AT_LEAST, number};
}

floe_value floe_formula_peak(floe_evaluator *e, floe_figure_id id)
{
    return known(floe_cached_peaks(e)[id]);
}

floe_value floe_formula_entropy_sum(floe_evaluator *e, floe_figure_id id)
{
    (void)id;
    const double *entropies = floe_cached_entropies(e);
    double sum = 0;
    for (int i = 0; i < e->design->length; i++)
        sum += e->chosen[i] ? entropies[i] : 0;
    return known(sum);
}

floe_value floe_formula_violations(floe_evaluator *e, floe_figure_id id)
{
    (void)id;
    return known(floe_cached_violations(e));
}

floe_value floe_formula_sc(floe_evaluator *e, floe_figure_id id)
{
    const floe_sc_bounds bounds = floe_cached_sc(e);
    return known(id == FLOE_SC_UPPER ? bounds.upper : bounds.sum);
}

floe_value floe_formula_path_loss(floe_evaluator *e, floe_figure_id id)
{
    (void)id;
    return known(floe_cached_path_loss(e));
}

/* Of the words found so far. */
static long double approximate_union_bound(const floe_evaluator *e)
{
    return e->mwd.count * floe_q_long(sqrt(e->mwd.distance / e->variance));
}

floe_value floe_formula_lightest(floe_evaluator *e, floe_figure_id id)
{
    const floe_mwd *mwd = &e->mwd;
    if (id == FLOE_D_MIN)
        return at_least_unless(mwd->distance_exact, mwd->distance);
    if (!mwd->distance_exact)
        return (floe_value){FLOE_VALUE_UNAVAILABLE, 0};
    return at_least_unless(mwd->count_exact,
                           id == FLOE_A_DMIN ? mwd->count : approximate_union_bound(e));
}

/* Piao's SCL paper, eq. 75. */
floe_value floe_formula_scl_lower(floe_evaluator *e, floe_figure_id id)
{
    (void)id;
    if (e->settings.list == 1)
        return known(floe_cached_path_loss(e));
    const long double sum = floe_cached_path_loss(e) + approximate_union_bound(e);
    floe_value value = at_least_unless(e->mwd.count_exact || sum >= 1, fminl(sum, 1));
    /* For a repetition code the two are the same number, but for rounding. */
    if (value.status == FLOE_VALUE_KNOWN && sum > floe_cached_sc(e).upper * (1 + 1e-9L))
        value.status = FLOE_VALUE_OUT_OF_RANGE;
    return value;
}

floe_value floe_formula_ml(floe_evaluator *e, floe_figure_id id)
{
    return known(id == FLOE_TSB ? e->tsb : e->union_bound);
}
