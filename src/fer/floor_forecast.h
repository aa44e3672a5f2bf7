/*
 * Internal: a forecast of the ML errors of sets near one design: the union bound over the light
 * words, times the share of it that the design's decoder really has.
 */
#ifndef FLOE_FER_FLOOR_FORECAST_H
#define FLOE_FER_FLOOR_FORECAST_H

#include "sim/simulation.h"

typedef struct {
    int up_to;      /* the weight at which the bound ends */
    int counted_to; /* up to this weight a design's words are few enough to be counted */
    double *value;  /* the pairwise probability of each weight */
    bool dense;     /* the precoder is like a random one */
    long double *row_cost, *heavy_row_cost; /* of all weights, and of those above counted_to */
    double share;
    int64_t steps; /* that the design's count took, in about nanoseconds */
} floe_floor_model;

/* `ml` is the design's rate of ML errors, as far as it is known. */
floe_floor_model floe_floor_model_of(const floe_simulation *setup, floe_estimate ml);

/*
 * For a search that chooses the expressions anew for each set, so that the present ones say nothing
 * of another's words. The lightest are the easiest to remove: weight w counts (w / up_to)^leniency
 * times as much. The design's own floor stays as it was.
 */
void floe_floor_model_loosen(floe_floor_model *model, const floe_design *design, double leniency);

void floe_floor_model_release(floe_floor_model *model);

/* From the rows of the set alone, as for an average precoder of its kind. It takes microseconds. */
double floe_rough_floor(const floe_floor_model *model, const floe_design *design);

/* With the lightest words counted. It takes milliseconds. */
double floe_counted_floor(const floe_floor_model *model, const floe_design *design);

#endif
