/* The exact weight distribution of any design, from d_min up to a chosen weight. */
#ifndef FLOE_WEIGHTS_PARTIAL_H
#define FLOE_WEIGHTS_PARTIAL_H

#include "base/progress.h"
#include "code/design.h"

typedef struct {
    int up_to;          /* the weight asked for, or E if that is less */
    int exact_up_to;    /* counts above this weight ran out of time, and are LOWER bounds */
    long double *count; /* by weight, 0 .. up_to, the zero word included; the caller frees it */
} floe_partial_weights;

/*
 * Counts the words of each weight up to `up_to` (>= 0), lightest first, for at most about `seconds`
 * (INFINITY for no limit). The design must pass floe_design_check(). It fails only when cancelled,
 * and there is then nothing to free.
 */
bool floe_partial_weights_count(const floe_design *design, int up_to, double seconds,
                                floe_progress *progress, floe_partial_weights *weights,
                                floe_error *error);

#endif
