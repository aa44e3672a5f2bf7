/* Internal: the steps of a search as a floe_tune_journal, whose tallies are used as plain words. */
#ifndef FLOE_SEARCH_JOURNAL_H
#define FLOE_SEARCH_JOURNAL_H

#include "search/best_design.h"

/* What a step found, and all that the search had spent by its end. */
typedef struct {
    floe_entry entry; /* its design may be NULL */
    double cost, seconds;
    uint64_t decodings;
} floe_step;

/* Empties a journal that was not begun with this key, and begins it. Returns where its steps start.
 */
int floe_journal_begin(floe_tune_journal *journal, uint64_t key);

void floe_journal_add(floe_tune_journal *journal, const floe_step *step);

/*
 * Reads the step at `*at` and moves on. Its design is `pattern` with another set, and perhaps
 * expressions. At the end, or at damage, it is false and the journal ends there.
 */
bool floe_journal_read(floe_tune_journal *journal, int *at, const floe_design *pattern,
                       floe_step *step);

/* Mixes a word into a key. */
uint64_t floe_journal_mix(uint64_t key, uint64_t word);

#endif
