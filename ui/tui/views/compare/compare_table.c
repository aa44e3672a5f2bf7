/* The Compare view's table: a row for each design, sorted at first by the FER. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "code/matching.h"
#include "ui/output/rates.h"
#include "ui/session/comparison.h"
#include "ui/tui/views/compare/compare.h"
#include "ui/tui/widgets/figure_text.h"
#include "ui/tui/widgets/graph.h"

enum {
    LEAST_LABEL_WIDTH = 20,
    FER_WIDTH = 15,
    ROOMY_WIDTH = 100,
};

/* One design whose count is slow must not hold up the counts of the others. */
static const double first_count_seconds = 0.1;

typedef enum {
    PASS_QUICK,
    PASS_ENSEMBLE,
    PASS_SHORT_COUNT,
    PASS_FULL_COUNT,
    PASS_COUNT
} pass;

/* Works out the figures of all rows in the background, the quick ones first. */
struct figures_task {
    task task;
    comparison designs; /* their figures are under the task's lock */
    bool fresh;
};

static bool take_pass(figures_task *self, floe_evaluator *evaluator, pass now,
                      floe_figures *figures)
{
    floe_progress *progress = &self->task.progress;
    const floe_value *known = figures->value;
    if (now == PASS_QUICK) {
        floe_evaluator_quick(evaluator, figures);
        return true;
    }
    if (now == PASS_ENSEMBLE)
        return known[FLOE_TSB].status == FLOE_VALUE_PENDING &&
               floe_evaluator_ensemble(evaluator, progress, figures);
    return known[FLOE_A_DMIN].status != FLOE_VALUE_KNOWN &&
           floe_evaluator_weights(evaluator,
                                  now == PASS_SHORT_COUNT ? first_count_seconds
                                                          : FLOE_DEFAULT_COUNT_SECONDS,
                                  progress, figures);
}

static void run(task *base)
{
    figures_task *self = (figures_task *)base;
    floe_evaluator *evaluator = floe_evaluator_create();
    for (pass now = 0; now < PASS_COUNT; now++) {
        for (int i = 0; i < self->designs.count && !task_is_cancelled(base); i++) {
            record *design = self->designs.records[i];
            floe_figures figures = design->figures;
            floe_evaluator_set(evaluator, design->design, &design->settings);
            if (!take_pass(self, evaluator, now, &figures))
                continue;
            task_lock(base);
            design->figures = figures;
            self->fresh = true;
            task_unlock(base);
            task_notify(base);
        }
    }
    floe_evaluator_destroy(evaluator);
}

static void destroy(task *base)
{
    comparison_clear(&((figures_task *)base)->designs);
    free(base);
}

/* Starts afresh whenever the comparison has changed, and copies in what is known. True on news. */
static bool poll_figures(figures_task **running, task_pool *pool, comparison *designs)
{
    const bool stale = !*running || (*running)->designs.version != designs->version;
    if (stale) {
        task_drop((task *)*running);
        *running = FLOE_NEW(figures_task, 1);
        (*running)->task = (task){.run = run, .destroy = destroy};
        (*running)->designs = comparison_copy(designs);
        task_start(pool, &(*running)->task);
    }
    figures_task *self = *running;
    task_lock(&self->task);
    const bool fresh = self->fresh;
    for (int i = 0; fresh && i < designs->count; i++)
        designs->records[i]->figures = self->designs.records[i]->figures;
    self->fresh = false;
    task_unlock(&self->task);
    return stale || fresh;
}

static void add_column(comparer *self, list_column column, column_kind kind, floe_figure_id figure)
{
    column.sortable = true;
    self->holds[self->list.column_count].kind = kind;
    self->holds[self->list.column_count].figure = figure;
    list_add_column(&self->list, column);
}

static void add_figure(comparer *self, floe_figure_id id)
{
    const floe_figure *figure = floe_figure_about(id);
    const int width = figure->unit == FLOE_UNIT_BITS ? 7 : id == FLOE_D_MIN ? 6 : 9;
    add_column(self, (list_column){figure->label, width, .numeric = true}, HOLDS_FIGURE, id);
}

