/* The Curves view: stored counts and estimates over their bounds, growing as jobs add to them. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "decode/type.h"
#include "ui/output/channel.h"
#include "ui/tui/views/curves/curves.h"

enum {
    MOST_CODES = 100,
    WORD_DIGITS = 12,   /* of a fingerprint, to name a code by */
    POINT_SECONDS = 20, /* for each point of a run that a key starts */
    MORE_ERRORS = 300,
    SPAN_BELOW = 2,  /* dB from the design's Eb/N0 to the start of its curve, */
    SPAN_ABOVE = 15, /* and to where the curve ends at the latest */
};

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

static void start(view *base)
{
    curve_browser *self = (curve_browser *)base;
    curves_add_columns(self);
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
    .draw = curves_draw,
    .plot = curves_plot,
    .navigate = navigate,
    .point = point,
};
