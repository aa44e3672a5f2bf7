/* What the parts of the Fronts view share. */
#ifndef FLOE_UI_TUI_FRONTS_H
#define FLOE_UI_TUI_FRONTS_H

#include "store/fronts.h"
#include "ui/plot/canvas.h"
#include "ui/tui/fer_race.h"
#include "ui/tui/fronts/landmarks.h"
#include "ui/tui/widgets/list.h"

typedef struct {
    front_entry entry;
    floe_front *front; /* NULL until it is shown */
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
    double limit; /* the chosen point is the one nearest to it, on any front */
    bool walked;  /* the user has chosen it; until then it follows the least FER */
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
    return self->rows[row].front && (self->rows[row].overlaid || row == self->list.cursor);
}

/* front_rates.c */
/* Follows the fronts on the plot, which may have `changed`. True if there is something new. */
bool front_rates_poll(front_browser *self, bool changed);
/* The edited design's list size, and its Eb/N0 too where the chosen front is of its size. */
floe_settings front_rates_settings(const front_browser *self);
/* The place of a landmark in the race. */
int front_rates_landmark(const front_browser *self, int mark);

/* fronts_draw.c */
void fronts_draw(view *base, area body);
plot *fronts_plot(const view *base);
/* What the plot shows of a point of the chosen front: its FER or its TSB. NaN if unknown. */
double front_point_height(const front_browser *self, int point);

#endif
