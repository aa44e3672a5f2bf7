/* The stored error rate of a saved design at its own settings, inside a transaction. */
#ifndef FLOE_STORE_SQL_DESIGN_RATES_H
#define FLOE_STORE_SQL_DESIGN_RATES_H

#include "store/designs.h"

/* Sets the `rate` of each entry. */
void design_rates_fill(catalogue *self, design_entries *list);

typedef struct {
    revision_id revision;
    double fer; /* as result_point_rank gives it */
} rated_revision;

/* The caller frees `revisions`. */
typedef struct {
    rated_revision *revisions;
    int count;
} rated_revisions;

/* Chooses the revisions that are worth looking up. Embed it as a first member. */
typedef struct revision_choice {
    bool (*wants)(const struct revision_choice *self, revision_id revision);
} revision_choice;

/* Those that are wanted and have a rate, the least first. Only those take any time. */
rated_revisions design_rates_ranked(catalogue *self, const revision_choice *choice);

#endif
