/* The Fronts view: the saved fronts, walked point by point. */
#include <stdlib.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/matching.h"
#include "ui/commands/common/words.h"
#include "ui/reports/pareto_front.h"
#include "ui/tui/views/fronts/fronts.h"
#include "ui/tui/windows/question.h"

enum {
    POINTS_IN_A_PAGE = 10
};

static bool has_pareto_point(const view *base)
{
    return chosen_front((const front_browser *)base) != NULL;
}

static bool has_point(const view *base)
{
    return has_pareto_point(base) || chosen_lists((const front_browser *)base);
}

static bool has_walked(const view *base)
{
    return ((const front_browser *)base)->walked;
}

static bool has_front(const view *base)
{
    return ((const front_browser *)base)->list.count > 0;
}

static void start(view *base)
{
    front_browser *self = (front_browser *)base;
    list_add_column(&self->list, (list_column){" name", 17, .most = 28});
    list_add_column(&self->list, (list_column){"points", 6, .numeric = true});
    list_add_column(&self->list, (list_column){"code", 18});
    list_add_column(&self->list, (list_column){"method", 9});
    self->limit = 3;
}

static void free_rows(front_row *rows, int count)
{
    for (int row = 0; row < count; row++) {
        floe_front_destroy(rows[row].front);
        list_front_release(&rows[row].lists);
    }
    free(rows);
}

static void release(view *base)
{
    front_browser *self = (front_browser *)base;
    free_rows(self->rows, self->list.count);
    fer_ranking_clear(&self->ranking);
    baselines_clear(&self->baselines);
    plot_destroy(self->plot);
    canvas_destroy(self->canvas);
}

/*
 * The cursor stays on its front, unless a new one has come: then it goes to the latest of the
 * edited design's size, or to one that came alone, so that a search is seen to grow.
 */
static void list_again(front_browser *self, const front_entries *found)
{
    const floe_design *edited = self->view.bench->session->document->now->design;
    front_row *rows = FLOE_NEW(front_row, found->count);
    int cursor = FLOE_CLAMP(self->list.cursor, 0, found->count - 1);
    int newcomer = -1;
    for (int row = 0; row < found->count; row++) {
        const front_entry *entry = &found->entries[row];
        rows[row].entry = *entry;
        int old = 0;
        while (old < self->list.count && self->rows[old].entry.id != entry->id)
            old++;
        const bool fits = front_fits(&entry->settings, edited);
        if (old < self->list.count) {
            rows[row].overlaid = self->rows[old].overlaid;
            cursor = old == self->list.cursor ? row : cursor;
        } else if ((fits || found->count == self->list.count + 1) &&
                   (newcomer < 0 || entry->id > rows[newcomer].entry.id)) {
            newcomer = row;
        }
    }
    free_rows(self->rows, self->list.count);
    self->rows = rows;
    self->list.count = found->count;
    self->list.cursor = newcomer >= 0 ? newcomer : cursor;
}

static bool follow_catalogue(front_browser *self, catalogue *store)
{
    const bool changed = catalogue_watch_poll(&self->watch, store);
    front_entries found = {0};
    if (changed && fronts_list(store, &found, &self->error))
        list_again(self, &found);
    free(found.entries);
    for (int row = 0; row < self->list.count; row++) {
        front_row *each = &self->rows[row];
        if (each->front || !(each->overlaid || row == self->list.cursor))
            continue;
        each->front = fronts_load(store, each->entry.name, NULL, &self->error);
        if (each->front && each->entry.over_lists)
            list_fronts_load(store, each->entry.name, &each->lists, &self->error);
    }
    return changed;
}

static bool poll(view *base)
{
    front_browser *self = (front_browser *)base;
    if (!self->asked_for_starters)
        bench_post(base->bench,
                   (bench_request){REQUEST_RUN_QUIETLY, floe_strdup("fronts --starter")});
    self->asked_for_starters = true;
    catalogue *store = bench_catalogue(base->bench, &self->error);
    bool changed = store && follow_catalogue(self, store);
    const floe_front *front = chosen_front(self);
    changed |= front && baselines_poll(&self->baselines, base->bench, &front->settings);
    return front_rates_poll(self, changed) || changed;
}

