/* One run of the search for the best design: its starts, its checkpoint, its result and its plot.
 */
#ifndef FLOE_UI_TUNE_STATE_H
#define FLOE_UI_TUNE_STATE_H

#include "search/tune.h"
#include "ui/studies/evolve_starts.h"
#include "ui/studies/list_front.h"

/* Adds the sets of those built-in methods that are quick and can serve. False if cancelled. */
bool tune_add_starts(const floe_tune_settings *settings, floe_progress *progress,
                     design_list *starts);

/* All that decides the course of a search. The caller frees it. */
char *tune_key(const floe_tune_settings *settings);

json_t *tune_journal_json(const floe_tune_journal *journal);

/* Fills an empty journal. A damaged state gives false, and leaves it empty. */
bool tune_journal_read(const json_t *state, floe_tune_journal *journal);

/* The winner of a finished search, with its measurements. The caller owns its design. */
tuned_point tune_point(const floe_tune_settings *settings, const floe_tuning *tuning);

/* The measurements of a winner and of the reference code, for people. */
table *tune_table(const list_front *front, const tuned_point *point);

/* The error rate of each candidate over its D_apx. `reference` is a name, or "" for none. */
plot *tune_plot(const floe_tune_settings *settings, const floe_tuning *tuning,
                const char *reference);

#endif
