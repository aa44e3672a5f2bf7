#include "ui/tui/view.h"

const view_class *const view_classes[] = {
    &edit_view, &compare_view, &fronts_view, &curves_view, &catalogue_view, &jobs_view, NULL,
};
