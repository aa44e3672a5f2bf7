/* Internal: improving a set's expressions, by the value of the words up to one weight. */
#ifndef FLOE_SEARCH_PRECODING_ANNEALING_H
#define FLOE_SEARCH_PRECODING_ANNEALING_H

#include "base/random.h"
#include "search/precoding/relaxed_words.h"

typedef struct {
    const int64_t *value; /* of a word, by weight */
    int up_to;
    const bool
        *settled; /* N flags: expressions that belong to a structure, and are seldom changed */
    double heat;  /* the first temperature, as a share of the best value so far */
    double work;
} floe_annealing_request;

/* Leaves the best expressions that it met, which may be the first. Returns the steps spent. */
double floe_anneal_expressions(floe_sums *sums, const floe_annealing_request *request,
                               floe_random *random, floe_budget *budget);

#endif
