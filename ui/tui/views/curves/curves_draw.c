/* The Curves view's panes: the simulated codes, the points of one, and the plot. */
#include <stdio.h>

#include "base/memory.h"
#include "code/matching.h"
#include "sim/simulation.h"
#include "ui/tui/jobs/job.h"
#include "ui/tui/views/curves/curves.h"
#include "ui/tui/widgets/graph.h"

enum {
    WIDE = 140,
    SIDE_WIDTH = 68,
    POINTS_WIDTH = 80, /* with all their columns */
    DECODER_WIDTH = 8,
    LIST_FRAME = 3, /* rows of a list's box that hold no entry */
};

typedef enum {
    POINT_DECODER,
    POINT_LEVEL,
    POINT_FRAMES,
    POINT_ERRORS,
    POINT_FER,
    POINT_INTERVAL,
    POINT_BER,
    POINT_ML,
} point_column;

void curves_add_columns(curve_browser *self)
{
    static const list_column code_columns[] = {{"  design", 22, .most = 50},
                                               {"code", 20, .most = 24}};
    static const list_column point_columns[] = {[POINT_DECODER] = {"decoder", DECODER_WIDTH},
                                                [POINT_LEVEL] = {"Eb/N0", 5, .numeric = true},
                                                [POINT_FRAMES] = {"frames", 8, .numeric = true},
                                                [POINT_ERRORS] = {"errors", 6, .numeric = true},
                                                [POINT_FER] = {"FER", 8, .numeric = true},
                                                [POINT_INTERVAL] = {"95 % interval", 15},
                                                [POINT_BER] = {"BER", 8, .numeric = true},
                                                [POINT_ML] = {"ML %", 4, .numeric = true}};
    for (int c = 0; c < FLOE_COUNT(code_columns); c++)
        list_add_column(&self->codes, code_columns[c]);
    for (int c = 0; c < FLOE_COUNT(point_columns); c++)
        list_add_column(&self->points, point_columns[c]);
}

static void fill_code(const view *base, int row, int column, list_cell *cell)
{
    const curve_row *code = &((const curve_browser *)base)->rows[row];
    const floe_design *design = code->design->design;
    if (column == 0)
        list_cell_set(cell, code->shown ? TONE_PLAIN : TONE_FAINT, "%s %s", code->shown ? "●" : " ",
                      record_label(code->design));
    else
        list_cell_set(cell, TONE_FAINT, "%s %s", floe_design_size_label(design).text,
                      floe_precoder_label(design->precoder).text);
}

/* With the channel, unless that is AWGN. */
static void fill_decoder(const result_point *point, list_cell *cell)
{
    const floe_channel_spec channel = point->channel;
    char link[80] = "";
    if (floe_channel_probability_name(channel.kind))
        snprintf(link, sizeof link, " %s %.3g", floe_channel_describe(channel).text,
                 floe_channel_level(channel));
    else if (!floe_channel_is_plain_awgn(channel))
        snprintf(link, sizeof link, " %s", floe_channel_describe(channel).text);
    list_cell_set(cell, TONE_PLAIN, "%s%s", floe_decoder_describe(point->decoder).text, link);
}

/* An estimate has no frames, errors or BER. */
static void fill_estimate(const result_point *point, point_column column, list_cell *cell)
{
    const floe_fer_result *estimate = &point->estimate;
    if (column == POINT_FRAMES)
        list_cell_set(cell, TONE_FAINT, "estimate");
    else if (column == POINT_ERRORS && !estimate->converged)
        list_cell_set(cell, TONE_WARNING, "%s", estimate->floor_unknown ? "floor?" : "rough");
    else if (column == POINT_FER)
        list_cell_set(cell, STYLE_BOLD, "%.2e", estimate->fer.value);
    else if (column == POINT_ML && estimate->fer.value > 0 && estimate->ml.value >= 0)
        list_cell_set(cell, TONE_PLAIN, "%.0f", 100 * estimate->ml.value / estimate->fer.value);
}

