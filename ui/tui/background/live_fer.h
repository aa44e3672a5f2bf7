/*
 * Keeps the error rate of the edited design current, in the background: first a forecast, then an
 * estimate by decoding, then verdicts on the same noise. With all of those in, no work is left.
 */
#ifndef FLOE_UI_TUI_LIVE_FER_H
#define FLOE_UI_TUI_LIVE_FER_H

#include "ui/tui/background/fer_cache.h"
#include "ui/tui/view.h"

typedef struct live_fer live_fer;

/* The designs whose rates are followed, all under the present settings. */
typedef enum {
    ROLE_NOW,
    ROLE_BEFORE,  /* before the latest edit; none after a change of the settings */
    ROLE_SAVED,   /* as last saved, or as opened */
    ROLE_SWAPPED, /* after the swap that is being considered */
    ROLE_COUNT
} fer_role;

enum {
    FER_TRAIL = 16
};

live_fer *live_fer_create(void);
void live_fer_destroy(live_fer *self);

/* Catches up with the session and the tasks. True if there is something new to draw. */
bool live_fer_poll(live_fer *self, workbench *bench);

/* Names the swap of ROLE_SWAPPED; negative channels name none. True if it is another one. */
bool live_fer_consider(live_fer *self, workbench *bench, int i, int j);

/* It lasts until the next poll. NULL where no design has that role, or decoding is off. */
const fer_entry *live_fer_of(const live_fer *self, fer_role role);

/* How one stands against the other. False while that is not known, and for a design with itself. */
bool live_fer_change(const live_fer *self, fer_role subject, fer_role base,
                     floe_fer_comparison *change);

/* The decoded rates of the latest edits under these settings, oldest first. Returns how many. */
int live_fer_trail(live_fer *self, double rates[static FER_TRAIL]);

#endif
