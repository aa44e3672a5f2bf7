/*
 * Internal: the event that another word is at least as likely as the sent one, by the LLRs that the
 * decoder sees, exact or coarse. The weight is the number of sent bits in which the two differ.
 */
#ifndef FLOE_SIM_PAIRWISE_H
#define FLOE_SIM_PAIRWISE_H

#include "base/random.h"
#include "sim/channel.h"

typedef struct floe_pairwise floe_pairwise;

/* NULL where the event cannot be worked out, as for LLRs of more than 10 bits. */
floe_pairwise *floe_pairwise_create(floe_channel_spec channel, double rate);
void floe_pairwise_destroy(floe_pairwise *self);

/* ln of its probability. */
double floe_pairwise_log(const floe_pairwise *self, int weight);

/* Draws the channel's normal numbers for each of those bits, given the event. */
void floe_pairwise_draw(const floe_pairwise *self, int weight, floe_random *random, float *z);

#endif
