#include "ui/tui/widgets/graph.h"

#include "base/memory.h"

style graph_series_style(int colour)
{
    return colour < 0 ? TONE_FAINT : TONE_SERIES + colour % PLOT_COLOURS;
}

static style cell_style(const canvas_cell *cell)
{
    switch (cell->ink) {
    case INK_AXIS:
        return TONE_FAINT;
    case INK_SERIES:
        return graph_series_style(cell->colour);
    case INK_HIGHLIGHT:
        return TONE_SELECTED | STYLE_BOLD;
    default:
        return TONE_PLAIN;
    }
}

canvas *graph_draw_kept(area in, const plot *source)
{
    canvas *drawn = canvas_draw(source, in.width, in.height, in.theme->unicode);
    for (int y = 0; y < drawn->height; y++) {
        for (int x = 0; x < drawn->width; x++) {
            const canvas_cell *cell = &drawn->cells[y * drawn->width + x];
            if (cell->glyph > L' ')
                draw_glyph(in, x, y, cell_style(cell), cell->glyph);
        }
    }
    return drawn;
}

void graph_draw(area in, const plot *source)
{
    canvas_destroy(graph_draw_kept(in, source));
}

void graph_add_profile(plot_series *series, const double *values, int length, int most_points)
{
    int stretch = length / FLOE_MAX(most_points, 1) + 1;
    for (int from = 0; from < length; from += stretch) {
        int peak = from;
        for (int i = from; i < FLOE_MIN(from + stretch, length); i++)
            if (values[i] > values[peak])
                peak = i;
        plot_add_point(series, peak, values[peak]);
    }
}
