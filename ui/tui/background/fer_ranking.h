/*
 * Estimates the FER of several designs in the background, on one seed, until it is known which is
 * best. Each poll starts at most one estimate, so the work rests while its view is out of sight.
 */
#ifndef FLOE_UI_TUI_FER_RANKING_H
#define FLOE_UI_TUI_FER_RANKING_H

#include "ui/reports/fer_selection.h"
#include "ui/tui/workbench.h"

typedef struct ranking_entry ranking_entry;
typedef struct ranking_work ranking_work;

/* Zeroed, it is empty. Only `count` is for others to read. */
typedef struct {
    int count;
    ranking_entry *entries;
    fer_contender *standings;
    ranking_work *work;
    link_choice link;   /* under which the rates hold */
    int64_t generation; /* of the catalogue when it was last looked at */
    bool looked_up;
} fer_ranking;

/*
 * Enters copies of the designs, each at its own settings, in place of those before. What was known
 * of any of them is kept, and the same designs again change nothing. Those from `contenders` on are
 * bystanders.
 */
void fer_ranking_enter(fer_ranking *self, const session *state, record *const *designs, int count,
                       int contenders);
void fer_ranking_clear(fer_ranking *self);

/* `watched` is the design under the cursor, or -1. True if there is something new. */
bool fer_ranking_poll(fer_ranking *self, workbench *bench, int watched);

/* The surest rate of design i so far; it may have none. */
const result_point *fer_ranking_rate(const fer_ranking *self, int i);

/* NULL, or why design i can have no rate. */
const char *fer_ranking_refusal(const fer_ranking *self, int i);

/* As fer_selection_leader and fer_selection_are_settled. */
int fer_ranking_leader(const fer_ranking *self);
bool fer_ranking_is_settled(const fer_ranking *self);

bool fer_ranking_is_running(const fer_ranking *self);

/* The decoder of design i, and its channel unless that is AWGN: "scl-8" or "sc rayleigh". */
typedef struct {
    char text[48];
} link_text;

link_text fer_ranking_link(const fer_ranking *self, int i);

#endif
