/*
 * Estimated error rates, kept by code, decoder and channel as counts are (results.h). Each use of
 * the estimator is one entry, which grows in place. Entries are never added up: a point shows its
 * surest, and results_points gives that.
 */
#ifndef FLOE_STORE_ESTIMATES_H
#define FLOE_STORE_ESTIMATES_H

#include "store/results.h"

/*
 * A stored estimate that answers `request`: it has converged, and has the request's seed. With
 * RUN_CONTINUE it is the narrowest of those that are precise enough. With RUN_BESIDE it was asked
 * for at the very same precisions, so it holds what working it out again would give. With RUN_FRESH
 * there is none.
 *
 * Where there is none, `found` has no decodings. The caller releases it.
 */
bool estimates_find(catalogue *self, const floe_fer_request *request, run_mode mode,
                    floe_fer_result *found, floe_error *error);

/* It needs no closing. */
typedef struct {
    catalogue *into;
    int64_t id, code;
    int length;
} estimate_entry;

/* Begins an empty entry. RUN_FRESH sets the point's other estimates aside, but not its counts. */
bool estimates_open(catalogue *into, const floe_fer_request *request, const char *label,
                    run_mode mode, estimate_entry *entry, floe_error *error);

/* Stores the estimate so far. Call it every second or two; a kill loses only what came after. */
bool estimates_update(const estimate_entry *entry, const floe_fer_result *so_far,
                      floe_error *error);

#endif
