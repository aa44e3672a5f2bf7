/* The Curves view: stored counts and estimates over their bounds, growing as jobs add to them. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "code/matching.h"
#include "decode/type.h"
#include "sim/simulation.h"
#include "ui/output/channel.h"
#include "ui/reports/error_curves.h"
#include "ui/tui/jobs/job.h"
#include "ui/tui/widgets/graph.h"
#include "ui/tui/widgets/list.h"

enum {
    WIDE = 140,
    SIDE_WIDTH = 68,
    POINTS_WIDTH = 80, /* with all their columns */
    DECODER_WIDTH = 8,
    LIST_FRAME = 3, /* rows of a list's box that hold no entry */
    MOST_CODES = 100,
    WORD_DIGITS = 12,   /* of a fingerprint, to name a code by */
    POINT_SECONDS = 20, /* for each point of a run that a key starts */
    MORE_ERRORS = 300,
    SPAN_BELOW = 2,  /* dB from the design's Eb/N0 to the start of its curve, */
    SPAN_ABOVE = 15, /* and to where the curve ends at the latest */
};

typedef struct bounds_work bounds_work;

/* A code with its stored points, and its bounds from the background. */
typedef struct {
    code_fingerprint code;
    record *design; /* its origin is its label */
    result_points points;
    bool stale; /* the catalogue has changed since the points were read */
    bool shown;
    curve_bounds *bounds; /* NULL until the first are ready */
    bounds_work *work;
} curve_row;

typedef struct {
    view view;
    list codes, points;
    curve_row *rows;
    catalogue_watch watch;
    catalogue_time started; /* what was simulated since then is shown unasked */
    bool hides_bounds, bit_errors, shows_points;
    bool bounds_chosen; /* by the user; until then they are hidden on a crowded plot */
    floe_error error;
} curve_browser;

/* On the plot are the rows that the user keeps there, and the cursor's. */
static bool curve_is_plotted(const curve_browser *self, int row)
{
    return self->rows[row].shown || row == self->codes.cursor;
}

struct bounds_work {
    task task;
    record *design;
    result_points points;
    curve_bounds *bounds;
};

static curve_row curve_row_create(const result_code *code)
{
    return (curve_row){code->fingerprint,
                       record_create(floe_design_copy(code->design), code->label)};
}

static void curve_row_release(curve_row *self)
{
    task_drop((task *)self->work);
    curve_bounds_destroy(self->bounds);
    record_destroy(self->design);
    free(self->points.points);
    *self = (curve_row){0};
}

static void run(task *base)
{
    bounds_work *self = (bounds_work *)base;
    self->bounds = curve_bounds_compute(self->design, self->points, &base->progress);
}

static void destroy(task *base)
{
    bounds_work *self = (bounds_work *)base;
    curve_bounds_destroy(self->bounds);
    record_destroy(self->design);
    free(self->points.points);
    free(self);
}

static void start_work(curve_row *self, task_pool *pool)
{
    self->work = FLOE_NEW(bounds_work, 1);
    *self->work =
        (bounds_work){.task = {.run = run, .destroy = destroy},
                      .design = record_copy(self->design),
                      .points = {FLOE_COPY(result_point, self->points.points, self->points.count),
                                 self->points.count}};
    task_start(pool, &self->work->task);
}

/* Keeps the bounds across the points. True when new ones have come. */
static bool curve_row_poll(curve_row *self, task_pool *pool)
{
    const floe_design *design = self->design->design;
    if (!self->design->has_settings) {
        const floe_settings usual = floe_settings_for(design);
        record_adopt_settings(self->design, &usual);
    }
    const bool arrived = self->work && task_is_done(&self->work->task);
    if (arrived) {
        curve_bounds_destroy(self->bounds);
        self->bounds = self->work->bounds;
        self->work->bounds = NULL;
        task_drop(&self->work->task);
        self->work = NULL;
    }
    if (!self->work && !curve_bounds_serve(self->bounds, self->design, self->points))
        start_work(self, pool);
    return arrived;
}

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

static void add_columns(curve_browser *self)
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

static plot *curves_plot(const view *base)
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

static void draw(view *base, area body)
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

static void start(view *base)
{
    curve_browser *self = (curve_browser *)base;
    add_columns(self);
    self->started = (catalogue_time)time(NULL) * 1000000;
}

static void release(view *base)
{
    curve_browser *self = (curve_browser *)base;
    for (int row = 0; row < self->codes.count; row++)
        curve_row_release(&self->rows[row]);
    free(self->rows);
}

