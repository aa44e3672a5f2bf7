/* How a payload is cut into code blocks, and what each holds (TS 38.212, 5.2.1, 6.3.1.2, 7.3). */
#ifndef FLOE_NR_SEGMENTATION_H
#define FLOE_NR_SEGMENTATION_H

#include "nr/chain.h"

/* The blocks of a chain all have one code. */
typedef struct {
    int count;   /* C: 1 or 2 */
    int payload; /* in each. Where two blocks share an odd A, the first begins with a zero. */
    int padding; /* zeros that follow a downlink payload of under 12 bits */
    int crc_bits;
    int bits;          /* the standard's K: payload, padding and CRC */
    int parity_checks; /* 0 or 3 */
    int sent_length;   /* of each. Where two blocks share an odd E, a zero follows the second. */
    int length;        /* N */
} floe_nr_blocks;

floe_nr_blocks floe_nr_blocks_of(floe_nr_chain chain);

#endif
