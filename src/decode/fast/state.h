/*
 * The fast decoder's memory, which every instruction set shares.
 *
 * A path lives in a 16-bit lane. A row of 32 lanes is 32 frames under SC, several frames of a short
 * list, or part of a long list. Each array below has one line for each row of paths.
 */
#ifndef FLOE_DECODE_FAST_STATE_H
#define FLOE_DECODE_FAST_STATE_H

#include "decode/decoder.h"
#include "decode/fast/schedule.h"

typedef struct {
    _Alignas(64) int16_t lane[FLOE_LANES];
} floe_row;

enum {
    FLOE_DEAD = INT16_MAX /* the metric of a lane with no path, or with one too far behind */
};

/* The kernels are compiled once for each of these. */
typedef enum {
    FLOE_SHAPE_SINGLE, /* SC: no metric and no fork */
    FLOE_SHAPE_NARROW, /* L <= 32: one row, in which a fork is one permutation */
    FLOE_SHAPE_WIDE,   /* several rows, whose paths stay in the order of their ancestors */
} floe_shape;

/* Where the sent path of each frame in hand is. See trace.h. */
typedef struct {
    const floe_lanes *sent; /* the block's */
    floe_lanes frames;      /* those to follow */
    int *lost_at;           /* the result's */
    floe_lanes groups;      /* bit g: the list in group g of the row still holds its sent path */
    int frame[FLOE_LANES], path[FLOE_LANES]; /* for each such group */
} floe_trace;

typedef struct floe_fast floe_fast;

typedef struct {
    /* Multiplies a block's LLRs by `scale`, and rounds them into self->channel. */
    void (*receive)(floe_fast *self, const float *llr, float scale);
    /*
     * Decodes as many frames as a row has groups, or fewer, into their lanes of self->decided. They
     * take the groups in order. Returns those that fail the deferred checks. Under SC it takes all.
     */
    floe_lanes (*decode_row)(floe_fast *self, floe_lanes frames);
    /* Writes the N words of u, and spoils self->decided. */
    void (*deliver)(floe_fast *self, floe_lanes *u);
} floe_fast_kernel;

struct floe_fast {
    floe_decoder decoder;
    const floe_fast_kernel *kernel;
    floe_schedule schedule;
    int first_list, last_list; /* the same, unless the list grows */

    /* The list in hand. The arrays have room for the last. */
    const floe_node *nodes;
    floe_shape shape;
    int list;
    int width;              /* rows of paths */
    int group;              /* lanes of a row that one frame has: a power of two */
    floe_lanes group_start; /* the first lane of each group */
    floe_lanes spare;       /* lanes of the last row beyond L, where that is not a power of two */

    int chunks; /* rows that hold N bits */
    int bits_stride;
    floe_trace trace;

    floe_row *channel;              /* N rows: the block's LLRs, a frame to a lane */
    floe_row *decided;              /* `chunks` rows: the block's result, a frame to a lane */
    floe_row *llr[FLOE_MAX_LEVELS]; /* lines of 2^level: the LLRs of the node in hand */
    floe_row *origin[FLOE_MAX_LEVELS + 1]; /* lines of 1: for the right child at that level */
    /*
     * Lines of bits_stride: the codewords of finished nodes, a chunk to a row. After the `chunks`
     * rows come those for right children that are smaller than a chunk, one for each level.
     */
    floe_row *bits;
    floe_row *syndrome; /* lines of syndrome_words */
    floe_row *metric;   /* lines of 1: each path's penalty so far */
    floe_row *rival;    /* lines of 1: at a fork, its penalty with the less likely bit */
    floe_row *flipped;  /* lines of 1: after a fork, 1 where the path is a rival, else 0 */
    floe_row *scratch;  /* lines of `chunks` or syndrome_words, whichever is more */
};

extern const floe_fast_kernel floe_fast_avx512, floe_fast_avx2, floe_fast_portable;

#endif
