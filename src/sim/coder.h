/* Internal: between a user's message and the sent bits, both ways, on a block of frames. */
#ifndef FLOE_SIM_CODER_H
#define FLOE_SIM_CODER_H

#include "sim/matcher.h"
#include "sim/systematic.h"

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
