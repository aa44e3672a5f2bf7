/* What the parts of the Fronts view share. */
#ifndef FLOE_UI_TUI_FRONTS_H
#define FLOE_UI_TUI_FRONTS_H

#include "store/list_fronts.h"
#include "ui/plot/canvas.h"
#include "ui/tui/background/fer_ranking.h"
#include "ui/tui/views/fronts/baselines.h"
#include "ui/tui/widgets/list.h"

typedef struct {
    front_entry entry;
    floe_front *front; /* NULL until it is shown */
    list_front lists;  /* the points of a front over the list size, whose `front` has none */
    bool overlaid;
    int first_entry; /* of its points in the ranking, while it is on the plot */
} front_row;

typedef struct {
    view view;
    list list;
    front_row *rows;
    catalogue_watch watch;
    bool asked_for_starters;
    floe_error error;
    double limit;  /* the chosen point is the one nearest to it, on any front */
    bool walked;   /* the user has chosen it; until then it follows the least FER */
    int list_size; /* on a front over the list size, the chosen point is the one nearest to it */
    baselines baselines;
    bool hides_methods, plots_tsb;
    /* The chosen front's points contend. The other fronts' follow, and then the baselines. */
    fer_ranking ranking;
    bool entered;
    int64_t ranked_front; /* its id */
    /* As last drawn, to place clicks. */
    plot *plot;
    canvas *canvas;
    area plot_place;
} front_browser;

static inline bool front_is_plotted(const front_browser *self, int row)
{
    return self->rows[row].front && !self->rows[row].entry.over_lists &&
           (self->rows[row].overlaid || row == self->list.cursor);
}

/* fronts.c */

/* The front under the cursor, by its kind. NULL if it is of the other kind, or has no point. */
const floe_front *chosen_front(const front_browser *self);
const list_front *chosen_lists(const front_browser *self);

/* These need one of those two. */
int chosen_point(const front_browser *self);
int chosen_point_count(const front_browser *self);
void choose_point(front_browser *self, int point);

/* Whether the row is a front over the list size that is on the chosen one's plot. */
bool lists_are_plotted(const front_browser *self, int row);

/* Follows the fronts on the plot, which may have `changed`. True if there is something new. */
bool front_rates_poll(front_browser *self, bool changed);
/* The edited design's list size, and its Eb/N0 too where the chosen front is of its size. */
floe_settings front_rates_settings(const front_browser *self);
/* The place of a baseline in the ranking. */
int front_rates_baseline(const front_browser *self, int mark);

/* fronts_draw.c */
void fronts_draw(view *base, area body);
plot *fronts_plot(const view *base);

/* Where a point of the chosen front is on the plot. Its y is NaN while that is not known. */
plot_point front_point_place(const front_browser *self, int point);

#endif
