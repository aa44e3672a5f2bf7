/* The stages of the 5G NR polar chains, in the order of 3GPP TS 38.212. Each has its own file. */
#ifndef FLOE_NR_STAGES_H
#define FLOE_NR_STAGES_H

#include <stdbool.h>
#include <stdint.h>

#include "nr/chain.h"

/* ---- Segmentation ---- */

/* How a payload is cut into code blocks, and what each holds (TS 38.212, 5.2.1, 6.3.1.2, 7.3). */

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

/* ---- CRC attachment ---- */

/* The CRC of each 5G chain (TS 38.212, 5.1, 6.3.1.2.1, 7.1.3 and 7.3.2). */

enum {
    FLOE_NR_LEAST_CRC11_PAYLOAD = 20 /* on the uplink; shorter ones take CRC6 and PC bits */
};

/* With its leading 1. */
uint64_t floe_nr_crc_polynomial(floe_nr_chain chain);

/*
 * The CRC that is sent with `bits` zeros of payload and padding; bit j is the coefficient of D^j.
 * Any other payload's CRC is its plain remainder plus this. It is 0 except on the downlink, where
 * 24 ones precede the payload and the RNTI masks the last 16 bits.
 */
uint64_t floe_nr_crc_offset(floe_nr_chain chain, int bits);

/* ---- Input interleaver ---- */

/*
 * The interleaver that spreads the CRC among the payload, on the downlink and the broadcast channel
 * (TS 38.212, 5.3.1.1). Each CRC bit still follows the payload bits that it depends on.
 */

enum {
    FLOE_NR_MOST_INTERLEAVED = 164
};

/* Output bit k is input bit from[k], for at most FLOE_NR_MOST_INTERLEAVED bits. */
void floe_nr_input_interleaver(int bits, int *from);

/* ---- Mother length ---- */

/* The length of a 5G polar code before rate matching (TS 38.212, 5.3.1). */

/*
 * N for a block that carries `bits` bits, CRC included, in `sent_length` bits. It is at least 32
 * and at most 2^most_levels.
 */
int floe_nr_mother_length(int sent_length, int bits, int most_levels);

/* ---- Sequence ---- */

/* The reliability sequence of 5G. */

enum {
    FLOE_NR_LONGEST = 1024
};

/* 3GPP TS 38.212, Table 5.3.1.2-1: the least reliable channel first. */
extern const uint16_t floe_nr_sequence[FLOE_NR_LONGEST];

/* ---- Information set ---- */

/* The channels that a 5G block uses (TS 38.212, 5.3.1.2). */

/* Writes N flags: the most reliable channels that are not barred, for the bits and the PC bits. */
void floe_nr_information_set(floe_nr_blocks blocks, bool *set);

/* ---- Parity checks ---- */

/* The three parity-check (PC) bits of a short uplink block (TS 38.212, 5.3.1.2 and 6.3.1.3.1). */

enum {
    FLOE_NR_MOST_PARITY_CHECKS = 3,
    /* A PC bit is the sum of the other bits that lie a multiple of this many channels before it. */
    FLOE_NR_PARITY_PERIOD = 5,
};

/*
 * Writes the blocks.parity_checks channels of `set` that carry them. The standard's rule serves any
 * set of more than three channels, so an edited set has PC bits too.
 */
void floe_nr_parity_channels(floe_nr_blocks blocks, const bool *set, int *channels);

/* ---- Rate matching ---- */

/*
 * The sub-block interleaver and bit selection of 5G (TS 38.212, 5.4.1.1 and 5.4.1.2). Throughout,
 * `length` is N, a power of two from 32 up, and `bits` counts a block's bits with their CRC and
 * without PC bits.
 */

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

/* ---- Channel interleaver ---- */

/* The triangular interleaver of the uplink (TS 38.212, 5.4.1.3). */

/* Reorders one block's `count` entries, in place, as the interleaver reorders its bits. */
void floe_nr_channel_interleave(int *entries, int count);

#endif
