/* The figures of a design, each described once. Every view walks this table. */
#ifndef FLOE_BOUNDS_FIGURES_H
#define FLOE_BOUNDS_FIGURES_H

#include "base/error.h"

typedef enum {
    FLOE_D_LOW,
    FLOE_D_TIGHT,
    FLOE_D_APX,
    FLOE_D_UP,
    FLOE_ENTROPY_SUM,
    FLOE_D_MIN,
    FLOE_A_DMIN,
    FLOE_ORDER_VIOLATIONS,
    FLOE_SC_UPPER,
    FLOE_SC_SUM,
    FLOE_PATH_LOSS,
    FLOE_AUB,
    FLOE_SCL_LOWER,
    FLOE_UNION,
    FLOE_TSB,
    FLOE_FIGURE_COUNT
} floe_figure_id;

typedef enum {
    FLOE_VALUE_PENDING,      /* not computed yet; there is no number */
    FLOE_VALUE_UNAVAILABLE,  /* cannot be computed for this design; there is no number */
    FLOE_VALUE_KNOWN,        /* the figure, as its definition gives it */
    FLOE_VALUE_AT_LEAST,     /* the count ran out of time: the figure is >= the number */
    FLOE_VALUE_AT_MOST,      /* likewise, <= */
    FLOE_VALUE_OUT_OF_RANGE, /* computed, but outside the range where the figure means much */
} floe_value_status;

/* A long double holds counts exactly up to 2^64, and magnitudes from 1e-4931 to 1e4932. */
typedef struct {
    floe_value_status status;
    long double number;
} floe_value;

/* Zeroed, it is all pending. */
typedef struct {
    floe_value value[FLOE_FIGURE_COUNT];
} floe_figures;

typedef enum {
    FLOE_UNIT_BITS,
    FLOE_UNIT_COUNT,
    FLOE_UNIT_PROBABILITY,
} floe_unit;

typedef struct {
    const char *key;    /* in JSON, CSV, options and the catalogue: "d_low" */
    const char *label;  /* on screen, ASCII, at most 10 characters: "D_low" */
    const char *nature; /* at most 14 characters: "lower bound", "estimate", "exact" */
    floe_unit unit;
    bool higher_is_better;
    const char *help; /* two sentences */
} floe_figure;

const floe_figure *floe_figure_about(floe_figure_id id);
bool floe_figure_parse(const char *key, floe_figure_id *id, floe_error *error);

static inline bool floe_value_has_number(floe_value value)
{
    return value.status != FLOE_VALUE_PENDING && value.status != FLOE_VALUE_UNAVAILABLE;
}

typedef enum {
    FLOE_WORSE = -1,
    FLOE_SAME = 0,
    FLOE_BETTER = 1,
    FLOE_NOT_COMPARABLE = 2, /* one is pending, unavailable or only bounded */
} floe_verdict;

/* How `a` stands against `b` in one figure. Counts of words are ranked by d_min first. */
floe_verdict floe_figure_compare(floe_figure_id id, const floe_figures *a, const floe_figures *b);

#endif
