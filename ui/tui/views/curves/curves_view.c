/* The Curves view: stored counts and estimates over their bounds, growing as jobs add to them. */
#include <stdio.h>
#include <time.h>

#include "base/memory.h"
#include "decode/type.h"
#include "ui/output/channel.h"
#include "ui/tui/views/curves/curve_run.h"
#include "ui/tui/views/curves/curves.h"

enum {
    WORD_DIGITS = 12, /* of a fingerprint, to name a code by */
    MORE_ERRORS = 300,
};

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

static bool poll(view *base)
{
    curve_browser *self = (curve_browser *)base;
    catalogue *store = bench_catalogue(base->bench, &self->error);
    bool changed = store && curves_follow_catalogue(self, store);
    int plotted = 0;
    for (int row = 0; row < self->codes.count; row++)
        plotted += curve_is_plotted(self, row);
    if (!self->bounds_chosen)
        self->hides_bounds = plotted > MOST_UNCROWDED;
    if (self->codes.count > 0 && !self->hides_bounds)
        changed |= curve_row_poll(&self->rows[self->codes.cursor], &base->bench->tasks,
                                  self->bounds_chosen);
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
    curve_run_show_edited(base->bench);
    bench_run(base->bench, "simulate --ebn0 %g:0.5:%g --seconds %d --errors 100",
              FLOE_MAX(ebn0 - CURVE_SPAN_BELOW, FLOE_LEAST_SNR), ebn0, CURVE_POINT_SECONDS);
}

static void estimate_edited(view *base, int unused)
{
    (void)unused;
    curve_run_edited(base->bench, COUNT_NOT_AT_ALL);
}

static void type_estimate(view *base, int unused)
{
    const double ebn0 = base->bench->session->document->now->settings.ebn0;
    char *line = curve_run_command("", ebn0 - CURVE_SPAN_BELOW);
    (void)unused;
    bench_prompt(base->bench, "%s --decoder ", line);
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
              goal, CURVE_POINT_SECONDS);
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
    const record *design = curve_row_design(&self->rows[self->codes.cursor]);
    if (to_editor)
        bench_edit(base->bench, record_copy(design));
    else
        bench_compare(base->bench, design);
}

typedef enum {
    FLIP_SHOWN,
    FLIP_BIT_ERRORS,
    FLIP_POINTS,
} flipped;

static void flip(view *base, int which)
{
    curve_browser *self = (curve_browser *)base;
    bool *const flags[] = {&self->rows[self->codes.cursor].shown, &self->bit_errors,
                           &self->shows_points};
    *flags[which] ^= true;
    /* Only counts have a BER, so the points are read again. */
    self->watch.current &= which != FLIP_BIT_ERRORS;
}

/* Where the plot had left out the design's own bounds, the first press brings them. */
static void flip_bounds(view *base, int unused)
{
    curve_browser *self = (curve_browser *)base;
    (void)unused;
    self->hides_bounds =
        !self->hides_bounds &&
        (self->bounds_chosen || curve_bounds_has_own(self->rows[self->codes.cursor].bounds));
    self->bounds_chosen = true;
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
    {{'r'}, "curve", "estimate the edited design's FER curve down to 1e-9", estimate_edited},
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
    {{'b'}, "bounds", "show or hide this design's bounds", flip_bounds, 0, has_code},
    {{'R'}, "options", "estimate a curve with another decoder, channel or range", type_estimate},
    {{'B'}, "BER", "switch between frame and bit error rates", flip, FLIP_BIT_ERRORS, has_code},
    {{PRESS_ENTER}, "open", "open the design in the editor", take_design, true, has_code},
    {{'a'}, "compare", "add the design to the Compare view", take_design, false, has_code},
    {{0}},
};

static const glossary_entry glossary[] = {
    {"estimate", "The SNR point comes from the estimator of low error rates, and not from counting "
                 "errors. Its marker is hollow, or a capital letter in ASCII."},
    {"dotted line", "The normal approximation, which is about the lowest FER that any code of this "
                    "size can have."},
    {"ML %", "The share of the errors that a maximum-likelihood decoder would also have made."},
    {"rough", "The estimate stopped before it reached its precision."},
    {"floor?",
     "The minimum-weight codewords were not found, so the estimate may miss an error floor."},
    {0},
};

const view_class curves_view = {
    .name = "Curves",
    .about = "The plot shows the stored frame error rates (FER) of the design under the cursor, "
             "and of the designs that you keep on the plot. It grows while a simulation runs, in "
             "this process or another. Beside estimates, a design's own bounds are hidden until "
             "you press b, because they say little at low error rates.",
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
