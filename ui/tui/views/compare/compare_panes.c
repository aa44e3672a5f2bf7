/* The panes below the Compare view's table: the designs' charts in one order, and the plots. */
#include <string.h>

#include "base/memory.h"
#include "code/literal.h"
#include "ui/commands/common/words.h"
#include "ui/reports/bound_curves.h"
#include "ui/reports/profile_plot.h"
#include "ui/reports/required_snr.h"
#include "ui/tui/views/compare/compare.h"
#include "ui/tui/widgets/graph.h"
#include "ui/tui/widgets/grid.h"

enum {
    LABEL_WIDTH = 12,
};

/* The first marked row, or the top one. */
static int reference_row(const comparer *self)
{
    for (int row = 0; row < self->list.count; row++)
        if (self->rows[row].marked)
            return row;
    return 0;
}

static void arrange(comparer *self, const record *reference)
{
    const chart_order order = self->view.bench->preferences.order;
    if (self->arranged_for == reference && self->arranged_by == order)
        return;
    const floe_design *design = reference->design;
    self->channels = FLOE_RESIZE(int, self->channels, design->length);
    chart_arrange_design(order, design, reference->settings.ebn0, self->channels);
    self->arranged_for = reference;
    self->arranged_by = order;
}

static void draw_chart(const comparer *self, int row, const floe_design *reference, area room)
{
    const record *design = design_in_row(self, row);
    const area label = area_take_left(&room, FLOE_MAX(LABEL_WIDTH, room.width / 7));
    const style look = graph_series_style(self->rows[row].colour);
    draw_format(area_part(label, 0, 0, label.width - 1, 1), 0, 0,
                row == self->list.cursor ? look | STYLE_REVERSE : look, "%d %s",
                self->rows[row].index + 1, record_label(design));
    if (design->design->length != reference->length) {
        draw_format(room, 0, 0, TONE_FAINT, "N = %d cannot be aligned", design->design->length);
        return;
    }
    if (design->design == reference)
        draw_text(label, 2, 1, TONE_FAINT, "reference");
    else
        draw_format(label, 2, 1, TONE_FAINT, "%d differ",
                    floe_design_distance(design->design, reference));
    grid_show(room, &(grid_content){reference->length, self->channels, design->design->set,
                                    reference->set});
}

static void draw_difference(const floe_design *design, const floe_design *reference, bool gained,
                            area room)
{
    bool *flags = FLOE_NEW(bool, design->length);
    for (int i = 0; i < design->length; i++)
        flags[i] = design->set[i] == gained && reference->set[i] != gained;
    char *text = floe_indices_text(flags, design->length);
    const grid_accent accent = grid_change_accent(gained);
    draw_glyph(room, 0, 0, accent.look, accent.glyph);
    const int x = draw_text(room, 2, 0, TONE_FAINT, gained ? "information " : "frozen      ");
    draw_text(room, x, 0, TONE_PLAIN, *text ? text : "none");
    free(text);
    free(flags);
}

/* The rows that get a chart: those shown in the plots, and the cursor's. Returns how many. */
static int charted_rows(const comparer *self, int reference, int *rows, int *cursor_place)
{
    int count = 0;
    for (int row = 0; row < self->list.count; row++) {
        if (row == self->list.cursor)
            *cursor_place = count;
        if (row != reference &&
            (row == self->list.cursor || self->rows[row].colour != PLOT_NEUTRAL))
            rows[count++] = row;
    }
    return count;
}

void compare_charts_draw(comparer *self, area box)
{
    const int top = reference_row(self);
    const floe_design *reference = design_in_row(self, top)->design;
    const floe_design *chosen = design_in_row(self, self->list.cursor)->design;
    arrange(self, design_in_row(self, top));
    char *title = floe_sprintf("charts by %s, against design %d",
                               chart_order_names[self->arranged_by], self->rows[top].index + 1);
    area rest = draw_box(box, false, title);
    free(title);
    area foot = area_take_bottom(&rest, 2);
    if (chosen != reference && chosen->length == reference->length) {
        draw_difference(chosen, reference, true, area_take_top(&foot, 1));
        draw_difference(chosen, reference, false, foot);
    } else {
        draw_text(foot, 0, 1, TONE_FAINT,
                  "Choose a design with ↑ ↓ to list the bit channels that differ.");
    }
    int *rows = FLOE_NEW(int, self->list.count);
    int cursor_place = 0;
    const int count = charted_rows(self, top, rows, &cursor_place);
    /* A chart is tall enough to show each channel where that leaves room for two. */
    const int wanted = 1 + FLOE_MAX(2, reference->length / FLOE_MAX(rest.width * 8 / 5, 1) + 1);
    const int least = FLOE_MAX(1, FLOE_MIN(wanted, (rest.height + 1) / 2));
    const int pitch = FLOE_MAX(least, FLOE_MIN(rest.height / (count + 1), 2 * wanted + 3));
    const int fitting = FLOE_MAX(0, (rest.height + 1) / pitch - 1);
    const int first = FLOE_CLAMP(cursor_place - fitting + 1, 0, count - fitting);
    for (int c = -1; c < FLOE_MIN(fitting, count); c++)
        draw_chart(self, c < 0 ? top : rows[first + c], reference,
                   area_part(rest, 0, (c + 1) * pitch, rest.width, FLOE_MAX(1, pitch - 1)));
    free(rows);
}

