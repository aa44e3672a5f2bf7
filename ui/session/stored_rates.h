/* The error rate of one SNR point, counted or estimated, and kept in the catalogue as it grows. */
#ifndef FLOE_UI_STORED_RATES_H
#define FLOE_UI_STORED_RATES_H

#include "fer/required.h"
#include "sim/simulation.h"
#include "store/estimates.h"
#include "store/record.h"
#include "store/results.h"

/* Embed it as the first member. */
typedef struct stored_run {
    /* Called a few times a second, when `point` has grown or storing has failed. */
    void (*grown)(struct stored_run *self);
    catalogue *into; /* NULL stores nothing */
    const char *label;
    run_mode mode;
    bool limits_are_totals; /* what a continued point already has counts towards them */

    result_point point; /* the totals so far */
    uint64_t earlier_frames;
    /* FLOE_OK, or why the latest counts are not in the catalogue. The simulation goes on anyhow. */
    floe_error storing;
} stored_run;

/* The catalogue decides the first frame. Fails as floe_simulate does, with `point` filled in. */
bool stored_run_simulate(stored_run *self, floe_simulation simulation, floe_progress *progress,
                         floe_error *error);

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

/*
 * The stored rate that matches a design's settings: on AWGN at its Eb/N0, by a decoder with its
 * list size. Of several counts it is that with the most frames, unless an estimate is surer. False
 * if there is none; `store` may be NULL.
 */
bool stored_rate_of(catalogue *store, const record *design, point_choice which,
                    result_point *found);

#endif
