/* What the commands that simulate, or show simulations, have in common. */
#ifndef FLOE_UI_SIMULATING_H
#define FLOE_UI_SIMULATING_H

#include <jansson.h>

#include "sim/channel_list.h"
#include "sim/simulation.h"
#include "ui/commands/common/resolve.h"
#include "ui/reports/error_curves.h"

/* clang-format off */
#define DECODER_OPTIONS                                                                            \
    {"decoder", "D", "the decoder (default: scl, or ca-scl with a CRC)", floe_decoder_names},      \
    {"iterations", "I", "the most iterations of bp (default 200)"}

#define QUANTISER_OPTIONS                                                                          \
    {"llr-bits", "B", "the decoder sees channel LLRs that are rounded to this many bits"},         \
    {"llr-step", "S", "the step between those LLRs (default: one that suits the SNR)"}

#define KERNEL_OPTION                                                                              \
    {"kernel", "NAME", "the instruction set, or plain for the slow float decoder (default best)",  \
     floe_kernel_names}

/* For FLOE_CHANNELS. Each brings its comma in front. */
#define NO_LEVEL_OPTION(name, title)
#define LEVEL_OPTION(name, title, probability)                                                     \
    , {#probability, "P", "the " #probability " probability of " title ", in place of an SNR"}
#define LEVELS_OPTION(name, title, probability)                                                    \
    , {#probability, "RANGE", #probability " probabilities of " title ", in place of an SNR"}

/*
 * The entries of a command's options that simulating_read reads, besides its limits. LEVEL is
 * LEVEL_OPTION for a command that works at one point, and LEVELS_OPTION for one with TAKES_SNR_RANGE.
 */
#define SIMULATING_OPTIONS(LEVEL)                                                                  \
    DECODER_OPTIONS,                                                                               \
    {"channel", "C", "the channel (default awgn)", floe_channel_names}                             \
    FLOE_CHANNELS(NO_LEVEL_OPTION, LEVEL),                                                         \
    QUANTISER_OPTIONS,                                                                             \
    {"seed", "S", "of all that is random (default 1)"},                                            \
    {"threads", "T", "for each process (default: all cores)"},                                     \
    KERNEL_OPTION
/* clang-format on */

/* Under DECODER_OPTIONS and KERNEL_OPTION. */
bool simulating_decoder(const call *self, const record *design, floe_decoder_spec *decoder,
                        floe_error *error);

/* Under QUANTISER_OPTIONS. */
bool simulating_quantiser(const call *self, floe_quantiser *quantiser, floe_error *error);

/* The name of the option that gives this channel's probability, if the call has it; else NULL. */
const char *simulating_probability_option(const call *self, floe_channel_kind kind);

/*
 * A simulation of `design` at its settings, under those options, --errors, --frames and --seconds.
 * A limit that is not given is 0. --erasure chooses the BEC, and so on; a range of them is
 * left to the caller.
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
