/* What an evaluator keeps for the formulas, and the calls that bring each part up to date. */
#ifndef FLOE_BOUNDS_PARTS_H
#define FLOE_BOUNDS_PARTS_H

#include "bounds/evaluator.h"
#include "bounds/profile.h"
#include "bounds/sc.h"
#include "bounds/tsb.h"
#include "channel/bhattacharyya.h"
#include "weights/mwd.h"

/* The design, settings, variance, looks and message flags are always current. */
struct floe_evaluator {
    floe_design *design;
    floe_settings settings;
    double variance;
    int *looks;
    bool *message;
    bool *chosen;     /* the set, less the bits that every decoder forces */
    unsigned current; /* the parts below that are not stale */

    double *means, *entropies;
    floe_bhattacharyya *bhattacharyya;
    floe_profiler *profiler;
    double peaks[FLOE_PROFILE_COUNT];
    double *profiles;
    bool *violates;
    int violations;
    floe_sc_bounds sc;
    long double path_loss;
    floe_mwd mwd;
    double mwd_seconds; /* the budget that it was counted with */
    floe_tsb *cone;
    long double *weights;
    double radius;
    long double union_bound, tsb;
};

/* The N terms of H(A). */
const double *floe_part_entropies(floe_evaluator *e);
/* Of FLOE_D_LOW .. FLOE_D_UP. */
const double *floe_part_peaks(floe_evaluator *e);
int floe_part_violations(floe_evaluator *e);
floe_sc_bounds floe_part_sc(floe_evaluator *e);
long double floe_part_path_loss(floe_evaluator *e);

/* These update `mwd`, and `weights` with `union_bound` and `tsb`. False if cancelled. */
bool floe_part_update_mwd(floe_evaluator *e, double seconds, floe_progress *progress);
bool floe_part_update_ensemble(floe_evaluator *e, floe_progress *progress);

#endif
