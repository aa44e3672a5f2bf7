/* Simulating one point while its counts are kept in the catalogue. */
#ifndef FLOE_UI_STORED_RUN_H
#define FLOE_UI_STORED_RUN_H

#include "sim/simulation.h"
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

#endif
