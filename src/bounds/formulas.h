/* How each figure follows from an evaluator. The table in figures.c gives each its formula. */
#ifndef FLOE_BOUNDS_FORMULAS_H
#define FLOE_BOUNDS_FORMULAS_H

#include "bounds/evaluator.h"
#include "bounds/path_loss.h"
#include "bounds/profile.h"
#include "bounds/tsb.h"
#include "channel/bhattacharyya.h"
#include "weights/mwd.h"

/* ---- What an evaluator caches ---- */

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
const double *floe_cached_entropies(floe_evaluator *e);
/* Of FLOE_D_LOW .. FLOE_D_UP. */
const double *floe_cached_peaks(floe_evaluator *e);
int floe_cached_violations(floe_evaluator *e);
floe_sc_bounds floe_cached_sc(floe_evaluator *e);
long double floe_cached_path_loss(floe_evaluator *e);

/* ---- The formulas ---- */

/*
 * It may read all of the above; in a slow tier, what that tier caches is current. Figures
 * that come at no cost with one another share a formula, and are then always written together.
 */
typedef floe_value floe_formula(floe_evaluator *e, floe_figure_id id);

floe_formula *floe_figure_formula(floe_figure_id id);

floe_formula floe_formula_peak;
floe_formula floe_formula_entropy_sum;
floe_formula floe_formula_violations;
floe_formula floe_formula_sc;
floe_formula floe_formula_path_loss;
floe_formula floe_formula_lightest;
floe_formula floe_formula_scl_lower;
floe_formula floe_formula_ml;

#endif
