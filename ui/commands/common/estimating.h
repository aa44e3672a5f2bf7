/* What the commands that estimate an error rate, or improve a design by it, have in common. */
#ifndef FLOE_UI_ESTIMATING_H
#define FLOE_UI_ESTIMATING_H

#include "ui/commands/common/simulating.h"

/* The request for the point of a simulation, under --precision and --seconds. It is not checked. */
bool estimating_request(const call *self, const floe_simulation *simulation,
                        floe_fer_request *request, floe_error *error);

/* The checked request for `design` at its settings, under TAKES_ESTIMATION. */
bool estimating_read(const call *self, const record *design, floe_fer_request *request,
                     floe_error *error);

/* For a call without --fer: refuses the options of TAKES_ESTIMATION. */
bool estimating_refuse_options(const call *self, floe_error *error);

/* Says that so many stored estimates were used, if any. */
void estimating_remark_reuse(const call *self, int reused);

/* One design's FER. Release `estimate`. */
typedef struct {
    result_point point;       /* the estimate, or the stored count of that point if it is surer */
    floe_fer_result estimate; /* in full */
} design_fer;

/*
 * The FER of each of the operands' designs at its settings, all on one seed and through the
 * catalogue. `rates` starts zeroed, and after a failure holds what was done.
 */
bool estimating_designs(const call *self, record_list designs, floe_progress *progress,
                        design_fer *rates, floe_error *error);

/*
 * --figure; else, at the workbench's prompt, the one chosen on the screen; else `usual`. For any
 * but the FER it refuses the options of the decoder and the channel.
 */
bool estimating_goal(const call *self, floe_figure_id usual, advice_goal *aim, floe_error *error);

/* The checked request for the FER of `design`. Its seconds are 0 unless they were given. */
bool estimating_for_advice(const call *self, const record *design, floe_fer_request *request,
                           floe_error *error);

#endif
