/*
 * Internal: a depth-first walk of the SC tree on all-zero LLRs of 1 for each copy sent. The min-sum
 * path metric is then the least weight of any word with that prefix, so a path above the limit is
 * dropped, and the leaves are the words.
 *
 * Every node has LLRs and a partial word of its own, so going back to a fork restores nothing.
 */
#ifndef FLOE_WEIGHTS_WALK_H
#define FLOE_WEIGHTS_WALK_H

#include "code/constraints.h"

/* The other value of a message bit, still to be tried. */
typedef struct {
    int index;
    int weight;
    bool bit;
} floe_fork;

typedef struct {
    const floe_constraints *form;
    int32_t *llrs;     /* N for each level; a node's start at its first index */
    uint8_t *words;    /* likewise */
    int *zeros_until;  /* the next index, from i on, whose u is not always 0 */
    uint64_t *message; /* by rank; bits past the path's end are stale, and no row reads them */
    uint64_t *packed;
    floe_fork *forks;
    int fork_count;
    int weight; /* the metric of the present path */
    int limit;
    int row_limit;     /* 0, or a power of two: at that limit, rows so heavy lead no path */
    int least_dropped; /* no word above the limit is lighter than this */
    int64_t steps;
    long double *tally; /* by weight */
} floe_walk;

/* It keeps `form`. Set the limit, then advance from index 0. */
floe_walk floe_walk_create(const floe_constraints *form);
void floe_walk_release(floe_walk *self);

/*
 * Decides the largest node at `start` that needs no fork inside, or one bit, which may push a fork.
 * Returns the next index, which is N at a word, or -1 where the path is dropped.
 */
int floe_walk_advance(floe_walk *self, int start);

/* Goes back to the latest fork that is still within the limit. Returns the next index, or -1. */
int floe_walk_back_up(floe_walk *self);

#endif