static record *chosen_design(const front_browser *self)
{
    if (chosen_lists(self))
        return record_copy(chosen_lists(self)->points[chosen_point(self)].design);
    const floe_front *front = chosen_front(self);
    record *design = front_point_record(self->rows[self->list.cursor].entry.name, front,
                                        &front->points[chosen_point(self)]);
    const floe_settings rated = front_rates_settings(self);
    design->settings.ebn0 = rated.ebn0;
    design->settings.list = rated.list;
    return design;
}

static void take_point(view *base, int to_editor)
{
    record *design = chosen_design((const front_browser *)base);
    if (to_editor) {
        bench_edit(base->bench, design);
        return;
    }
    bench_compare(base->bench, design);
    record_destroy(design);
}

static void overlay(view *base, int unused)
{
    front_browser *self = (front_browser *)base;
    (void)unused;
    self->rows[self->list.cursor].overlaid ^= true;
    self->entered = false;
}

static void toggle_methods(view *base, int unused)
{
    (void)unused;
    ((front_browser *)base)->hides_methods ^= true;
}

static void toggle_figure(view *base, int unused)
{
    (void)unused;
    ((front_browser *)base)->plots_tsb ^= true;
}

static void choose_best(view *base, int unused)
{
    (void)unused;
    ((front_browser *)base)->walked = false;
}

static void search(view *base, int with_options)
{
    const record *edited = base->bench->session->document->now;
    const int length = floe_design_frame_length(edited->design);
    if (!with_options && length != 1 << floe_log2(length))
        bench_say(base->bench, TONE_WARNING,
                  "a front needs a length that is a power of two; to find the best code of this "
                  "size, type :tune %d %d",
                  length, floe_design_dimension(edited->design));
    else if (with_options)
        bench_prompt(base->bench, "front %d %d --ebn0 %g ", edited->design->length,
                     floe_design_dimension(edited->design), edited->settings.ebn0);
    else
        bench_run(base->bench, "front");
}

static void tune(view *base, int unused)
{
    const front_browser *self = (const front_browser *)base;
    const front_entry *entry = &self->rows[self->list.cursor].entry;
    record *design = chosen_design(self);
    (void)unused;
    bench_prompt(base->bench, "tune %d %d --%s %g --list %d --precoder free",
                 entry->settings.length, entry->settings.dimension,
                 entry->target > 0 ? "target" : "ebn0",
                 entry->target > 0 ? entry->target : design->settings.ebn0, design->settings.list);
    record_destroy(design);
}

static void export_plot(view *base, int unused)
{
    (void)unused;
    bench_prompt(base->bench, "plot front.svg");
}

static void delete_front(view *base, int unused)
{
    const front_browser *self = (const front_browser *)base;
    const char *name = self->rows[self->list.cursor].entry.name;
    (void)unused;
    char *line = words_join((const char *const[]){"rm", "--front", "--", name}, 4);
    question_confirm(base->bench, line, "Delete the front %s? That cannot be undone.", name);
    free(line);
}

static void navigate(view *base, motion where)
{
    front_browser *self = (front_browser *)base;
    const motion along = where == MOVE_LEFT ? MOVE_UP : where == MOVE_RIGHT ? MOVE_DOWN : where;
    if (where == MOVE_UP || where == MOVE_DOWN)
        list_navigate(&self->list, where);
    else if (has_point(base))
        choose_point(self, motion_apply(along, chosen_point(self), POINTS_IN_A_PAGE,
                                        chosen_point_count(self)));
}

