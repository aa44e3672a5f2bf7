/* Bringing another catalogue's designs, fronts and results into this one. */
#ifndef FLOE_STORE_MERGE_H
#define FLOE_STORE_MERGE_H

#include "base/progress.h"
#include "store/catalogue.h"

/* Something that came in under another name, because its own holds something else here. */
typedef struct {
    bool is_front;
    char *from, *to;
} merge_renaming;

/* What was new. All is 0 when the catalogue did not change. */
typedef struct {
    int designs;   /* names */
    int revisions; /* under new names and old */
    int annotated; /* designs already here that gained a note or tags */
    int fronts;
    int points;
    int runs;        /* of simulation: new or grown */
    uint64_t frames; /* by which the totals grew */
    int estimates;   /* of error rates: new or grown */
    merge_renaming *renamings;
    int renaming_count;
} merge_report;

/*
 * All or nothing. The other file is only read. Nothing here is lost or replaced, a second merge
 * changes nothing, and no frame is counted twice. Drafts, checkpoints and flags stay behind.
 */
bool catalogue_merge(catalogue *self, const char *other_path, merge_report *report,
                     floe_progress *progress, floe_error *error);

void merge_report_free(merge_report *report);

#endif
