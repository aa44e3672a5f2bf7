/* Internal: the systematic encoder, for any set and precoder, on a block of frames. */
#ifndef FLOE_SIM_SYSTEMATIC_H
#define FLOE_SIM_SYSTEMATIC_H

#include "decode/lanes.h"

typedef struct floe_systematic floe_systematic;

/* The three arguments must outlive it. */
floe_systematic *floe_systematic_create(const floe_design *design,
                                        const floe_constraints *constraints,
                                        const floe_checks *checks);
void floe_systematic_destroy(floe_systematic *self);

/* The K positions of floe_message_positions. */
const int *floe_systematic_positions(const floe_systematic *self);

/* From the K words of the message to the N of the codeword that has it at those positions. */
void floe_systematic_encode(const floe_systematic *self, const floe_lanes *message,
                            floe_lanes *codeword);

#endif
