/* What the parts of the Fronts view share. */
#ifndef FLOE_UI_TUI_FRONTS_H
#define FLOE_UI_TUI_FRONTS_H

#include "store/list_fronts.h"
#include "ui/plot/canvas.h"
#include "ui/tui/fer_race.h"
#include "ui/tui/fronts/landmarks.h"
#include "ui/tui/widgets/list.h"

enum {
    FACTS_WIDTH = 38 /* of what is said of a point, beside its chart */
};

typedef struct {
    front_entry entry;
    floe_front *front; /* NULL until it is shown */
    list_front lists;  /* the points of a front over the list size, whose `front` has none */
    bool overlaid;
    int first_entry; /* of its points in the race, while it is on the plot */
} front_row;

typedef struct {
    view view;
    list list;
    front_row *rows;
    int64_t generation;
    bool listed, asked_for_starters;
    floe_error error;
    double limit;  /* the chosen point is the one nearest to it, on any front */
    bool walked;   /* the user has chosen it; until then it follows the least FER */
    int list_size; /* on a front over the list size, the chosen point is the one nearest to it */
    landmarks landmarks;
    bool hides_methods, plots_tsb;
    /* The chosen front's points contend. The other fronts' follow, and then the landmarks. */
    fer_race race;
    bool entered;
    int64_t raced_front; /* its id */
    /* As last drawn, to place clicks. */
    plot *plot;
    canvas *canvas;
    area plot_place;
} front_browser;

/* The front under the cursor, or NULL while there is none or it has no point. */
const floe_front *chosen_front(const front_browser *self);
int chosen_point(const front_browser *self);

static inline bool front_is_plotted(const front_browser *self, int row)
{
    return self->rows[row].front && !self->rows[row].entry.over_lists &&
           (self->rows[row].overlaid || row == self->list.cursor);
}

/* front_rates.c */
/* Follows the fronts on the plot, which may have `changed`. True if there is something new. */
bool front_rates_poll(front_browser *self, bool changed);
/* The edited design's list size, and its Eb/N0 too where the chosen front is of its size. */
floe_settings front_rates_settings(const front_browser *self);
/* The place of a landmark in the race. */
int front_rates_landmark(const front_browser *self, int mark);

/* over_lists.c */
/* The front under the cursor if it goes by the list size and has a point, or else NULL. */
const list_front *chosen_lists(const front_browser *self);
int chosen_list_point(const front_browser *self);
/* Whether the row is such a front, and has the chosen one's axes and a place on its plot. */
bool lists_are_plotted(const front_browser *self, int row);
plot *lists_plot(const front_browser *self);
void lists_draw(front_browser *self, area plot_box, area point_box, bool stacked);
void lists_choose_nearest(front_browser *self, int column);

/* fronts_draw.c */
void front_draw_chart(const front_browser *self, area room, const bool *set, const bool *before);
void fronts_draw(view *base, area body);
plot *fronts_plot(const view *base);
/* What the plot shows of a point of the chosen front: its FER or its TSB. NaN if unknown. */
double front_point_height(const front_browser *self, int point);

#endif
