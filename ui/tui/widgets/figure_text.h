/* Figures on the screen, and whether one is better or worse than another. */
#ifndef FLOE_UI_TUI_FIGURE_TEXT_H
#define FLOE_UI_TUI_FIGURE_TEXT_H

#include "ui/output/number.h"
#include "ui/tui/screen/theme.h"

/* A figure in at most `width` columns. */
number_text figure_text(floe_figure_id id, floe_value value, int width);

/* For a mark beside the figure's number. Counts of codewords of different weights get none. */
floe_verdict figure_verdict(floe_figure_id id, const floe_figures *subject,
                            const floe_figures *base);

/* One column wide, so that colour alone does not tell it. */
const char *verdict_mark(floe_verdict verdict);
style verdict_style(floe_verdict verdict);

/* For a table of all the figures that shows `count` leading ones first, and then the rest in order.
 */
floe_figure_id figure_in_column(int column, const floe_figure_id *leading, int count);

#endif
