/* Internal: what follows from the settings of floe_tune, beside what tune.h declares. */
#ifndef FLOE_SEARCH_TUNE_SETTINGS_H
#define FLOE_SEARCH_TUNE_SETTINGS_H

#include "search/tune.h"

/* A design of the right size, pattern and precoder, or NULL. The caller destroys it. */
floe_design *floe_tune_pattern(const floe_tune_settings *settings, floe_match match,
                               floe_error *error);

/* A hash of all that decides the search's steps. */
uint64_t floe_tune_key(const floe_tune_settings *settings);

#endif
