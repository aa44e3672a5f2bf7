/*
 * Keeps the error rate of the edited design current, in the background: first a forecast, then an
 * estimate by decoding, then verdicts on the same noise. With all of those in, no work is left.
 */
#ifndef FLOE_UI_TUI_LIVE_RATE_H
#define FLOE_UI_TUI_LIVE_RATE_H

#include "ui/tui/rate_cache.h"
#include "ui/tui/view.h"

typedef struct live_rate live_rate;

/* The designs whose rates are followed, all under the present settings. */
typedef enum {
    ROLE_NOW,
    ROLE_BEFORE,  /* before the latest edit; none after a change of the settings */
    ROLE_SAVED,   /* as last saved, or as opened */
    ROLE_SWAPPED, /* after the swap that is being considered */
    ROLE_COUNT
} rate_role;

enum {
    RATE_TRAIL = 16
};

live_rate *live_rate_create(void);
void live_rate_destroy(live_rate *self);

/* Catches up with the session and the tasks. True if there is something new to draw. */
bool live_rate_poll(live_rate *self, workbench *bench);

/* Names the swap of ROLE_SWAPPED; negative channels name none. True if it is another one. */
bool live_rate_consider(live_rate *self, workbench *bench, int i, int j);

/* It lasts until the next poll. NULL where no design has that role, or decoding is off. */
const rate_entry *live_rate_of(const live_rate *self, rate_role role);

/* How one stands against the other. False while that is not known, and for a design with itself. */
bool live_rate_change(const live_rate *self, rate_role subject, rate_role base,
                      floe_fer_comparison *change);

/* The decoded rates of the latest edits under these settings, oldest first. Returns how many. */
int live_rate_trail(live_rate *self, double rates[static RATE_TRAIL]);

#endif
