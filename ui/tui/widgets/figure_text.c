#include "ui/tui/widgets/figure_text.h"

number_text figure_text(floe_figure_id id, floe_value value, int width)
{
    return number_of_value(value, floe_figure_about(id)->unit, width);
}

floe_verdict figure_verdict(floe_figure_id id, const floe_figures *subject,
                            const floe_figures *base)
{
    if (id == FLOE_A_DMIN && floe_figure_compare(FLOE_D_MIN, subject, base) != FLOE_SAME)
        return FLOE_NOT_COMPARABLE;
    return floe_figure_compare(id, subject, base);
}

const char *verdict_mark(floe_verdict verdict)
{
    return verdict == FLOE_BETTER ? "✓" : verdict == FLOE_WORSE ? "✗" : " ";
}

style verdict_style(floe_verdict verdict)
{
    return verdict == FLOE_BETTER ? TONE_GOOD : verdict == FLOE_WORSE ? TONE_BAD : TONE_PLAIN;
}

floe_figure_id figure_in_column(int column, const floe_figure_id *leading, int count)
{
    if (column < count)
        return leading[column];
    bool leads[FLOE_FIGURE_COUNT] = {false};
    for (int i = 0; i < count; i++)
        leads[leading[i]] = true;
    floe_figure_id id = 0;
    for (int skip = column - count; leads[id] || skip-- > 0;)
        id++;
    return id;
}
