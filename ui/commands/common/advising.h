/* What the commands that improve a design have in common. */
#ifndef FLOE_UI_ADVISING_H
#define FLOE_UI_ADVISING_H

#include "ui/commands/common/simulating.h"

/* The options that advising_rate reads. */
/* clang-format off */
#define ADVISING_OPTIONS                                                                           \
    {"seconds", "S", "search for this long, in place of a fixed amount of work"},                  \
    SIMULATING_OPTIONS(LEVEL_OPTION)
/* clang-format on */

/*
 * --figure; else, at the workbench's prompt, the one chosen on the screen; else `usual`. For any
 * but the FER it refuses the options of the decoder and the channel.
 */
bool advising_goal(const call *self, floe_figure_id usual, advice_goal *aim, floe_error *error);

/* The checked request for the FER of `design`. Its seconds are 0 unless they were given. */
bool advising_rate(const call *self, const record *design, floe_fer_request *request,
                   floe_error *error);

#endif
