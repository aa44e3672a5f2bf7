#include "bounds/profile.h"
#include "base/memory.h"
#include "bounds/evaluator.h"
#include "sim/true_profile.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/resolve.h"
#include "ui/reports/profile_plot.h"

typedef struct {
    const record *design;
    const double *bounds[FLOE_PROFILE_COUNT];
    floe_true_profile *estimate; /* or NULL */
} profiles;

static bool estimate_profile(const call *self, profiles *all, floe_error *error)
{
    floe_true_profile_request request = {.ebn0 = all->design->settings.entropy_ebn0, .seed = 1};
    if (!call_int(self, "true-list", 1, FLOE_MAX_LIST, &request.list, error) ||
        !call_int(self, "frames", 2, 1 << 30, &request.frames, error) ||
        !call_count(self, "seed", &request.seed, error))
        return false;
    if (!call_flag(self, "true") && !request.list && !request.frames)
        return true;
    all->estimate =
        floe_true_profile_estimate(all->design->design, &request, self->progress, error);
    return all->estimate != NULL;
}

static table *table_of_values(const profiles *all)
{
    table *rows = table_create();
    table_column(rows, "index", NULL);
    table_column(rows, "info", NULL);
    for (floe_figure_id id = FLOE_D_LOW; id <= FLOE_D_UP; id++)
        table_column(rows, floe_figure_about(id)->key, NULL);
    if (all->estimate) {
        table_column(rows, "d_true", NULL);
        table_column(rows, "d_true_margin", NULL);
    }
    for (int m = 0; m < all->design->design->length; m++) {
        table_integer(rows, m);
        table_integer(rows, all->design->design->set[m]);
        for (floe_figure_id id = FLOE_D_LOW; id <= FLOE_D_UP; id++)
            table_real(rows, "%g", all->bounds[id][m]);
        if (all->estimate) {
            table_real(rows, "%g", all->estimate->d[m]);
            table_real(rows, "%g", all->estimate->margin[m]);
        }
    }
    return rows;
}

static void add_peak(table *rows, const char *label, const double *profile, int length,
                     const char *nature)
{
    int peak = 0;
    for (int m = 1; m < length; m++)
        peak = profile[m] > profile[peak] ? m : peak;
    table_text(rows, label);
    table_real(rows, "%.4f", profile[peak]);
    table_integer(rows, peak);
    table_text(rows, nature);
}

static bool is_available(const profiles *all, floe_figure_id id)
{
    return !floe_figure_obstacle(id, all->design->design);
}

static table *table_of_peaks(const profiles *all)
{
    static const char *const labels[] = {"profile", "peak", "at index", "what it is"};
    const int length = all->design->design->length;
    const floe_true_profile *estimate = all->estimate;
    table *rows = table_create();
    present_design(rows, all->design);
    for (int c = 0; c < FLOE_COUNT(labels); c++)
        table_column(rows, NULL, labels[c]);
    for (floe_figure_id id = FLOE_D_LOW; id <= FLOE_D_UP; id++)
        if (is_available(all, id))
            add_peak(rows, floe_figure_about(id)->label, all->bounds[id], length,
                     floe_figure_about(id)->nature);
        else
            table_footnote(rows, "%s is not available: it %s.", floe_figure_about(id)->label,
                           floe_figure_obstacle(id, all->design->design));
    if (estimate) {
        add_peak(rows, "D", estimate->d, length, "simulated estimate");
        table_footnote(rows, "D: +- %.3f at its peak (95 %%), from %d frames with a list of %d.",
                       estimate->margin[estimate->peak], estimate->frames, estimate->list);
        table_footnote(rows,
                       "The list overflowed in %.1f %% of those frames, which biases D downwards.",
                       100 * estimate->overflow);
    }
    return rows;
}

static plot *plot_of(const profiles *all)
{
    static const plot_style styles[] = {PLOT_DOTTED, PLOT_DASHED, PLOT_LINE, PLOT_DOTTED};
    const int length = all->design->design->length;
    char *title = floe_sprintf("%.80s at an entropy Eb/N0 of %g dB", record_label(all->design),
                               all->design->settings.entropy_ebn0);
    plot *result = profile_plot_create(title, length, all->design->settings.list);
    free(title);
    for (floe_figure_id id = FLOE_D_LOW; id <= FLOE_D_UP; id++)
        if (is_available(all, id))
            profile_plot_add(result, all->bounds[id], length, styles[id], (int)id,
                             floe_figure_about(id)->label);
    if (all->estimate)
        profile_plot_add(result, all->estimate->d, length, PLOT_LINE, PLOT_NEUTRAL, "D, simulated");
    return result;
}

static bool run_profile(call *self, floe_error *error)
{
    record *design = resolve_design(self, call_operand(self, 0), error);
    if (!design)
        return false;
    profiles all = {design};
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design->design, &design->settings);
    for (floe_figure_id id = FLOE_D_LOW; id <= FLOE_D_UP; id++)
        all.bounds[id] = floe_evaluator_profile(evaluator, id);
    bool ok = estimate_profile(self, &all, error);
    if (ok) {
        const bool for_people = present_form(self) == FORM_TEXT;
        present_table_under(self, for_people ? table_of_peaks(&all) : table_of_values(&all), NULL,
                            "points");
        ok = present_plot(self, plot_of(&all), error);
    }
    floe_true_profile_destroy(all.estimate);
    floe_evaluator_destroy(evaluator);
    record_destroy(design);
    return ok;
}

static const option profile_options[] = {
    {"true", NULL, "also estimate D itself by simulation"},
    {"true-list", "L", "the list size for that simulation (default 1024)"},
    {"frames", "F", "the number of frames to simulate (default 1000)"},
    {"seed", "S", "the random seed (default 1)"},
    {0},
};

const command profile_command = {
    .name = "profile",
    .operands = "DESIGN",
    .summary = "show where along the index a long list is needed",
    .details = "D is the entropy that remains in the information bits up to an index, given the "
               "channel output and the earlier frozen bits. It approximates log2 of the list size "
               "needed there. D_low, D_tight, D_apx and D_up bound or estimate it.\n"
               "The text output shows the peak values and a plot. CSV and JSON give the values at "
               "every index.",
    .example = "profile rm:128,64 --precoder pi --true --plot profile.svg",
    .topic = TOPIC_DESIGN,
    .most = 1,
    .completes = WORD_DESIGN,
    .options = profile_options,
    .takes = TAKES_DESIGN | TAKES_TABLE | TAKES_PLOT,
    .run = run_profile,
};
