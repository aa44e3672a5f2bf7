/* What the parts of the Fronts view share. */
#ifndef FLOE_UI_TUI_FRONTS_H
#define FLOE_UI_TUI_FRONTS_H

#include "store/fronts.h"
#include "ui/plot/canvas.h"
#include "ui/tui/fronts/landmarks.h"
#include "ui/tui/widgets/list.h"

typedef struct {
    front_entry entry;
    floe_front *front; /* NULL until it is shown */
    bool overlaid;
} front_row;

typedef struct {
    view view;
    list list;
    front_row *rows;
    int64_t generation;
    bool listed, asked_for_starters;
    floe_error error;
    double limit; /* the chosen point is the one nearest to it, on any front */
    landmarks landmarks;
    bool hides_methods;
    /* As last drawn, to place clicks. */
    plot *plot;
    canvas *canvas;
    area plot_place;
} front_browser;

/* The front under the cursor, or NULL while there is none or it has no point. */
const floe_front *chosen_front(const front_browser *self);
int chosen_point(const front_browser *self);

void fronts_draw(view *base, area body);

#endif
