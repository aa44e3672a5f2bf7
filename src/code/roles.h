/* What each channel of u carries, and in what order a block's bits lie on the channels. */
#ifndef FLOE_CODE_ROLES_H
#define FLOE_CODE_ROLES_H

#include "code/design.h"

/* All but the first are in the set. Only a 5G chain has the last two. */
typedef enum {
    FLOE_ROLE_FROZEN,
    FLOE_ROLE_MESSAGE,
    FLOE_ROLE_CRC,
    FLOE_ROLE_PADDING, /* a zero that the CRC covers, and that the decoder knows */
    FLOE_ROLE_PARITY,  /* a parity-check (PC) bit, which the decoder forces */
} floe_role;

/* How many channels have each role. Their bits come in this order. */
typedef struct {
    int message, padding, crc, parity;
} floe_role_counts;

floe_role_counts floe_design_role_counts(const floe_design *design);

/* Writes the set's `size` channels in the order of their bits: message bit 0 comes first. */
void floe_design_bit_channels(const floe_design *design, int *channels);

/* The roles of the N channels. The caller frees them. */
floe_role *floe_design_roles(const floe_design *design);

/* Whether the frame is one block whose set holds the message and then the CRC, and nothing else. */
bool floe_design_has_plain_roles(const floe_design *design);

/* Writes N flags, true where a CRC-aided decoder chooses the bit: the message and the CRC. */
void floe_design_chosen_flags(const floe_design *design, bool *flags);

#endif
