/*
 * Internal: which sum of terms, added to a constraint, leaves the least value of words in a code.
 * This is syndrome decoding. A row is a word, which is in the code or not, and a column is a term,
 * which moves the words that have a 1 there in or out.
 */
#ifndef FLOE_SEARCH_PRECODING_PARITY_TABLE_H
#define FLOE_SEARCH_PRECODING_PARITY_TABLE_H

#include "base/random.h"
#include "search/precoding/relaxed_words.h"

/* Rows come in blocks of 64 of one weight, the lightest first. */
typedef struct {
    int blocks, columns;
    int stride;     /* 64-bit words in a column: its blocks, then the terms that it is the sum of */
    int64_t *value; /* of a word in each block */
    uint64_t *cells; /* column after column */
    uint64_t *state; /* like a column: the words that are in the code, and the terms added so far */
    int64_t steps;
} floe_parity_table;

/*
 * The words of `list` whose syndrome is 0, which are in the code, or `pattern`. The columns are the
 * first `columns` message channels. `value` goes by weight, up to `up_to`.
 */
floe_parity_table floe_parity_table_create(const floe_relaxed_words *list, unsigned pattern,
                                           int columns, const int64_t *value, int up_to);
void floe_parity_table_release(floe_parity_table *table);

static inline uint64_t *floe_parity_column(const floe_parity_table *table, int column)
{
    return table->cells + (size_t)column * (size_t)table->stride;
}

/* The value of the words in the code, once `change` is added. NULL is no change. */
int64_t floe_parity_cost(floe_parity_table *table, const uint64_t *change);

/*
 * Tabu search. It writes the terms of the best sum that moves any word, and
 * returns that cost, or -1 if it met none. With `pivots`, the columns are kept reduced on words
 * that are out of the code, so that a move lets only one of those in, as in information set
 * decoding.
 */
int64_t floe_parity_search(floe_parity_table *table, int moves, bool pivots, floe_random *random,
                           uint64_t *terms);

#endif
