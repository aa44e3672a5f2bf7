/*
 * One search of `tune`, for one list size: running it with a checkpoint, storing and showing its
 * result, and comparing that with the 5G uplink chain.
 */
#ifndef FLOE_UI_TUNE_RUN_H
#define FLOE_UI_TUNE_RUN_H

#include <jansson.h>

#include "search/tune.h"
#include "ui/commands/common/call.h"
#include "ui/reports/list_front.h"

/* The winner of a finished search, with its measurements. The caller owns its design. */
tuned_point tune_point(const floe_tune_settings *settings, const floe_tuning *tuning);

/* The result in a few lines. `gain` is from tune_compare_uplink, or NULL. */
table *tune_headline(const list_front *front, const tuned_point *point, const char *gain);

/* The measurements of a winner and of the reference code, for people. */
table *tune_table(const list_front *front, const tuned_point *point);

/* The error rate of each candidate over its D_apx. `reference` is a name, or "" for none. */
plot *tune_plot(const floe_tune_settings *settings, const floe_tuning *tuning,
                const char *reference);

/* As floe_tune, but it resumes unless the call has --fresh. `reference` is that code's name. */
bool tune_run(const call *self, const floe_tune_settings *settings, floe_workers workers,
              const char *reference, floe_progress *progress, floe_tuning *tuning,
              floe_error *error);

/* Stores the winner's measurement as a count or an estimate, for `simulate` and `fer` to find. */
bool tune_store_rate(catalogue *store, const char *label, const floe_tune_settings *settings,
                     const floe_tuning *tuning, const tuned_point *winner, floe_error *error);

/* The share of a search's seconds that is kept for the comparison. */
#define UPLINK_SHARE 0.1

/*
 * Measures the gain in at most `seconds`, or 0 for no limit, and puts it among `facts`. Returns a
 * sentence about it for the caller to free. Where the standard has no such chain, or the gain is
 * not found, it returns NULL and the facts are null.
 */
char *tune_compare_uplink(const call *self, const floe_tune_settings *settings,
                          const floe_tuning *tuning, floe_workers workers, double seconds,
                          floe_progress *progress, json_t *facts);

/* A gain in dB over the chain, in words that claim no more than its interval. The caller frees it.
 */
char *tune_gain_sentence(int list, floe_estimate gain);

/* Adds a note on what the reference code, which may be NULL, is, and how the chain differs. */
void tune_explain_references(table *rows, const list_front *front, const floe_design *reference);

#endif
