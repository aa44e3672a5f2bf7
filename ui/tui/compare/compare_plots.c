/* The Compare view's plots, and the commands that give the same. */
#include <string.h>

#include "base/memory.h"
#include "ui/commands/common/words.h"
#include "ui/reports/bound_curves.h"
#include "ui/reports/profile_plot.h"
#include "ui/reports/required_snr.h"
#include "ui/tui/compare/compare.h"

typedef struct {
    sketch sketch;
    const floe_registry *methods;
} study;

/* The methods behind those of the designs that are recipes, with no "(edited)" after them. */
static word_list methods_of(const comparison *designs, const floe_registry *registry)
{
    word_list names = {0};
    for (int i = 0; i < designs->count; i++) {
        const char *origin = designs->records[i]->origin;
        char *name = floe_sprintf("%.*s", (int)strcspn(origin, ":"), origin);
        bool wanted = floe_registry_find(registry, name, NULL) && !strchr(origin, ' ');
        for (int n = 0; n < names.count; n++)
            wanted = wanted && strcmp(names.words[n], name) != 0;
        if (wanted)
            words_add(&names, name);
        free(name);
    }
    return names;
}

static plot *make_profiles(sketch *self, floe_error *error)
{
    (void)error;
    return profile_plot_overlay(self->designs.records, self->designs.count, FLOE_D_APX);
}

static plot *make_bounds(sketch *self, floe_error *error)
{
    const figure_list figures = bound_curves_usual_figures(self->designs.count);
    return bound_curves_study(self->designs.records, self->designs.count, &figures,
                              &self->task.progress, error);
}

static plot *make_required(sketch *self, floe_error *error)
{
    const record *first = self->designs.records[0];
    const floe_registry *registry = ((study *)self)->methods;
    word_list names = methods_of(&self->designs, registry);
    if (names.count == 0) {
        floe_error_set(error, FLOE_ERROR_NOT_FOUND,
                       "This plot follows methods across the code rates. Add or mark a design that "
                       "a method has made, such as ga:128,64.");
        return NULL;
    }
    required_request request =
        required_request_usual(registry, first->design->length, first->settings.list);
    request.methods = (const char *const *)names.words;
    request.method_count = names.count;
    required_study *work = required_study_create(&request, error);
    bool ok = work != NULL;
    for (int c = 0; ok && c < work->curve_count; c++) {
        sketch_show(self, required_study_plot(work));
        ok = required_study_run(work, c, &self->task.progress, error);
    }
    plot *result = ok ? required_study_plot(work) : NULL;
    if (work)
        required_study_destroy(work);
    words_free(&names);
    return result;
}

/* Its number in the table, and its name or method: a legend has no room for recipes. */
static record *named_briefly(const comparer *self, int row)
{
    record *copy = record_copy(design_in_row(self, row));
    const char *label = record_label(copy);
    char *brief = floe_sprintf("%d %.*s", self->rows[row].index + 1,
                               (int)(*copy->name ? strlen(label) : strcspn(label, ":")), label);
    free(copy->name);
    copy->name = brief;
    return copy;
}

/* In the order of their colours. */
static comparison shown_designs(const comparer *self)
{
    comparison shown = {FLOE_NEW(record *, self->list.count)};
    for (int row = 0; row < self->list.count; row++) {
        if (self->rows[row].colour == PLOT_NEUTRAL)
            continue;
        shown.records[self->rows[row].colour] = named_briefly(self, row);
        shown.count++;
    }
    return shown;
}

void compare_plots_start(comparer *self, compare_pane pane)
{
    static plot *(*const makers[PANE_COUNT])(sketch *,
                                             floe_error *) = {[PANE_PROFILES] = make_profiles,
                                                              [PANE_BOUNDS] = make_bounds,
                                                              [PANE_REQUIRED] = make_required};
    workbench *bench = self->view.bench;
    study *work = FLOE_NEW(study, 1);
    *work =
        (study){{.make = makers[pane], .designs = shown_designs(self)}, bench->session->methods};
    slow_plot_start(&self->slow_plot, &bench->tasks, &work->sketch, false);
    self->plotted = pane;
}

char *compare_plots_command(const comparer *self, compare_pane pane)
{
    const workbench *bench = self->view.bench;
    char *operands = NULL;
    char *line = NULL;
    if (pane == PANE_REQUIRED) {
        comparison shown = shown_designs(self);
        word_list names = methods_of(&shown, bench->session->methods);
        operands = words_join((const char *const *)names.words, names.count);
        line = floe_sprintf("required %d %s --list %d", shown.records[0]->design->length, operands,
                            shown.records[0]->settings.list);
        words_free(&names);
        comparison_clear(&shown);
    } else {
        operands = compare_table_marked(self, "%");
        line = pane == PANE_CHARTS
                   ? floe_sprintf("chart %s --order %s", operands,
                                  chart_order_names[bench->preferences.order])
                   : floe_sprintf("%s %s", pane == PANE_BOUNDS ? "bounds" : "compare", operands);
    }
    free(operands);
    return line;
}
