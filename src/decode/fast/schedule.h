/* What the fast decoder works out about a code beforehand. */
#ifndef FLOE_DECODE_FAST_SCHEDULE_H
#define FLOE_DECODE_FAST_SCHEDULE_H

#include "decode/checks.h"

enum {
    FLOE_CHUNK_LEVEL = 4,
    FLOE_CHUNK = 1 << FLOE_CHUNK_LEVEL, /* the bits that one lane holds */
};

/* A leaf is free if the decoder chooses its bit, and frozen if the earlier bits set it. */
typedef enum {
    FLOE_NODE_SPLIT,  /* none of the below */
    FLOE_NODE_KNOWN,  /* all frozen, and with one path only: it needs no LLRs */
    FLOE_NODE_FROZEN, /* all frozen */
    FLOE_NODE_REPEAT, /* in a list, a chunk or less whose last leaf alone is free */
    FLOE_NODE_PARITY, /* under SC, one whose first leaf alone is frozen */
    FLOE_NODE_FREE,   /* all free */
} floe_node_kind;

typedef struct {
    uint8_t kind;   /* a floe_node_kind */
    bool in_checks; /* some leaf is a term of a check */
} floe_node;

/*
 * Each path carries a syndrome: the running sum of every check that has begun and not ended. A
 * check holds one bit of it, its slot, and hands that on when it ends.
 */
typedef struct {
    int length, levels;
    int free_count;
    /* The tree for SC and for a list. The root is 1, and the children of i are 2i and 2i + 1. */
    floe_node *single_nodes, *list_nodes;
    int syndrome_words; /* of FLOE_CHUNK slots each */
    int *slot;          /* N: the slot that sets a dynamic frozen leaf, or -1 */
    uint16_t *toggles;  /* N x syndrome_words: the slots that a 1 at this leaf turns over */
} floe_schedule;

/* With `defers_crc`, the CRC's checks set no leaf, and keep their slots to the end. */
floe_schedule floe_schedule_create(const floe_constraints *constraints, const floe_checks *checks,
                                   bool defers_crc);
void floe_schedule_release(floe_schedule *schedule);

#endif