void compare_table_start(comparer *self)
{
    add_column(self, (list_column){"design", LEAST_LABEL_WIDTH}, HOLDS_LABEL, 0);
    self->list.sort_column = self->list.column_count;
    add_column(self, (list_column){"  FER", FER_WIDTH}, HOLDS_FER, 0);
    static const floe_figure_id leading[] = {FLOE_D_APX,  FLOE_TSB,       FLOE_D_MIN,
                                             FLOE_A_DMIN, FLOE_SCL_LOWER, FLOE_SC_UPPER};
    for (int column = 0; column < FLOE_FIGURE_COUNT; column++)
        add_figure(self, figure_in_column(column, leading, FLOE_COUNT(leading)));
    add_column(self, (list_column){"code", 24}, HOLDS_CODE, 0);
}

static bool is_better(const comparer *self, const compare_row *a, const compare_row *b)
{
    const record *x = compared(self)->records[a->index];
    const record *y = compared(self)->records[b->index];
    switch (self->holds[self->list.sort_column].kind) {
    case HOLDS_FIGURE:
        return comparison_precedes(x, y, self->holds[self->list.sort_column].figure);
    case HOLDS_FER:
        return result_point_rank(fer_ranking_rate(&self->ranking, a->index)) <
               result_point_rank(fer_ranking_rate(&self->ranking, b->index));
    case HOLDS_CODE:
        return floe_design_rate(x->design) < floe_design_rate(y->design);
    default:
        return a->index < b->index;
    }
}

static bool precedes(const comparer *self, const compare_row *a, const compare_row *b)
{
    if (is_better(self, a, b) == is_better(self, b, a))
        return a->index < b->index;
    return is_better(self, a, b) != self->list.descending;
}

/* The cursor follows its design, except from the top row, where it stays to show the best. */
void compare_table_sort(comparer *self)
{
    compare_row *rows = self->rows;
    const int followed = self->list.cursor > 0 ? rows[self->list.cursor].index : -1;
    for (int i = 1; i < self->list.count; i++) {
        const compare_row moved = rows[i];
        int place = i;
        for (; place > 0 && precedes(self, &moved, &rows[place - 1]); place--)
            rows[place] = rows[place - 1];
        rows[place] = moved;
    }
    for (int row = 0; row < self->list.count; row++)
        if (rows[row].index == followed)
            self->list.cursor = row;
}

void compare_table_colour(comparer *self)
{
    bool any_marked = false;
    for (int row = 0; row < self->list.count; row++)
        any_marked |= self->rows[row].marked;
    for (int row = 0; row < self->list.count; row++) {
        compare_row *each = &self->rows[row];
        each->colour = each->marked || !any_marked ? 0 : PLOT_NEUTRAL;
        for (int other = 0; each->colour != PLOT_NEUTRAL && other < self->list.count; other++)
            each->colour +=
                self->rows[other].marked == any_marked && self->rows[other].index < each->index;
    }
    self->plotted = PANE_CHARTS;
}

char *compare_table_marked(const comparer *self, const char *otherwise)
{
    char *words = floe_strdup("");
    for (int index = 0; index < self->list.count; index++) {
        for (int row = 0; row < self->list.count; row++) {
            if (self->rows[row].index != index || !self->rows[row].marked)
                continue;
            char *longer = floe_sprintf("%s%s%%%d", words, *words ? " " : "", index + 1);
            free(words);
            words = longer;
        }
    }
    if (!*words)
        record_set_text(&words, otherwise);
    return words;
}

/* A change of settings leaves the rows and their marks as they are. */
static void follow_comparison(comparer *self)
{
    const int count = compared(self)->count;
    if (count != self->list.count) {
        free(self->rows);
        self->rows = FLOE_NEW(compare_row, count);
        for (int i = 0; i < count; i++)
            self->rows[i].index = i;
        const bool refilled = compared(self)->version - self->version > 1;
        self->list.cursor = refilled ? 0 : FLOE_CLAMP(self->list.cursor, 0, count - 1);
        self->list.count = count;
    }
    self->version = compared(self)->version;
    self->arranged_for = NULL;
    fer_ranking_enter(&self->ranking, self->view.bench->session, compared(self)->records, count,
                      count);
    compare_table_colour(self);
}

bool compare_table_poll(comparer *self)
{
    workbench *bench = self->view.bench;
    const bool changed = self->version != compared(self)->version;
    if (changed)
        follow_comparison(self);
    const int watched = self->list.count ? self->rows[self->list.cursor].index : -1;
    const bool rated = fer_ranking_poll(&self->ranking, bench, watched);
    if (!poll_figures(&self->figures_task, &bench->tasks, compared(self)) && !rated && !changed)
        return false;
    const int cursor = self->list.cursor;
    compare_table_sort(self);
    self->list.cursor = changed ? cursor : self->list.cursor;
    return true;
}

