#include "weights/partial.h"

#include "base/memory.h"
#include "weights/counting.h"

enum {
    /* The walk pays some hundred times more for a word, so near the bulk it loses up to this K. */
    ENUMERABLE_DIMENSION = 30
};

static bool enumeration_is_quicker(const floe_constraints *form, int up_to)
{
    return form->dimension <= FLOE_SMALL_DIMENSION ||
           (form->dimension <= ENUMERABLE_DIMENSION && 5 * up_to >= 2 * form->sent_length);
}

/* Each of these two returns the least weight that is not settled. */
static int count_unequal(const floe_constraints *form, int up_to, floe_budget *budget,
                         long double *count)
{
    const int least = FLOE_MAX(floe_least_weight(form), 1);
    if (!enumeration_is_quicker(form, up_to))
        return floe_count_by_walk(form, least, FLOE_MAX(up_to, 1), false, budget, count);
    floe_count_all(form, budget, count);
    return budget->spent ? least : form->sent_length + 1;
}

static int count_up_to(const floe_constraints *form, int up_to, floe_budget *budget,
                       long double *count)
{
    if (form->looks)
        return count_unequal(form, up_to, budget, count);
    const int ones = floe_least_ones(form);
    const int least = 1 << ones;
    const int next = floe_weight_after_least(form);
    if (up_to < least)
        return least;
    if (up_to >= next && enumeration_is_quicker(form, up_to)) {
        floe_count_all(form, budget, count);
        return budget->spent ? least : form->length + 1;
    }
    count[least] = floe_count_lightest(form, ones, budget, NULL);
    if (budget->spent)
        return least;
    return floe_count_by_walk(form, next, up_to, false, budget, count);
}

bool floe_partial_weights_count(const floe_design *design, int up_to, double seconds,
                                floe_progress *progress, floe_partial_weights *weights,
                                floe_error *error)
{
    floe_budget budget = floe_budget_start(seconds, progress);
    floe_constraints *form = floe_constraints_create(design);
    long double *count = FLOE_NEW(long double, form->sent_length + 1);
    up_to = FLOE_CLAMP(up_to, 0, form->sent_length);
    const int unsettled = count_up_to(form, up_to, &budget, count);
    floe_constraints_destroy(form);
    if (budget.cancelled) {
        free(count);
        *weights = (floe_partial_weights){0};
        return floe_cancelled(error);
    }
    count[0] = FLOE_MAX(count[0], 1);
    *weights = (floe_partial_weights){up_to, FLOE_MIN(up_to, unsettled - 1), count};
    return true;
}
