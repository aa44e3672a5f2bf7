/* What the rows of a code say of its weights, before anything is counted. */
#include "base/bits.h"
#include "base/memory.h"
#include "weights/cosets.h"
#include "weights/counting.h"

int floe_least_weight(const floe_constraints *form)
{
    return form->looks ? floe_least_coset_weight(form->length, form->looks, form->is_message)
                       : 1 << floe_least_ones(form);
}

int floe_least_ones(const floe_constraints *form)
{
    int ones = FLOE_MAX_LEVELS;
    for (int k = 0; k < form->dimension; k++)
        ones = FLOE_MIN(ones, floe_index_weight(form->channel[k]));
    return ones;
}

bool floe_stays_within_rm(const floe_constraints *form, int ones, int from)
{
    for (int i = from; i < form->length; i++)
        if ((form->is_message[i] || form->row[i]) && floe_index_weight(i) < ones)
            return false;
    return true;
}

/* Only row 0 is odd, and a Reed-Muller code has no weight between d and 1.5 d (Kasami, Tokura). */
int floe_weight_after_least(const floe_constraints *form)
{
    const int ones = floe_least_ones(form);
    const int least = 1 << ones;
    if (least == 1)
        return 2;
    return least + FLOE_MAX(2, floe_stays_within_rm(form, ones, 0) ? least / 2 : 0);
}
