/* What the commands that simulate, or show simulations, have in common. */
#ifndef FLOE_UI_SIMULATING_H
#define FLOE_UI_SIMULATING_H

#include <jansson.h>

#include "sim/simulation.h"
#include "ui/commands/common/resolve.h"
#include "ui/reports/error_curves.h"

/* Under the options of TAKES_DECODER. */
bool simulating_decoder(const call *self, const record *design, floe_decoder_spec *decoder,
                        floe_error *error);

/* Under --llr-bits and --llr-step. */
bool simulating_quantiser(const call *self, floe_quantiser *quantiser, floe_error *error);

/* The name of the option that gives this channel's probability, if the call has it; else NULL. */
const char *simulating_probability_option(const call *self, floe_channel_kind kind);

/*
 * A simulation of `design` at its settings, under TAKES_SIMULATION, --errors, --frames and
 * --seconds. A limit that is not given is 0. --erasure chooses the BEC, and so on; a range of them
 * is left to the caller.
 */
bool simulating_read(const call *self, const record *design, floe_simulation *simulation,
                     floe_error *error);

/*
 * How design d of the operands meets what is stored of it. A saved design, the one being edited and
 * all in the workbench build on that; a recipe or a file does not.
 */
run_mode simulating_mode(const call *self, record_list designs, int d);

/* Warns that results are not being stored, unless `storing` is FLOE_OK. True if it did. */
bool simulating_warn_unstored(const call *self, const floe_error *storing);

/* People always see stored estimates; JSON and CSV have them only with --estimates. */
bool simulating_shows_estimates(const call *self);

/* The curves of the designs, with no points or bounds. Release them with the function below. */
error_curve *simulating_curves(record_list designs);

/* It frees their points too. */
void simulating_curves_free(error_curve *curves, int count);

/* Gives the curves their stored points, of those that --decoder, --list and --channel ask for. */
bool simulating_load(const call *self, point_choice which, error_curve *curves, int count,
                     floe_error *error);

/* Where a plot is shown or asked for, works out the bounds and presents it; of the BER with --ber.
 */
bool simulating_plot(const call *self, record_list designs, error_curve *curves, floe_error *error);

#endif
