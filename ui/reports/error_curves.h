/* Counted and estimated error rates, drawn over the bounds: in the shell and on the screen. */
#ifndef FLOE_UI_ERROR_CURVES_H
#define FLOE_UI_ERROR_CURVES_H

#include "base/progress.h"
#include "store/record.h"
#include "store/results.h"
#include "ui/plot/plot.h"

/* One design's bounds on the FER over AWGN, across a stretch of Eb/N0. */
typedef struct curve_bounds curve_bounds;

/*
 * The bounds that go with the decoders among `points`, and reach a little past them; with no
 * points, those of the design's settings. It can take seconds, and leaves out a bound that would
 * take longer. NULL if cancelled.
 *
 * Beside estimates there is only the normal approximation: at the low rates that estimates reach, a
 * design's own bounds are far from its FER, and can rank designs the wrong way round.
 */
curve_bounds *curve_bounds_compute(const record *design, result_points points,
                                   floe_progress *progress);
/* With the design's own bounds in any case, for a user who has asked for them. */
curve_bounds *curve_bounds_compute_all(const record *design, result_points points,
                                       floe_progress *progress);
void curve_bounds_destroy(curve_bounds *bounds);

/* Whether they still serve for the same design's present `points`. False for NULL. It is cheap. */
bool curve_bounds_serve(const curve_bounds *bounds, const record *design, result_points points,
                        bool all);

/* Whether they hold more than the normal approximation. False for NULL. */
bool curve_bounds_has_own(const curve_bounds *bounds);

/* With more designs, a picture leaves out their several bounds, and its legend what they share. */
enum {
    MOST_UNCROWDED = 3
};

/* All is borrowed. */
typedef struct {
    const char *label;
    const floe_design *design;
    result_points points;       /* in any order, such as results_points gives */
    const curve_bounds *bounds; /* NULL for none */
} error_curve;

/*
 * A line for each design, decoder and channel: of the FER, or of the BER, which has no intervals or
 * bounds. The x axis is the probability if all is on one channel that goes by one, else Eb/N0.
 * Estimated points are hollow. It is cheap.
 */
plot *error_curves_plot(const error_curve *curves, int count, bool bit_errors);

/* Whether two points lie on one line: the same decoder and kind of channel. */
bool same_error_line(const result_point *a, const result_point *b);

#endif