static curve_row *row_of(const curve_browser *self, const code_fingerprint *code)
{
    for (int row = 0; row < self->codes.count; row++)
        if (strcmp(self->rows[row].code.text, code->text) == 0)
            return &self->rows[row];
    return NULL;
}

/* New codes come in at the top. The others keep their places, so that nothing jumps about. */
static void take_in(curve_browser *self, const result_code *code)
{
    curve_row *known = row_of(self, &code->fingerprint);
    if (known) {
        record_set_text(&known->design->origin, code->label);
        return;
    }
    self->rows = FLOE_RESIZE(curve_row, self->rows, self->codes.count + 1);
    memmove(self->rows + 1, self->rows, (size_t)self->codes.count++ * sizeof *self->rows);
    self->rows[0] = curve_row_create(code);
    self->rows[0].shown = code->updated >= self->started;
    self->codes.cursor = 0;
}

static bool follow_catalogue(curve_browser *self, catalogue *store)
{
    const bool changed = catalogue_watch_poll(&self->watch, store);
    result_codes found = {0};
    if (changed && results_recent(store, MOST_CODES, &found, &self->error))
        for (int c = found.count - 1; c >= 0; c--)
            take_in(self, &found.codes[c]);
    result_codes_free(&found);
    for (int row = 0; row < self->codes.count; row++) {
        curve_row *each = &self->rows[row];
        each->stale |= changed;
        if (!each->stale || !curve_is_plotted(self, row))
            continue;
        free(each->points.points);
        each->points = (result_points){0};
        each->stale = false;
        results_points(store, &each->code, self->bit_errors ? POINTS_COUNTED : POINTS_SUREST,
                       &each->points, &self->error);
    }
    return changed;
}

static bool poll(view *base)
{
    curve_browser *self = (curve_browser *)base;
    catalogue *store = bench_catalogue(base->bench, &self->error);
    bool changed = store && follow_catalogue(self, store);
    int plotted = 0;
    for (int row = 0; row < self->codes.count; row++)
        plotted += curve_is_plotted(self, row);
    if (!self->bounds_chosen)
        self->hides_bounds = plotted > MOST_UNCROWDED;
    if (self->codes.count > 0 && !self->hides_bounds)
        changed |= curve_row_poll(&self->rows[self->codes.cursor], &base->bench->tasks);
    return changed;
}

static bool has_code(const view *base)
{
    return ((const curve_browser *)base)->codes.count > 0;
}

static bool has_points(const view *base)
{
    const curve_browser *self = (const curve_browser *)base;
    return has_code(base) && self->rows[self->codes.cursor].points.count > 0;
}

static void simulate_edited(view *base, int unused)
{
    const double ebn0 = base->bench->session->document->now->settings.ebn0;
    (void)unused;
    bench_run(base->bench, "simulate --ebn0 %g:0.5:%g --seconds %d --errors 100",
              FLOE_MAX(ebn0 - SPAN_BELOW, FLOE_LEAST_SNR), ebn0, POINT_SECONDS);
}

static void estimate_edited(view *base, int with_options)
{
    const double ebn0 = base->bench->session->document->now->settings.ebn0;
    char *line = floe_sprintf("fer --ebn0 %g:0.5:%g --until 1e-9 --seconds %d",
                              FLOE_MAX(ebn0 - SPAN_BELOW, FLOE_LEAST_SNR),
                              FLOE_MIN(ebn0 + SPAN_ABOVE, FLOE_MOST_SNR), POINT_SECONDS);
    if (with_options)
        bench_prompt(base->bench, "%s --decoder ", line);
    else
        bench_run(base->bench, "%s", line);
    free(line);
}

/* Every point of the same kind on the line that the cursor of the points' table is on. */
static void simulate_more(view *base, int unused)
{
    const curve_browser *self = (const curve_browser *)base;
    const curve_row *code = &self->rows[self->codes.cursor];
    const result_point *chosen =
        &code->points.points[FLOE_MIN(self->points.cursor, code->points.count - 1)];
    const char *probability = floe_channel_probability_name(chosen->channel.kind);
    (void)unused;
    char *levels = floe_strdup("");
    for (int p = 0; p < code->points.count; p++) {
        const result_point *point = &code->points.points[p];
        if (!same_error_line(point, chosen) || point->estimated != chosen->estimated)
            continue;
        char *longer = floe_sprintf("%s%s%.10g", levels, *levels ? "," : "",
                                    floe_channel_level(point->channel));
        free(levels);
        levels = longer;
    }
    const floe_decoder_spec decoder = chosen->decoder;
    const bool iterates =
        floe_decoder_type_of(decoder.kind)->parameter == FLOE_PARAMETER_ITERATIONS;
    const double finer = FLOE_CLAMP(floe_estimate_precision(chosen->estimate.fer) / 2,
                                    FLOE_LEAST_PRECISION, FLOE_DEFAULT_PRECISION);
    char *goal = chosen->estimated ? floe_sprintf("--precision %.2g", finer)
                                   : floe_sprintf("--errors %d", MORE_ERRORS);
    bench_run(base->bench,
              "%s code:%.*s --decoder %s --%s %d %s --%s %s %s "
              "--seconds %d",
              chosen->estimated ? "fer" : "simulate", WORD_DIGITS, code->code.text,
              floe_decoder_names[decoder.kind], iterates ? "iterations" : "list",
              FLOE_MAX(1, iterates ? decoder.iterations : decoder.list),
              channel_as_options(chosen->channel).text, probability ? probability : "ebn0", levels,
              goal, POINT_SECONDS);
    free(goal);
    free(levels);
}