/* Works out a plot in the background. */
struct plot_task {
    task task;
    /* On its own thread: the finished plot, or NULL with the error set. */
    plot *(*make)(plot_task *self, floe_error *error);
    const floe_registry *methods;
    comparison designs; /* copies, which it owns */
    plot *latest;       /* under the task's lock */
    floe_error error;
};

static const double unnoticed_seconds = 0.008;

/* From `make`: shows a plot of the work so far, and takes it over. */
static void plot_task_show(plot_task *self, plot *so_far)
{
    task_lock(&self->task);
    plot *before = self->latest;
    self->latest = so_far;
    task_unlock(&self->task);
    plot_destroy(before);
    task_notify(&self->task);
}

static void run(task *base)
{
    plot_task *self = (plot_task *)base;
    plot_task_show(self, self->make(self, &self->error));
}

static void destroy(task *base)
{
    plot_task *self = (plot_task *)base;
    comparison_clear(&self->designs);
    plot_destroy(self->latest);
    free(self);
}

/* Takes over `work`, in place of any earlier. */
static void pane_plot_start(pane_plot *self, task_pool *pool, plot_task *work)
{
    pane_plot_clear(self);
    self->work = work;
    work->task = (task){.run = run, .destroy = destroy};
    task_start(pool, &work->task);
    task_wait(&work->task, unnoticed_seconds);
}

void pane_plot_clear(pane_plot *self)
{
    task_drop((task *)self->work);
    plot_destroy(self->shown);
    *self = (pane_plot){0};
}

bool pane_plot_poll(pane_plot *self)
{
    plot_task *work = self->work;
    if (!work)
        return false;
    const bool done = task_is_done(&work->task);
    task_lock(&work->task);
    plot *latest = work->latest;
    work->latest = NULL;
    task_unlock(&work->task);
    if (latest || (done && work->error.kind != FLOE_OK)) {
        plot_destroy(self->shown);
        self->shown = latest;
    }
    if (done) {
        self->error = work->error;
        self->work = NULL;
        task_drop(&work->task);
    }
    return true;
}

void pane_plot_draw(const pane_plot *self, area box, const char *title)
{
    const area inside = draw_box(box, false, self->shown ? self->shown->title : title);
    if (self->shown)
        graph_draw(inside, self->shown);
    else if (self->work)
        draw_bar(area_centre(inside, FLOE_MIN(inside.width, 30), 1),
                 task_fraction(&self->work->task));
    else
        draw_notice(inside, self->error.message);
    if (self->shown && self->work)
        draw_box_note(box, false, TONE_WARNING, "working…");
}

/* The methods behind those of the designs that are recipes, with no "(edited)" after them. */
static word_list methods_of(const comparison *designs, const floe_registry *registry)
{
    word_list names = {0};
    for (int i = 0; i < designs->count; i++) {
        const char *origin = designs->records[i]->origin;
        char *name = floe_sprintf("%.*s", (int)strcspn(origin, ":"), origin);
        const char *mark = strchr(origin, ' ');
        bool wanted =
            floe_registry_find(registry, name, NULL) && (!mark || strcmp(mark, SET_ONLY_MARK) == 0);
        for (int n = 0; n < names.count; n++)
            wanted = wanted && strcmp(names.words[n], name) != 0;
        if (wanted)
            words_add(&names, name);
        free(name);
    }
    return names;
}

static plot *make_profiles(plot_task *self, floe_error *error)
{
    (void)error;
    return profile_plot_overlay(self->designs.records, self->designs.count, FLOE_D_APX);
}

static plot *make_bounds(plot_task *self, floe_error *error)
{
    const figure_list figures = bound_curves_usual_figures(self->designs.count);
    return bound_curves_study(self->designs.records, self->designs.count, &figures,
                              &self->task.progress, error);
}

static plot *make_required(plot_task *self, floe_error *error)
{
    const record *first = self->designs.records[0];
    const floe_registry *registry = self->methods;
    word_list names = methods_of(&self->designs, registry);
    if (names.count == 0) {
        floe_error_set(error, FLOE_ERROR_NOT_FOUND,
                       "This plot compares construction methods over a range of code rates. Add or "
                       "mark a design that a method has made, such as ga:128,64.");
        return NULL;
    }
    required_request request =
        required_request_usual(registry, first->design->length, first->settings.list);
    request.methods = (const char *const *)names.words;
    request.method_count = names.count;
    required_study *work = required_study_create(&request, error);
    bool ok = work != NULL;
    for (int c = 0; ok && c < work->curve_count; c++) {
        plot_task_show(self, required_study_plot(work));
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
    static plot *(*const makers[PANE_COUNT])(plot_task *,
                                             floe_error *) = {[PANE_PROFILES] = make_profiles,
                                                              [PANE_BOUNDS] = make_bounds,
                                                              [PANE_REQUIRED] = make_required};
    workbench *bench = self->view.bench;
    plot_task *work = FLOE_NEW(plot_task, 1);
    *work = (plot_task){
        .make = makers[pane], .methods = bench->session->methods, .designs = shown_designs(self)};
    pane_plot_start(&self->pane_plot, &bench->tasks, work);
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