static void choose_nearest(front_browser *self, int column)
{
    int least = INT32_MAX;
    for (int p = 0; p < chosen_point_count(self); p++) {
        const plot_point place = front_point_place(self, p);
        int x = 0, y = 0;
        if (canvas_locate(self->canvas, self->plot, place.x, place.y, &x, &y) &&
            abs(x - column) < least) {
            least = abs(x - column);
            choose_point(self, p);
        }
    }
}

static bool point(view *base, const mouse_event *mouse)
{
    front_browser *self = (front_browser *)base;
    if (mouse->action == MOUSE_PRESS && has_point(base) && self->canvas &&
        area_holds(self->plot_place, mouse->column, mouse->row)) {
        choose_nearest(self, mouse->column - self->plot_place.left);
        return true;
    }
    const list_change change = list_point(&self->list, mouse);
    if (change == LIST_CHOSEN)
        overlay(base, 0);
    return change != LIST_UNTOUCHED;
}

static const binding keys[] = {
    {{PRESS_ENTER}, "open", "open the point's design in the editor", take_point, true, has_point},
    {{'a'}, "compare", "add the point's design to the Compare view", take_point, false, has_point},
    {{'b'},
     "best",
     "go to the point with the lowest FER",
     choose_best,
     0,
     has_pareto_point,
     has_walked},
    {{'f'},
     "FER/TSB",
     "switch the plot between the FER and the ML bound (TSB)",
     toggle_figure,
     0,
     has_pareto_point},
    {{' '}, "overlay", "keep this front on the plot", overlay, 0, has_front},
    {{'n'}, "search", "search for a front at the edited design's size", search, false},
    {{'X'}, "export", "export the plot", export_plot, 0, has_point},
    {{'t'}, "tune", "find the best frozen set and precoder for a list size", tune, 0, has_point},
    {{'N'}, NULL, "search for a front with other options", search, true},
    {{'m'},
     "methods",
     "show or hide the standard constructions",
     toggle_methods,
     0,
     has_pareto_point},
    {{'d', PRESS_DELETE}, "delete", "delete the front", delete_front, 0, has_front},
    {{'}'}, NULL, "double the list size L", step_list_size, 1},
    {{'{'}, NULL, "halve the list size L", step_list_size, -1},
    {{PRESS_RIGHT, 'l'}, NULL, "go to the next point", view_navigate, MOVE_RIGHT},
    {{PRESS_LEFT, 'h'}, NULL, "go to the previous point", view_navigate, MOVE_LEFT},
    {{0}},
};

static const glossary_entry glossary[] = {
    {"D_apx", "An estimate of log2 of the list size that the set needs."},
    {"TSB", "The tangential-sphere bound, an upper bound on the FER of ML decoding, averaged over "
            "random precoders. The search minimises it."},
    {"D_apx limit", "The largest D_apx that the search allowed for this point. Each point is the "
                    "best set found within its limit."},
    {"radius", "The TSB has a free parameter, the radius of a cone. This is the value that makes "
               "it tightest for this set."},
    {"floor", "At that radius, no set within the limit has a TSB below this value. It is not an "
              "error floor."},
    {"gap", "How far the point's TSB is above the floor. At 0 %, no set is better at that radius."},
    {"SC up.", "An approximate upper bound on the FER of SC decoding, which has no list."},
    {"off the plot",
     "Standard constructions that lie too far to the right to be drawn, each with its D_apx."},
    {0},
};

const view_class fronts_view = {
    .name = "Fronts",
    .about = "A Pareto front is a series of frozen sets that trade the error rate of "
             "maximum-likelihood (ML) decoding against the list size that is needed to approach "
             "it. Floe estimates the frame error rate (FER) of each point at your list size, and "
             "selects the best. Up and Down choose a front. The words beside a point are explained "
             "below the keys.",
    .glossary = glossary,
    .bindings = keys,
    .size = sizeof(front_browser),
    .start = start,
    .release = release,
    .poll = poll,
    .draw = fronts_draw,
    .plot = fronts_plot,
    .navigate = navigate,
    .point = point,
};