static void export_plot(view *base, int unused)
{
    (void)unused;
    bench_prompt(base->bench, "plot curves.svg");
}

static void take_design(view *base, int to_editor)
{
    const curve_browser *self = (const curve_browser *)base;
    curve_row *code = &self->rows[self->codes.cursor];
    curve_row_poll(code, &base->bench->tasks);
    if (to_editor)
        bench_edit(base->bench, record_copy(code->design));
    else
        bench_compare(base->bench, code->design);
}

typedef enum {
    FLIP_SHOWN,
    FLIP_BOUNDS,
    FLIP_BIT_ERRORS,
    FLIP_POINTS,
} flipped;

static void flip(view *base, int which)
{
    curve_browser *self = (curve_browser *)base;
    bool *const flags[] = {&self->rows[self->codes.cursor].shown, &self->hides_bounds,
                           &self->bit_errors, &self->shows_points};
    *flags[which] ^= true;
    self->bounds_chosen |= which == FLIP_BOUNDS;
    /* Only counts have a BER, so the points are read again. */
    self->watch.current &= which != FLIP_BIT_ERRORS;
}

static void navigate(view *base, motion where)
{
    curve_browser *self = (curve_browser *)base;
    if (has_code(base))
        list_navigate(self->shows_points ? &self->points : &self->codes, where);
}

static bool point(view *base, const mouse_event *mouse)
{
    curve_browser *self = (curve_browser *)base;
    const list_change change = list_point(&self->codes, mouse);
    if (change == LIST_CHOSEN)
        flip(base, FLIP_SHOWN);
    return change != LIST_UNTOUCHED;
}

static const binding keys[] = {
    {{'r'}, "curve", "estimate the edited design's FER curve down to 1e-9", estimate_edited, false},
    {{'c'}, "count", "simulate the edited design in the 2 dB up to its Eb/N0", simulate_edited},
    {{' '}, "keep", "keep this design on the plot", flip, FLIP_SHOWN, has_code},
    {{'m'}, "more", "make this design's SNR points more precise", simulate_more, 0, has_points},
    {{PRESS_TAB},
     "numbers",
     "switch between the plot and the table of SNR points",
     flip,
     FLIP_POINTS,
     has_code},
    {{'X'}, "export", "export the plot", export_plot, 0, has_code},
    {{'b'}, "bounds", "show or hide this design's bounds", flip, FLIP_BOUNDS, has_code},
    {{'R'},
     "options",
     "estimate a curve with another decoder, channel or range",
     estimate_edited,
     true},
    {{'B'}, "BER", "switch between frame and bit error rates", flip, FLIP_BIT_ERRORS, has_code},
    {{PRESS_ENTER}, "open", "open the design in the editor", take_design, true, has_code},
    {{'a'}, "compare", "add the design to the Compare view", take_design, false, has_code},
    {{0}},
};

static const glossary_entry glossary[] = {
    {"estimate", "The SNR point comes from the estimator of low error rates, and not from counting "
                 "errors. Its marker is hollow, or a capital letter in ASCII."},
    {"ML %", "The share of the errors that a maximum-likelihood decoder would also have made."},
    {"rough", "The estimate stopped before it reached its precision."},
    {"floor?",
     "The minimum-weight codewords were not found, so the estimate may miss an error floor."},
    {0},
};

const view_class curves_view = {
    .name = "Curves",
    .about = "The plot shows the stored frame error rates (FER) of the design under the cursor, "
             "with its bounds, and of the designs that you keep on the plot. It grows while a "
             "simulation runs, in this process or another.",
    .glossary = glossary,
    .bindings = keys,
    .size = sizeof(curve_browser),
    .start = start,
    .release = release,
    .poll = poll,
    .draw = draw,
    .plot = curves_plot,
    .navigate = navigate,
    .point = point,
};
