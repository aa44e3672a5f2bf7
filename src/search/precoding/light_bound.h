/* Internal: the union bound over a code's light words, by which its expressions are judged. */
#ifndef FLOE_SEARCH_PRECODING_LIGHT_BOUND_H
#define FLOE_SEARCH_PRECODING_LIGHT_BOUND_H

#include "base/random.h"
#include "search/precoding/relaxed_words.h"
#include "sim/channel.h"

typedef struct {
    int lightest, heaviest; /* the light weights */
    int listed;             /* up to this weight the words can be listed; 0 if at none */
    int words;              /* that the last such list had */
    int64_t listing_steps;  /* and that it took */
    /* By weight, up to the heaviest. */
    double *pairwise;
    double *expected; /* the words that a random precoder leaves */
    int64_t *value;   /* whole numbers in proportion to `pairwise`, so that sums are exact */
} floe_light_bound;

/* With nothing listed yet. */
floe_light_bound floe_light_bound_create(const floe_design *design, const floe_constraints *code,
                                         floe_channel_spec channel);
void floe_light_bound_release(floe_light_bound *bound);

/*
 * Raises `listed` until the list has thousands of words, or would take over `most_steps`. Returns
 * the steps that it spent.
 */
int64_t floe_light_bound_reach(floe_light_bound *bound, const floe_sums *sums, int64_t most_steps,
                               floe_budget *budget);

typedef struct {
    double listed;         /* exact; infinite where there are too many words to list */
    double rest, variance; /* from a sample, or the ensemble's mean where the steps allow none */
} floe_bound_parts;

/* These add the steps that they take to `spent`: a listing's, and up to `steps` for the sample. */
double floe_listed_bound(const floe_light_bound *bound, const floe_sums *sums, floe_budget *budget,
                         double *spent);
floe_bound_parts floe_light_bound_of(const floe_light_bound *bound, const floe_sums *sums,
                                     double steps, floe_random *random, floe_budget *budget,
                                     double *spent);

#endif
