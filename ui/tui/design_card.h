/* A saved design at a glance: its settings, origin, tags, note and chart. */
#ifndef FLOE_UI_TUI_DESIGN_CARD_H
#define FLOE_UI_TUI_DESIGN_CARD_H

#include "store/designs.h"
#include "ui/plot/chart.h"
#include "ui/tui/screen/draw.h"

void design_card_draw(const design_entry *entry, chart_order order, area box);

#endif
