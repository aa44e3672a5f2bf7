/* The error-rate figures of a fixed design as the operating Eb/N0 moves. SNRs are in dB. */
#ifndef FLOE_BOUNDS_CURVES_H
#define FLOE_BOUNDS_CURVES_H

#include "base/progress.h"
#include "bounds/figures.h"
#include "bounds/settings.h"
#include "code/design.h"

/* Refuses a figure that is not an error rate, or is not available at this length. */
bool floe_check_error_rate(floe_figure_id figure, int length, floe_error *error);

typedef struct {
    double ebn0;
    floe_figures figures;             /* those not asked for may be pending */
    long double normal_approximation; /* for this N and K: see channel/capacity.h */
} floe_curve_point;

/* Fills `count` points, whose `ebn0` the caller has set, with the `wanted` figures. */
bool floe_bound_curve(const floe_design *design, const floe_settings *settings,
                      const floe_figure_id *wanted, int wanted_count, floe_progress *progress,
                      floe_curve_point *points, int count, floe_error *error);

/*
 * The Eb/N0, to 0.001 dB, at which a figure whose unit is a probability falls to `target`, with
 * 0 < target < 1. Its status is the figure's there, so a count that ran out of time gives a bound.
 * Fails with FLOE_ERROR_UNAVAILABLE if the figure is not available or never crosses the target.
 */
bool floe_required_ebn0(const floe_design *design, const floe_settings *settings,
                        floe_figure_id figure, double target, floe_progress *progress,
                        floe_value *ebn0, floe_error *error);

#endif
