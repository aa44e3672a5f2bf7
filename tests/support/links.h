/* Running a link for a fixed number of frames. */
#ifndef FLOE_TESTS_LINKS_H
#define FLOE_TESTS_LINKS_H

#include "sim/link.h"

/* From a name such as "scl-8". */
floe_decoder_spec decoder_named(const char *name, floe_kernel kernel);

floe_channel_spec awgn_at(const floe_design *design, double ebn0);

/* The first frames of seed 1, so every call meets the same noise. */
floe_tally tally_of(const floe_design *design, floe_decoder_spec decoder, floe_channel_spec channel,
                    int frames);

double tally_fer(floe_tally tally);

#endif
