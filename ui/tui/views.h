/* The list of the views, and the keys that work in all of them. */
#ifndef FLOE_UI_TUI_VIEWS_H
#define FLOE_UI_TUI_VIEWS_H

#include "ui/tui/view.h"

extern const view_class edit_view, compare_view, fronts_view, curves_view, catalogue_view,
    jobs_view;

/* By view_id, and ending in NULL. */
extern const view_class *const view_classes[];

/* The keys of every view and window, and those of every view. */
extern const binding basic_keys[], common_keys[];

#endif
