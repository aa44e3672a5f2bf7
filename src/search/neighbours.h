/* Internal: the single swaps that the forecast likes, raced against the design as it is. */
#ifndef FLOE_SEARCH_NEIGHBOURS_H
#define FLOE_SEARCH_NEIGHBOURS_H

#include "search/fer_advice.h"
#include "search/race.h"

typedef struct {
    floe_fer_request rate;
    const bool *pinned;    /* N flags, or NULL */
    floe_estimate fer, ml; /* of the design; its FER is above 0 */
    int count;             /* the most swaps that are wanted */
} floe_neighbour_request;

/* Lists those that help. If `watch` stops it, they are those that had been found to. */
void floe_race_neighbours(const floe_neighbour_request *request, floe_effort *effort,
                          floe_watch *watch, floe_fer_advice *advice);

#endif
