/*
 * Estimates the FER of several designs in the background, on one seed, until it is known which is
 * best. Each poll starts at most one estimate, so the work rests while its view is out of sight.
 */
#ifndef FLOE_UI_TUI_FER_RACE_H
#define FLOE_UI_TUI_FER_RACE_H

#include "ui/reports/fer_selection.h"
#include "ui/tui/shared_state.h"

typedef struct race_entry race_entry;
typedef struct race_work race_work;

/* Zeroed, it is empty. Only `count` is for others to read. */
typedef struct {
    int count;
    race_entry *entries;
    fer_contender *standings;
    race_work *work;
    link_choice link;   /* under which the rates hold */
    int64_t generation; /* of the catalogue when it was last looked at */
    bool looked_up;
} fer_race;

/*
 * Enters copies of the designs, each at its own settings, in place of those before. What was known
 * of any of them is kept, and the same designs again change nothing. Those from `contenders` on are
 * bystanders.
 */
void fer_race_enter(fer_race *self, const session *state, record *const *designs, int count,
                    int contenders);
void fer_race_clear(fer_race *self);

/* `watched` is the design under the cursor, or -1. True if there is something new. */
bool fer_race_poll(fer_race *self, workbench *bench, int watched);

/* The surest rate of design i so far; it may have none. */
const result_point *fer_race_rate(const fer_race *self, int i);

/* NULL, or why design i can have no rate. */
const char *fer_race_refusal(const fer_race *self, int i);

/* As fer_selection_leader and fer_selection_are_settled. */
int fer_race_leader(const fer_race *self);
bool fer_race_is_settled(const fer_race *self);

bool fer_race_is_running(const fer_race *self);

/* The decoder of design i, and its channel unless that is AWGN: "scl-8" or "sc rayleigh". */
typedef struct {
    char text[48];
} link_text;

link_text fer_race_link(const fer_race *self, int i);

#endif
