/*
 * Internal: BP's messages, and the kernels that sweep them.
 *
 * The graph is laid out with the same wiring at every stage (Pease): element j of a stage joins
 * positions j and j + N/2 on its channel side to positions 2j and 2j + 1 on its u side. A vector
 * thus holds neighbouring elements of one frame, and each frame stops at its own iteration.
 */
#ifndef FLOE_DECODE_BP_GRAPH_H
#define FLOE_DECODE_BP_GRAPH_H

#include "decode/decoder.h"

enum {
    FLOE_BP_LEAST_LENGTH = 64, /* two of the widest vectors */
    FLOE_BP_NAT = 256,         /* an LLR of 1 */
    FLOE_BP_CERTAIN = INT16_MAX,
};

/* Each row is `length` LLRs, and starts on a 64-byte boundary. */
typedef struct {
    int length, levels;
    int16_t *prior;   /* a row: FLOE_BP_CERTAIN at a frozen bit, else 0 */
    int16_t *inward;  /* levels + 1 rows of messages towards u; the first is the channel's */
    int16_t *outward; /* levels rows of messages from u into a stage: the even, then the odd */
    int16_t *spare;   /* two rows */
} floe_bp_graph;

/* All give the same output, bit for bit. Decisions are packed bits. */
typedef struct {
    void (*receive)(const floe_bp_graph *graph, const float *llr);
    /* From the channel to u. It decides u as if no bit were frozen. */
    void (*sweep_in)(const floe_bp_graph *graph, uint64_t *u);
    void (*sweep_out)(const floe_bp_graph *graph, uint64_t *codeword);
} floe_bp_kernel;

extern const floe_bp_kernel floe_bp_avx512, floe_bp_avx2, floe_bp_portable;

#endif
