/* What tune says of its winner beside the 5G uplink chain of the same size. */
#ifndef FLOE_UI_UPLINK_H
#define FLOE_UI_UPLINK_H

#include <jansson.h>

#include "search/tune.h"
#include "ui/commands/common/call.h"

/* The share of a search's seconds that is kept for the comparison. */
#define UPLINK_SHARE 0.1

/*
 * Measures the gain in at most `seconds`, or 0 for no limit, and puts it among `facts`. Returns a
 * sentence about it for the caller to free. Where the standard has no such chain, or the gain is
 * not found, it returns NULL and the facts are null.
 */
char *uplink_compare(const call *self, const floe_tune_settings *settings,
                     const floe_tuning *tuning, floe_workers workers, double seconds,
                     floe_progress *progress, json_t *facts);

#endif
