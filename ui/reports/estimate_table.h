/* What `fer` prints: estimated error rates, and the parts that they are made of. */
#ifndef FLOE_UI_ESTIMATE_TABLE_H
#define FLOE_UI_ESTIMATE_TABLE_H

#include "ui/output/table.h"
#include "ui/reports/error_curves.h"

/* One design's estimates under one decoder and kind of channel. All is borrowed. */
typedef struct {
    const error_curve *curve;
    const floe_fer_result *results; /* for the curve's first `count` points */
    int count;
    double precision; /* as asked */
} estimated_curve;

/* A row for each point of each curve. */
table *estimate_table_for_programs(const estimated_curve *curves, int count);

/* For people: the rates, with a note on each that has not converged. */
table *estimate_table_of_rates(const estimated_curve *estimates);

/* For people: the parts of the rates, and what would help. NULL where there is nothing to tell. */
table *estimate_table_of_causes(const estimated_curve *estimates);

#endif