/* A figure is starred only on request, since the best in it may be far from the best code. */
static void fill_figure(const comparer *self, int row, int column, list_cell *cell)
{
    const floe_figure_id id = self->holds[column].figure;
    const floe_value value = design_in_row(self, row)->figures.value[id];
    const bool best = column == self->list.sort_column &&
                      comparison_is_best(compared(self)->records, compared(self)->count,
                                         self->rows[row].index, id);
    const style plain = value.status == FLOE_VALUE_KNOWN ? TONE_PLAIN : TONE_FAINT;
    list_cell_set(cell, best ? TONE_GOOD | STYLE_BOLD : plain, "%s%s",
                  figure_text(id, value, self->list.columns[column].width - 1).text,
                  best ? "*" : " ");
}

static bool has_best_fer(const comparer *self, int index)
{
    const fer_ranking *ranking = &self->ranking;
    return ranking->count > 1 && fer_ranking_is_settled(ranking) &&
           fer_ranking_rate(ranking, index) ==
               fer_ranking_rate(ranking, fer_ranking_leader(ranking));
}

static void fill_fer(const comparer *self, int index, list_cell *cell)
{
    const result_point *rate = fer_ranking_rate(&self->ranking, index);
    const bool best = has_best_fer(self, index);
    if (result_point_has_rate(rate))
        list_cell_set(cell, best ? TONE_GOOD | STYLE_BOLD : TONE_PLAIN, "%s %s %s",
                      best ? "*" : " ", rate_brief(rate).text, rate_margin(rate).text);
    else
        list_cell_set(cell, TONE_FAINT, "  %s",
                      fer_ranking_refusal(&self->ranking, index) ? "n/a" : "pending");
}

static bool has_one_size(const comparison *designs)
{
    const floe_design *first = designs->records[0]->design;
    for (int i = 1; i < designs->count; i++)
        if (floe_design_frame_length(designs->records[i]->design) !=
                floe_design_frame_length(first) ||
            floe_design_dimension(designs->records[i]->design) != floe_design_dimension(first))
            return false;
    return true;
}

/* Takes `field` out of a recipe, where it stands whole. */
static void drop_field(char *recipe, const char *field)
{
    char *at = strstr(recipe, field);
    const char *rest = at ? at + strlen(field) : NULL;
    if (rest && strchr(", ", *rest))
        memmove(at, rest, strlen(rest) + 1);
}

/* Without the size, Eb/N0 and list size of the title. */
static void shorten_recipe(char *recipe, const record *design)
{
    char field[48];
    snprintf(field, sizeof field, ":%d,%d", floe_design_frame_length(design->design),
             floe_design_dimension(design->design));
    drop_field(recipe, field);
    snprintf(field, sizeof field, ",ebn0=%.9g", design->settings.ebn0);
    drop_field(recipe, field);
    snprintf(field, sizeof field, ",list=%d", design->settings.list);
    drop_field(recipe, field);
}

/* Beside its aliases, a recipe is known by its method. */
static void fill_label(const comparer *self, int row, list_cell *cell)
{
    const compare_row *shown = &self->rows[row];
    const record *design = design_in_row(self, row);
    char *label = floe_strdup(record_label(design));
    char *parameters = strchr(label, ':');
    const char *mark = parameters ? strchrnul(parameters, ' ') : NULL;
    if (mark && *design->aliases && shown->index > 0 && !*design->name)
        memmove(parameters, mark, strlen(mark) + 1);
    else if (self->brief_labels && !*design->name)
        shorten_recipe(label, design);
    list_cell_set(cell, graph_series_style(shown->colour), "%s%2d %s%s", shown->marked ? "●" : " ",
                  shown->index + 1, label, design->aliases);
    free(label);
}

static int widest_label(const comparer *self, area box)
{
    int widest = LEAST_LABEL_WIDTH;
    for (int row = 0; row < self->list.count; row++) {
        list_cell cell;
        fill_label(self, row, &cell);
        widest = FLOE_MAX(widest, text_width(box.theme, cell.text));
    }
    return widest;
}

