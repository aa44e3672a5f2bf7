/* What the parts of a merge share. Each runs inside a transaction on both catalogues. */
#ifndef FLOE_STORE_SQL_MERGING_H
#define FLOE_STORE_SQL_MERGING_H

#include "store/merge.h"
#include "store/sql/connection.h"

typedef struct {
    catalogue *ours, *theirs;
    merge_report *report;
    floe_progress *progress;
    int64_t steps, done; /* designs, fronts and codes */
} merging;

/* Counts a step. False after a failure on either side, or when the user cancels. */
bool merging_goes_on(merging *self);

/* `name` if it is free here; else one that is free on both sides, which is reported. */
char *merging_choose_name(merging *self, const char *name, bool is_front);

void merge_designs(merging *self);

#endif
