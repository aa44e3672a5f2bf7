/* Internal: the sets from which the search for the best design starts. */
#ifndef FLOE_SEARCH_STARTS_H
#define FLOE_SEARCH_STARTS_H

#include "search/tune.h"

typedef struct {
    const floe_design
        *pattern; /* gives the size, precoder and rate matching, and its pinned channels' sides */
    const bool *pinned;     /* N flags, or NULL */
    floe_settings settings; /* of the fronts, and the list size */
    floe_channel_spec channel;
    const floe_design *const *others; /* more sets to choose from */
    int other_count;
} floe_start_request;

/*
 * A handful of distinct designs, the likeliest first: of the reliable sets, the points of two
 * fronts (unless it is rate-matched) and the others, those that the bounds favour. Only `design`
 * and the fields that tell of its front are filled in. Returns how many, or 0 if cancelled. The
 * caller frees the designs and the array.
 */
int floe_choose_starts(const floe_start_request *request, floe_progress *progress,
                       floe_tune_candidate **starts);

#endif
