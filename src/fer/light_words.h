/*
 * Internal: the light words of a code, whose ML errors are sampled apart from the other errors. At
 * a high SNR they have no more strain than any error of SC, so splitting would miss them.
 */
#ifndef FLOE_FER_LIGHT_WORDS_H
#define FLOE_FER_LIGHT_WORDS_H

#include "fer/job.h"

typedef struct {
    floe_word_list words; /* a word's value is its pairwise error probability */
    int up_to;            /* the list stands for all words up to this weight */
    double mass;          /* the sum of its values: their union bound */
    double variance;      /* of that, as an estimate of the true sum */
    double missed;        /* the union bound of words that are expected, but were not found */
    double hit_rate; /* roughly how often the decoder outputs a word, given that it is likelier */
    bool complete;   /* heavier words add little, or are for splitting to find */
    int decodings;
    int64_t steps;
} floe_light_words;

typedef struct {
    double rate;         /* a rough FER, which may lack the floor */
    double other_rate;   /* the part of it that is not ML errors */
    double precision;    /* that is asked of the FER */
    int64_t most_steps;  /* of about a nanosecond each */
    int64_t spare_steps; /* of those, for a fair figure of a floor that is too low to matter */
    bool required;       /* a coarse sample of the last weights is then better than none */
    int blocks;          /* of the worker's population */
} floe_light_request;

/* It goes up by weight until it is complete, or the steps or the budget run out. */
floe_light_words floe_find_light_words(floe_worker *worker, const floe_simulation *setup,
                                       floe_light_request request, floe_budget *budget);

#endif
