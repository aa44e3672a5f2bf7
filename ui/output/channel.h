/* A channel in words. */
#ifndef FLOE_UI_OUTPUT_CHANNEL_H
#define FLOE_UI_OUTPUT_CHANNEL_H

#include "sim/channel.h"

typedef struct {
    char text[96];
} channel_text;

/* "bsc", or "awgn with 4-bit LLRs in steps of 0.89". A step that is chosen depends on the level. */
channel_text channel_in_words(floe_channel_spec channel, double rate);

/* The same for a curve, whose points may each have a step of their own. */
channel_text channel_of_curve(floe_channel_spec channel);

/* "2.5 dB" or "crossover 0.03". */
channel_text channel_level_in_words(floe_channel_spec channel);

/* The options that choose this channel, apart from its level: "--channel awgn --llr-bits 4". */
channel_text channel_as_options(floe_channel_spec channel);

#endif
