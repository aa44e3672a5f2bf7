/*
 * The interleaver that spreads the CRC among the payload, on the downlink and the broadcast channel
 * (TS 38.212, 5.3.1.1). Each CRC bit still follows the payload bits that it depends on.
 */
#ifndef FLOE_NR_INPUT_INTERLEAVER_H
#define FLOE_NR_INPUT_INTERLEAVER_H

enum {
    FLOE_NR_MOST_INTERLEAVED = 164
};

/* Output bit k is input bit from[k], for at most FLOE_NR_MOST_INTERLEAVED bits. */
void floe_nr_input_interleaver(int bits, int *from);

#endif