static void fit_labels(comparer *self, area box)
{
    const int most = box.width / 2 - 1;
    self->brief_labels = false;
    self->brief_labels = widest_label(self, box) > most && has_one_size(compared(self));
    self->list.columns[0].width = FLOE_MIN(widest_label(self, box), most);
}

static void fill(const view *base, int row, int column, list_cell *cell)
{
    const comparer *self = (const comparer *)base;
    const compare_row *shown = &self->rows[row];
    const record *design = design_in_row(self, row);
    switch (self->holds[column].kind) {
    case HOLDS_LABEL:
        fill_label(self, row, cell);
        break;
    case HOLDS_FIGURE:
        fill_figure(self, row, column, cell);
        break;
    case HOLDS_FER:
        fill_fer(self, shown->index, cell);
        break;
    case HOLDS_CODE:
        list_cell_set(cell, TONE_PLAIN, "%s %s", floe_design_size_label(design->design).text,
                      floe_precoder_label(design->design->precoder).text);
        break;
    }
}

static char *describe_rate(const result_point *point)
{
    const floe_estimate fer = result_point_fer(point);
    if (!result_point_has_rate(point))
        return floe_strdup("← → sort");
    if (point->estimated)
        return floe_sprintf("estimated FER %.1e to %.1e%s", fer.low, fer.high,
                            point->estimate.floor_unknown ? ", may miss an error floor" : "");
    return floe_sprintf("%llu errors, FER %.1e to %.1e",
                        (unsigned long long)point->tally.frame_errors, fer.low, fer.high);
}

/* What the cursor's row has no room for: its precoder, and what stands behind its FER. */
static void draw_footnote(const comparer *self, area box)
{
    const int index = self->rows[self->list.cursor].index;
    const char *refusal = fer_ranking_refusal(&self->ranking, index);
    char *rate = describe_rate(fer_ranking_rate(&self->ranking, index));
    char *note = floe_sprintf(
        "%s, %s: %s",
        floe_precoder_label(design_in_row(self, self->list.cursor)->design->precoder).text,
        fer_ranking_link(&self->ranking, index).text, rate);
    draw_box_note(box, true, refusal ? TONE_WARNING : TONE_FAINT, refusal ? refusal : note);
    free(note);
    free(rate);
}

static const char *ranking_status(const fer_ranking *ranking)
{
    return fer_ranking_is_running(ranking)                         ? "estimating…"
           : ranking->count < 2 || fer_ranking_leader(ranking) < 0 ? ""
           : fer_ranking_is_settled(ranking)                       ? "* best, within 20 %"
                                                                   : "no clear best";
}

/* What sets the rows apart and may be out of sight, or "". A method's own constraints do not. */
static const char *caveat(const comparison *designs)
{
    if (!has_one_size(designs))
        return " sizes differ ";
    const floe_precoder *chosen = NULL;
    const char *found = "";
    for (int i = 0; i < designs->count; i++) {
        const floe_design *each = designs->records[i]->design;
        if (each->precoder.kind == FLOE_PRECODER_EXPLICIT)
            continue;
        if (chosen && !floe_precoder_equal(each->precoder, *chosen))
            found = " precoders differ ";
        chosen = &each->precoder;
    }
    return found;
}

void compare_table_draw(comparer *self, area box)
{
    const floe_settings *settings = &compared(self)->records[0]->settings;
    char entropy[64] = "";
    if (box.width >= ROOMY_WIDTH)
        snprintf(entropy, sizeof entropy, ", entropy %.2f dB, lambda %d", settings->entropy_ebn0,
                 settings->lambda);
    char size[72] = "";
    if (has_one_size(compared(self)))
        snprintf(size, sizeof size, " of %s",
                 floe_design_size_label(compared(self)->records[0]->design).text);
    char *title = floe_sprintf("%d design%s%s at Eb/N0 %.2f dB, L %d%s", self->list.count,
                               self->list.count == 1 ? "" : "s", size, settings->ebn0,
                               settings->list, entropy);
    fit_labels(self, box);
    list_draw(&self->list, draw_box(box, true, title), true, &self->view, fill);
    free(title);
    draw_scrollbar(box, self->list.first, self->list.rows, self->list.count);
    area edge = box;
    area_take_left(&edge,
                   draw_text(box, 1, box.height - 1, TONE_WARNING, caveat(compared(self))) - 1);
    draw_footnote(self, edge);
    if (*ranking_status(&self->ranking))
        draw_box_note(box, false, TONE_FAINT, ranking_status(&self->ranking));
}
