/* The sets among which a search by simulation chooses. */
#ifndef FLOE_SEARCH_PARETO_CANDIDATES_H
#define FLOE_SEARCH_PARETO_CANDIDATES_H

#include "search/tune.h"

/* Adds the GA set at the operating Eb/N0, then the points of each front. No set is added twice. */
bool floe_tune_gather(const floe_tune_settings *settings, floe_progress *progress,
                      floe_tuning *tuning, floe_error *error);

#endif
