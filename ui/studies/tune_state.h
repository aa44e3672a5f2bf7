/* A tuning as a checkpoint in the catalogue, as rows and as a plot. */
#ifndef FLOE_UI_TUNE_STATE_H
#define FLOE_UI_TUNE_STATE_H

#include "search/tune.h"
#include "ui/output/table.h"
#include "ui/plot/plot.h"

/* All that decides the course of a search. The caller frees it. */
char *tune_key(const floe_tune_settings *settings);

json_t *tune_journal_json(const floe_tune_journal *journal);

/* Fills an empty journal. A damaged state gives false, and leaves it empty. */
bool tune_journal_read(const json_t *state, floe_tune_journal *journal);

/* The fresh frames of the winner and, unless `reference` is NULL, of the design with that name. */
table *tune_table(const floe_tune_settings *settings, const floe_tuning *tuning,
                  const char *reference);

/* The same counts under the keys "fer", "reference_fer" and so on, with those of the search. */
json_t *tune_json(const floe_tune_settings *settings, const floe_tuning *tuning,
                  const char *reference);

/* The error rate of each candidate that has raced, over its D_apx. */
plot *tune_plot(const floe_tune_settings *settings, const floe_tuning *tuning,
                const char *reference);

#endif
