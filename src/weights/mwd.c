#include "weights/mwd.h"

#include "base/bits.h"
#include "base/memory.h"
#include "weights/counting.h"

enum {
    /* From rows this heavy on, the linear systems of a small code cost more than its words. */
    HEAVY_ONES = 12
};

int floe_mwd_row_log2(int i, int levels)
{
    int exponent = 0;
    for (int bit = 0; bit < levels; bit++)
        if (!(i >> bit & 1))
            exponent += 1 + floe_index_weight(i & ((1 << bit) - 1));
    return exponent;
}

/* From counts by weight, which are exact below `unsettled` and lower bounds from there on. */
static floe_mwd read_counts(const long double *count, int unsettled, floe_mwd_way way)
{
    if (count[0] > 1)
        return (floe_mwd){0, count[0] - 1, true, unsettled > 1, way};
    int distance = 1;
    while (distance < unsettled && count[distance] == 0)
        distance++;
    return (floe_mwd){.distance = distance,
                      .count = count[distance],
                      .distance_exact = count[distance] > 0,
                      .count_exact = distance < unsettled,
                      .way = way};
}

/* No word is lighter than `from`. */
static floe_mwd search_upward(const floe_constraints *form, int from, floe_budget *budget)
{
    const int length = form->sent_length;
    long double *count = FLOE_NEW(long double, length + 1);
    floe_mwd mwd;
    if (form->dimension <= FLOE_SMALL_DIMENSION) {
        floe_count_all(form, budget, count);
        mwd = read_counts(count, budget->spent ? from : length + 1, FLOE_MWD_ENUMERATION);
    } else {
        const int unsettled = floe_count_by_walk(form, from, length, true, budget, count);
        mwd = read_counts(count, unsettled, FLOE_MWD_WALK);
    }
    free(count);
    return mwd;
}

/* Punctured positions can hide a whole word, and then the distance is 0. */
static floe_mwd search_unequal(const floe_constraints *form, floe_budget *budget)
{
    const int least = floe_least_weight(form);
    floe_mwd mwd = search_upward(form, FLOE_MAX(least, 1), budget);
    if (least == 0 && mwd.distance == 1 && !mwd.count_exact)
        mwd = (floe_mwd){.way = mwd.way};
    return mwd;
}

static floe_mwd count_mwd(const floe_constraints *form, floe_budget *budget)
{
    if (form->looks)
        return search_unequal(form, budget);
    const int ones = floe_least_ones(form);
    const int least = 1 << ones;
    if (ones >= HEAVY_ONES && form->dimension <= FLOE_SMALL_DIMENSION &&
        !floe_stays_within_rm(form, ones, 0))
        return search_upward(form, least, budget);
    bool closed_form = false;
    const long double count = floe_count_lightest(form, ones, budget, &closed_form);
    if (count == 0 && !budget->spent)
        return search_upward(form, floe_weight_after_least(form), budget);
    return (floe_mwd){.distance = least,
                      .count = count,
                      .distance_exact = count > 0,
                      .count_exact = !budget->spent,
                      .way = closed_form ? FLOE_MWD_CLOSED_FORM : FLOE_MWD_INTERSECTION};
}

bool floe_mwd_count(const floe_design *design, double seconds, floe_progress *progress,
                    floe_mwd *mwd, floe_error *error)
{
    floe_budget budget = floe_budget_start(seconds, progress);
    floe_constraints *form = floe_constraints_create(design);
    *mwd = count_mwd(form, &budget);
    floe_constraints_destroy(form);
    return !budget.cancelled || floe_cancelled(error);
}
