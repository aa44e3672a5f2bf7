#include "ui/tui/widgets/verdict.h"

number_text figure_text(floe_figure_id id, floe_value value, int width)
{
    return number_of_value(value, floe_figure_about(id)->unit, width);
}

const char *verdict_mark(floe_verdict verdict)
{
    return verdict == FLOE_BETTER ? "✓" : verdict == FLOE_WORSE ? "✗" : " ";
}

style verdict_style(floe_verdict verdict)
{
    return verdict == FLOE_BETTER ? TONE_GOOD : verdict == FLOE_WORSE ? TONE_BAD : TONE_PLAIN;
}