static void fill_point(const view *base, int row, int column, list_cell *cell)
{
    const curve_browser *self = (const curve_browser *)base;
    const curve_row *code = &self->rows[self->codes.cursor];
    const result_point *point = &code->points.points[row];
    const floe_tally *tally = &point->tally;
    const floe_estimate fer = result_point_fer(point);
    if (point->estimated && column >= POINT_FRAMES && column != POINT_INTERVAL) {
        fill_estimate(point, (point_column)column, cell);
        return;
    }
    switch ((point_column)column) {
    case POINT_DECODER:
        fill_decoder(point, cell);
        break;
    case POINT_LEVEL:
        list_cell_set(cell, TONE_PLAIN, "%.2f", point->channel.ebn0);
        break;
    case POINT_FRAMES:
        list_cell_set(cell, TONE_PLAIN, tally->frames < 100000000 ? "%.0f" : "%.2e",
                      (double)tally->frames);
        break;
    case POINT_ERRORS:
        list_cell_set(cell, TONE_PLAIN, tally->frame_errors < 1000000 ? "%.0f" : "%.0e",
                      (double)tally->frame_errors);
        break;
    case POINT_FER:
        list_cell_set(cell, STYLE_BOLD, "%.2e", fer.value);
        break;
    case POINT_INTERVAL:
        list_cell_set(cell, TONE_FAINT, "%.1e %.1e", fer.low, fer.high);
        break;
    case POINT_BER:
        list_cell_set(cell, TONE_PLAIN, "%.2e",
                      floe_tally_ber(tally, floe_design_dimension(code->design->design)));
        break;
    case POINT_ML:
        if (tally->frame_errors)
            list_cell_set(cell, TONE_PLAIN, "%.0f",
                          100 * (double)tally->ml_errors / (double)tally->frame_errors);
        break;
    }
}

static void draw_points(curve_browser *self, area box)
{
    const curve_row *code = &self->rows[self->codes.cursor];
    self->points.count = code->points.count;
    int *width = &self->points.columns[POINT_DECODER].width;
    *width = DECODER_WIDTH;
    for (int p = 0; p < code->points.count; p++) {
        list_cell cell;
        fill_decoder(&code->points.points[p], &cell);
        *width = FLOE_MAX(*width, text_width(box.theme, cell.text));
    }
    list_draw(&self->points, draw_box(box, self->shows_points, record_label(code->design)),
              self->shows_points, &self->view, fill_point);
    draw_scrollbar(box, self->points.first, self->points.rows, self->points.count);
}

plot *curves_plot(const view *base)
{
    const curve_browser *self = (const curve_browser *)base;
    if (self->codes.count == 0)
        return NULL;
    error_curve *curves = FLOE_NEW(error_curve, self->codes.count);
    int count = 0;
    for (int row = 0; row < self->codes.count; row++) {
        const curve_row *code = &self->rows[row];
        const bool bounded = row == self->codes.cursor && !self->hides_bounds;
        if (curve_is_plotted(self, row))
            curves[count++] = (error_curve){record_label(code->design), code->design->design,
                                            code->points, bounded ? code->bounds : NULL};
    }
    plot *drawn = error_curves_plot(curves, count, self->bit_errors);
    free(curves);
    return drawn;
}

static void draw_plot(const curve_browser *self, area box)
{
    plot *drawn = curves_plot(&self->view);
    graph_draw(draw_box(box, false, drawn->title), drawn);
    plot_destroy(drawn);
}

void curves_draw(view *base, area body)
{
    curve_browser *self = (curve_browser *)base;
    if (self->codes.count == 0) {
        const bool failed = self->error.kind != FLOE_OK && self->error.kind != FLOE_ERROR_NOT_FOUND;
        draw_notice(draw_box(body, true, "simulated error rates"),
                    failed ? self->error.message
                    : job_list_running(self->view.bench, false)
                        ? "Waiting for the first frames…"
                        : "Nothing is simulated yet.\n\nPress r to estimate the curve of the "
                          "design being edited down to a FER of 1e-9, or c to simulate it and "
                          "count errors. You can go on working meanwhile.");
        return;
    }
    const bool wide = body.width >= WIDE;
    area side = wide ? area_take_left(&body, self->shows_points ? POINTS_WIDTH : SIDE_WIDTH) : body;
    const int most_rows = wide ? side.height / 2 : FLOE_MAX(5, body.height / 4);
    const area codes_box =
        area_take_top(wide ? &side : &body, FLOE_MIN(self->codes.count + LIST_FRAME, most_rows));
    list_draw(&self->codes, draw_box(codes_box, !self->shows_points, "simulated designs"),
              !self->shows_points, &self->view, fill_code);
    draw_scrollbar(codes_box, self->codes.first, self->codes.rows, self->codes.count);
    if (wide || self->shows_points)
        draw_points(self, wide ? side : body);
    if (wide || !self->shows_points)
        draw_plot(self, body);
}
