#include <string.h>

#include "base/memory.h"
#include "channel/snr.h"
#include "code/matching.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/resolve.h"
#include "ui/reports/bound_curves.h"

static bool add_figure(const char *key, figure_list *figures, floe_error *error)
{
    floe_figure_id id = FLOE_TSB;
    /* A length at which all are available: a design too long for one shows n/a, and the rest go on.
     */
    if (!floe_figure_parse(key, &id, error) || !floe_check_error_rate(id, 2, error))
        return false;
    for (int f = 0; f < figures->count; f++)
        if (figures->id[f] == id)
            return true;
    figures->id[figures->count++] = id;
    return true;
}

static bool parse_figures(const char *text, figure_list *figures, floe_error *error)
{
    char *copy = floe_strdup(text);
    bool ok = true;
    figures->count = 0;
    for (char *rest = copy; ok && rest;)
        ok = add_figure(strsep(&rest, ","), figures, error);
    free(copy);
    return ok;
}

static bool compute_curve(const call *self, const record_list *list, int i,
                          const figure_list *figures, bound_curve *curve, floe_error *error)
{
    floe_range ebn0;
    if (!call_snr_range(self, floe_design_rate(list->records[i]->design), &ebn0, error))
        return false;
    if (!ebn0.count)
        ebn0 = bound_curves_usual_range(list->records[0]);
    floe_progress_part part =
        floe_progress_between(self->progress, (double)i / list->count, (i + 1.0) / list->count);
    const bool ok =
        bound_curve_compute(list->records[i], ebn0, figures, &part.progress, curve, error);
    free(ebn0.values);
    return ok;
}

static table *create_table(const record_list *list, const figure_list *figures)
{
    const record *first = list->records[0];
    table *rows = table_create();
    if (list->count == 1)
        table_heading(rows, "%.200s  %s, precoder %s, L %d", record_label(first),
                      floe_design_full_label(first->design).text,
                      floe_precoder_label(first->design->precoder).text, first->settings.list);
    else
        table_heading(rows, "L %d", first->settings.list);
    table_column(rows, "design", list->count > 1 ? "design" : NULL);
    table_column(rows, "N", NULL);
    table_column(rows, "K", NULL);
    table_column(rows, "precoder", NULL);
    table_column(rows, "list", NULL);
    table_column(rows, "ebn0", "Eb/N0");
    table_column(rows, "esn0", "Es/N0");
    for (int f = 0; f < figures->count; f++)
        table_column(rows, floe_figure_about(figures->id[f])->key,
                     floe_figure_about(figures->id[f])->label);
    table_column(rows, "normal_approximation", "normal approx.");
    table_column(rows, "caveats", NULL);
    table_footnote(rows, "These are bounds and estimates; help metrics explains them. ! marks a "
                         "value that is unreliable at this SNR.");
    return rows;
}

static void add_rows(table *rows, const bound_curve *curve, const figure_list *figures)
{
    const floe_design *design = curve->design->design;
    for (int p = 0; p < curve->count; p++) {
        const floe_curve_point *point = &curve->points[p];
        table_text(rows, record_label(curve->design));
        table_length(rows, design);
        table_integer(rows, floe_design_dimension(design));
        table_precoder(rows, design->precoder);
        table_integer(rows, curve->design->settings.list);
        table_real(rows, "%.2f", point->ebn0);
        table_real(rows, "%.2f", floe_esn0_of_ebn0(point->ebn0, floe_design_rate(design)));
        for (int f = 0; f < figures->count; f++)
            table_value(rows, point->figures.value[figures->id[f]], FLOE_UNIT_PROBABILITY);
        table_value(rows, (floe_value){FLOE_VALUE_KNOWN, point->normal_approximation},
                    FLOE_UNIT_PROBABILITY);
        table_caveats(rows);
    }
}

static void print_curves(const call *self, const record_list *list, const bound_curve *curves,
                         const figure_list *figures)
{
    table *rows = create_table(list, figures);
    for (int i = 0; i < list->count; i++)
        add_rows(rows, &curves[i], figures);
    present_table_under(self, rows, NULL, "points");
}

static bool run_bounds(call *self, floe_error *error)
{
    const char *asked = call_option(self, "figure");
    figure_list figures = bound_curves_usual_figures(1);
    record_list list;
    if ((asked && !parse_figures(asked, &figures, error)) ||
        !resolve_designs(self, true, &list, error))
        return false;
    bound_curve *curves = FLOE_NEW(bound_curve, list.count);
    bool ok = true;
    for (int i = 0; ok && i < list.count; i++)
        ok = compute_curve(self, &list, i, &figures, &curves[i], error);
    if (ok) {
        print_curves(self, &list, curves, &figures);
        const figure_list plotted = asked ? figures : bound_curves_usual_figures(list.count);
        ok = present_plot(self, bound_curves_plot(curves, list.count, &plotted), error);
    }
    for (int i = 0; i < list.count; i++)
        free(curves[i].points);
    free(curves);
    record_list_free(&list);
    return ok;
}

static const option bounds_options[] = {
    {"figure", "METRIC,...", "the bounds to show (default sc_upper,scl_lower,tsb)",
     .completes = WORD_FIGURE},
    {0},
};

const command bounds_command = {
    .name = "bounds",
    .operands = "DESIGN...",
    .summary = "compute bounds on the error rate against Eb/N0",
    .details = "Each design stays fixed while the Eb/N0 moves over the range, which by default "
               "covers its waterfall. The normal approximation, shown alongside, estimates the "
               "best FER of any code of that size.\n"
               "The plot omits SCL lower at SNRs where it is unreliable. With more than three "
               "designs it shows only SCL lower, unless --figure is given.",
    .example = "bounds nr:256,128 mwd:256,128 --ebn0 1:0.5:5 --list 8 --plot bounds.svg",
    .topic = TOPIC_DESIGN,
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options = bounds_options,
    .takes = TAKES_DESIGN | TAKES_SNR_RANGE | TAKES_TABLE | TAKES_PLOT,
    .run = run_bounds,
};
