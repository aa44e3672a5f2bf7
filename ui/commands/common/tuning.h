/* One search of `tune`, with its checkpoint in the catalogue and its plot as it goes. */
#ifndef FLOE_UI_TUNING_H
#define FLOE_UI_TUNING_H

#include "ui/commands/common/call.h"
#include "ui/studies/tune_state.h"

/* As floe_tune, but it resumes unless the call has --fresh. `reference` is that code's name. */
bool tuning_run(const call *self, const floe_tune_settings *settings, floe_workers workers,
                const char *reference, floe_progress *progress, floe_tuning *tuning,
                floe_error *error);

/* Stores the winner's measurement as a count or an estimate, for `simulate` and `fer` to find. */
bool tuning_store_rate(catalogue *store, const char *label, const floe_tune_settings *settings,
                       const floe_tuning *tuning, const tuned_point *winner, floe_error *error);

#endif
