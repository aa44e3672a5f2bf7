/*
 * Internal: the light words of a code from which the constraints of a few frozen bits are taken
 * away. Whatever expressions those bits are given, the code's light words are among these, so many
 * expressions can be tried on one list.
 */
#ifndef FLOE_SEARCH_PRECODING_RELAXED_WORDS_H
#define FLOE_SEARCH_PRECODING_RELAXED_WORDS_H

#include "search/precoding/sums.h"
#include "weights/counting.h"

enum {
    FLOE_MOST_RELAXED = 16
};

typedef struct {
    int count;
    int channels[FLOE_MOST_RELAXED]; /* rising, and each above the first message channel */
    int up_to;                       /* the greatest weight that is listed */
    int most_words;
    int64_t most_steps;
} floe_listing;

typedef struct {
    uint16_t weight;
    uint16_t syndrome; /* bit b: the word breaks the constraint of the request's channel b */
} floe_relaxed_word;

typedef struct {
    int size, capacity;
    int stride; /* 64-bit words in a message */
    floe_relaxed_word *words;
    uint64_t *messages; /* of each word in turn, on the code's own message channels */
    int64_t steps;      /* that the listing took */
    int64_t forks;      /* the wrong paths that it followed */
} floe_relaxed_words;

/*
 * Replaces the list, which starts as all zeros. False if the words, the steps or the budget ran out
 * first. Words whose first 1 is on a relaxed bit are left out, as no expression lets them in.
 */
bool floe_list_relaxed(const floe_sums *sums, const floe_listing *request, floe_budget *budget,
                       floe_relaxed_words *list);
void floe_relaxed_words_release(floe_relaxed_words *list);

static inline const uint64_t *floe_relaxed_message(const floe_relaxed_words *list, int word)
{
    return list->messages + (size_t)word * (size_t)list->stride;
}

#endif
