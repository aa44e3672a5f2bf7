/*
 * The sub-block interleaver and bit selection of 5G (TS 38.212, 5.4.1.1 and 5.4.1.2). Throughout,
 * `length` is N, a power of two from 32 up, and `bits` counts a block's bits with their CRC and
 * without PC bits.
 */
#ifndef FLOE_NR_RATE_MATCHING_H
#define FLOE_NR_RATE_MATCHING_H

#include <stdbool.h>

typedef enum {
    FLOE_NR_REPETITION, /* also where exactly N bits are sent */
    FLOE_NR_PUNCTURING,
    FLOE_NR_SHORTENING,
} floe_nr_mode;

floe_nr_mode floe_nr_mode_of(int length, int sent_length, int bits);

/* Writes, for each of the sent bits in order, its position in the codeword. */
void floe_nr_sent_positions(int length, int sent_length, int bits, int *positions);

/* Writes N flags, true for the channels of u that the information set must avoid. */
void floe_nr_barred_channels(int length, int sent_length, int bits, bool *barred);

#endif
