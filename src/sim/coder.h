/* Internal: between a message and the sent bits, both ways, on a block of frames. */
#ifndef FLOE_SIM_CODER_H
#define FLOE_SIM_CODER_H

#include "decode/lanes.h"
#include "sim/noise.h"

/* ---- Rate matching and rate recovery ---- */

/* Bits and LLRs are laid out as in floe_block, a row for each position. */

/* Read-only once made. */
typedef struct {
    int length, sent_length; /* N and E */
    int sent_rows;           /* E, rounded up to a multiple of FLOE_STREAMS */
    int *sent;               /* E: the codeword position of each sent bit */
    int *first;              /* N + 1: the copies of position j are copy[first[j]] up to the next */
    int *copy;               /* E: sent bits, in the order of their positions */
    bool *is_shortened;      /* N */
    const floe_noise_kernel *kernel;
} floe_matcher;

floe_matcher *floe_matcher_create(const floe_design *design, const floe_constraints *constraints,
                                  floe_kernel kernel);
void floe_matcher_destroy(floe_matcher *matcher);

/* From the N words of the codeword to the E that are sent. */
void floe_matcher_select(const floe_matcher *matcher, const floe_lanes *codeword, floe_lanes *sent);

/*
 * From E rows of LLRs to N. The copies of a position add, a punctured one gets 0, and a shortened
 * one a value that is finite, yet certain beside channel LLRs of this root mean square.
 */
void floe_matcher_recover(const floe_matcher *matcher, const float *received, float rms,
                          float *llr);

/* How many sent bits of one frame lie on the positions that `bits` (N words) marks. */
int floe_matcher_weight(const floe_matcher *matcher, const floe_lanes *bits, int lane);

/* ---- Systematic encoding ---- */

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

/* ---- A user's frames ---- */

typedef struct {
    floe_design *design;
    floe_constraints *constraints;
    floe_checks *checks;
    floe_matcher *matcher;
    floe_systematic *systematic; /* NULL unless the design is */
    /* The code block in hand: K, N and E words. `sent` lacks the constraints' offset. */
    floe_lanes *message, *codeword, *sent;
} floe_coder;

floe_coder *floe_coder_create(const floe_design *design);
void floe_coder_destroy(floe_coder *self);

/* Where one code block lies in a frame. Only a segmented 5G chain has more than one. */
typedef struct {
    int padding;     /* zeros that begin its message, and are no part of the frame's */
    int first, bits; /* its stretch of the frame's message */
    int first_sent;
} floe_segment;

floe_segment floe_coder_segment(const floe_coder *self, int number);

/* Whether the constraints' offset turns over sent bit k of a code block. */
bool floe_coder_inverts(const floe_coder *self, int k);

/* From `message` to the other two. */
void floe_coder_encode(floe_coder *self);

/* From a decoder's estimate of u, of which only the message channels count, to all three. */
void floe_coder_follow(floe_coder *self, const floe_lanes *u);

/* Word i takes bit i of each of `count` frames, which begin `stride` bytes apart; and back. */
void floe_lanes_gather(const uint8_t *frames, size_t stride, int count, int length,
                       floe_lanes *words);
void floe_lanes_scatter(const floe_lanes *words, int length, int count, size_t stride,
                        uint8_t *frames);

#endif
