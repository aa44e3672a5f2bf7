/* A sweep: every design at every SNR point, as simulate and fer both run it. */
#ifndef FLOE_UI_SWEEP_H
#define FLOE_UI_SWEEP_H

#include "ui/commands/common/simulating.h"

#define REDESIGN_OPTION                                                                            \
    {                                                                                              \
        "redesign", NULL,                                                                          \
            "rebuild a recipe at each SNR point, with that point as its design Eb/N0"              \
    }

typedef struct sweep sweep;

/* The point in hand. */
typedef struct {
    int design, point;          /* its place among the sweep's curves */
    floe_simulation simulation; /* with its channel, and the limits that were given */
    const char *label;
    run_mode mode;
    floe_progress *progress;
} sweep_step;

typedef struct {
    bool estimates; /* its points are estimated, not counted */
    /* Refuses a design's simulation before any work is done, or fills in its limits. */
    bool (*prepare)(sweep *self, floe_simulation *simulation, floe_error *error);
    /* Calls sweep_grown as the point grows, and at its end. */
    bool (*run_point)(sweep *self, const sweep_step *step, floe_error *error);
    /* Prints what is done, even after a failure. It takes over `json`, which holds the seed. */
    void (*print)(sweep *self, json_t *json);
} sweep_class;

typedef struct {
    char text[160];
} point_line;

/* A command embeds it as a first member, and may read `call` and the members that have comments. */
struct sweep {
    floe_progress caption;
    const sweep_class *class;
    const call *call;
    record_list designs; /* as the operands name them */
    floe_simulation *simulations;
    error_curve *curves;    /* one for each design; the points are laid out before any is run */
    catalogue *into;        /* NULL where there can be none */
    record_list redesigned; /* under --redesign, one for each point, curve after curve */
    char **labels;
    floe_error storing, lost;
    sweep_step step;
    int point_count, points_done;
    point_line line;
    bool warned;
    double until; /* its class may set it: a curve ends at its first point with no higher a FER */
};

/* From the call's words to its table and plot. */
bool sweep_run(sweep *self, const sweep_class *class, const call *asked, floe_error *error);

/* Shows the point in hand as it now stands. `storing` is FLOE_OK, or why it is not stored. */
void sweep_grown(sweep *self, const result_point *point, const floe_error *storing);

#endif
