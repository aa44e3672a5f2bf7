/*
 * Internal: a weighted sample of a code's light words, with unbiased estimates of their numbers.
 *
 * The walk of weights/walk.h is thinned by Russian roulette. Paths are grouped by the index and the
 * metric at which they fork. The first `quota` of a group all go on, and later ones with a falling
 * probability, by whose inverse they are then counted. With a large enough quota the list is whole.
 */
#ifndef FLOE_WEIGHTS_WORD_SAMPLE_H
#define FLOE_WEIGHTS_WORD_SAMPLE_H

#include "base/random.h"
#include "code/constraints.h"
#include "weights/counting.h"

typedef struct {
    int weight;
    double value; /* the sum of the values of the words that it stands for */
} floe_sampled_word;

typedef struct {
    int message_words; /* 64-bit words in a message */
    int size;
    floe_sampled_word *words;
    uint64_t *messages; /* of each word in turn, on the message channels of u */
} floe_word_list;

/* Takes out the words from `first` to `end` - 1. */
void floe_word_list_remove(floe_word_list *list, int first, int end);
void floe_word_list_release(floe_word_list *list);

typedef struct {
    int above, up_to; /* the weights that are wanted */
    /* E + 1 values, one for each weight, which must not rise. Sums below are of these values. */
    const double *value;
    double quota;
    int64_t most_steps; /* of about a nanosecond each */
    floe_random random;
} floe_word_request;

typedef struct {
    double sum, variance; /* of the values of all wanted words; both are estimates */
    double count;
    int lightest; /* the least weight found, or 0 */
    bool exact;   /* nothing was thinned */
    bool whole;   /* false if the steps or the budget ran out; the rest then says nothing */
    int64_t steps;
} floe_word_totals;

/* Adds up to about `most` words to `list`, or NULL, each with a probability that follows its value.
 */
floe_word_totals floe_sample_words(const floe_constraints *form, const floe_word_request *request,
                                   int most, floe_budget *budget, floe_word_list *list);

/*
 * The totals to be expected if every dynamic frozen bit were a fair coin. No path then dies out, so
 * this tells what a sample that found nothing may have missed.
 */
floe_word_totals floe_expect_words(const floe_constraints *form, const floe_word_request *request,
                                   floe_budget *budget);

#endif
