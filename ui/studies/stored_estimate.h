/* Estimating the error rate of one point through the catalogue. */
#ifndef FLOE_UI_STORED_ESTIMATE_H
#define FLOE_UI_STORED_ESTIMATE_H

#include "fer/required.h"
#include "store/estimates.h"

/* Fill in the first four members and zero the rest. To be told of growth, embed it as a first
 * member. */
typedef struct stored_estimate {
    /* NULL, or called a few times a second, when `point` has grown or storing has failed. */
    void (*grown)(struct stored_estimate *self);
    catalogue *into; /* NULL stores nothing */
    const char *label;
    run_mode mode; /* which stored estimate may answer: see estimates_find */

    result_point point; /* the estimate so far */
    bool reused;        /* it came from the catalogue */
    /* FLOE_OK, or why the latest estimate is not in the catalogue. The work goes on anyhow. */
    floe_error storing;
} stored_estimate;

/*
 * As floe_fer, but a stored estimate answers where one serves, and a new one is stored as it grows.
 * `result` is always written, and the caller releases it.
 */
bool stored_estimate_run(stored_estimate *self, const floe_fer_request *request,
                         floe_progress *progress, floe_fer_result *result, floe_error *error);

/* The same as the source of a search's estimates. */
typedef struct {
    floe_fer_source source;
    stored_estimate estimate;
    int reused; /* how many came from the catalogue */
} stored_source;

stored_source stored_source_of(catalogue *into, const char *label, run_mode mode);

#endif
