/* The one form of every precoder: each other bit of u is a sum of earlier message channels. */
#ifndef FLOE_CODE_CONSTRAINTS_H
#define FLOE_CODE_CONSTRAINTS_H

#include "code/design.h"

/* Read-only once made, so threads may share it. CRC bits are constrained bits like the frozen. */
typedef struct {
    int length;        /* N */
    int dimension;     /* K, of one block */
    int dynamic_count; /* rows that are not NULL */
    bool *is_message;  /* N flags */
    int *channel;      /* K: the channel of message position k, rising */
    int *rank;         /* N + 1: how many message channels lie below i */
    /*
     * N rows. Row i is rank[i] packed bits, zero-padded to whole words: bit k says that u_i takes
     * in u at channel[k]. It is NULL for a message channel and for a bit that is always 0.
     */
    uint64_t **row;
    bool *is_shortened; /* N flags: the codeword positions that are not sent, and always 0 */
    int sent_length;    /* E */
    int *looks;         /* as floe_design_looks gives them */
    bool *is_crc;       /* N flags: the bits that a CRC-aided decoder checks, and does not force */
    int *payload_channel; /* K: the channel of each of the user's bits. 5G may interleave them. */
    /*
     * NULL, or N packed bits that are added to every codeword before it is sent. The 5G downlink
     * has them. The rows describe the code without them, which has the same error rates.
     */
    uint64_t *offset;
} floe_constraints;

floe_constraints *floe_constraints_create(const floe_design *design);
void floe_constraints_destroy(floe_constraints *constraints);

/* Gives a code without rate matching the looks of another, so that its words are weighed alike. */
void floe_constraints_send_like(floe_constraints *form, const floe_constraints *other);

#endif
