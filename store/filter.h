/* The terms of a listing's filter. store/listing.h gives the syntax. */
#ifndef FLOE_STORE_FILTER_H
#define FLOE_STORE_FILTER_H

#include "bounds/figures.h"

typedef enum {
    TERM_WORD,
    TERM_TAG,
    TERM_LENGTH,
    TERM_DIMENSION,
    TERM_EBN0, /* those from here on each take a scan of their own */
    TERM_LIST,
    TERM_FER,
    TERM_FIGURE,
} term_kind;

typedef struct {
    term_kind kind;
    const char *text;      /* a word in lower case, or a tag */
    floe_figure_id figure; /* with TERM_FIGURE */
    double least, most;    /* both included: the number, or the figure_rank of a figure */
} filter_term;

typedef struct {
    filter_term *terms;
    int count;
    char *texts; /* what the terms point into */
} filter_terms;

filter_terms filter_parse(const char *filter);
void filter_free(filter_terms *filter);

#endif
