/* The Edit view's state and the edits made on it, for its panes and its keys. */
#ifndef FLOE_UI_TUI_EDITOR_H
#define FLOE_UI_TUI_EDITOR_H

#include "ui/tui/views/edit/partners.h"
#include "ui/tui/views/edit/suggestions.h"
#include "ui/tui/widgets/grid.h"
#include "ui/tui/workbench.h"

enum {
    NO_CHANNEL = -1
};

typedef enum {
    PANE_CHART,
    PANE_FIGURES,
    PANE_SUGGESTIONS,
} editor_pane;

typedef struct editor {
    view view;
    uint64_t serial; /* of the document that the rest is about */
    editor_pane focus;

    /* Channels. The selection runs from `anchor` to `cursor` in the chart's order. */
    int cursor, mark, anchor;
    int pressed; /* where the mouse button went down */

    /* The chart's order, and what it was worked out for. Toggles leave it alone. */
    int *channels, *places;
    chart_order order;
    int order_target;
    double order_ebn0;

    grid grid;
    grid_accent *accents; /* N */

    area figures_place; /* its rows, as last drawn */
    advice_goal figure_rows[GOAL_COUNT];
    int first_figure;
    bool tsb_displaced; /* as the chosen figure, by a design too long to have one */

    bool lists_partners; /* the channel pane has room for them */
    bool seeks_best;     /* the cursor goes to the best partner once that is known */
    partners partners;
    suggestions suggestions;
    struct true_profile *true_profile; /* or NULL */
} editor;

document *editor_document(const editor *self);

/* Catches up with a design that was opened, and with the order of the chart. */
void editor_follow_document(editor *self);

/* Brings the Edit view to the front, caught up with the document. */
editor *editor_show(workbench *bench);
void editor_go_to(editor *self, int channel);

bool editor_is_selected(const editor *self, int channel);

/* The swap under consideration: the mark with the cursor, or the suggestion that is chosen. */
bool editor_considered_swap(const editor *self, int *i, int *j);

/* The edits. A failure goes to the status line. */
void editor_toggle(editor *self);
void editor_pin(editor *self);
void editor_mark_or_swap(editor *self);
void editor_apply_swap(editor *self);

/* The keys, and the panes, each in a file of its own. */
extern const binding editor_keys[];
void headline_draw(const editor *self, area lines);
void chart_pane_draw(editor *self, area box);
void figures_pane_draw(editor *self, area box);
int figure_help_height(advice_goal aim, area column);
void figure_help_draw(advice_goal aim, const floe_design *design, area box);
void channel_pane_draw(editor *self, area box);

void profile_pane_draw(const editor *self, area box);

/* The estimate of the true profile is started or dropped by the one, and dropped at an edit. */
void true_profile_toggle(editor *self);
void true_profile_poll(editor *self);
void true_profile_drop(editor *self);

#endif
