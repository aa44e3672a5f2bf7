/* The Fronts view's state: which point is chosen, and the error rates of those on the plot. */
#include "ui/tui/views/fronts/fronts.h"

#include <math.h>

#include "base/memory.h"
#include "ui/reports/pareto_front.h"

const floe_front *chosen_front(const front_browser *self)
{
    const floe_front *front = self->list.count ? self->rows[self->list.cursor].front : NULL;
    return front && front->count > 0 ? front : NULL;
}

static int nearest_to_limit(const front_browser *self)
{
    const floe_front *front = chosen_front(self);
    int nearest = 0;
    for (int p = 1; p < front->count; p++)
        if (fabs(front->points[p].max_d - self->limit) <
            fabs(front->points[nearest].max_d - self->limit))
            nearest = p;
    return nearest;
}

const list_front *chosen_lists(const front_browser *self)
{
    const list_front *front = self->list.count ? &self->rows[self->list.cursor].lists : NULL;
    return front && front->count > 0 ? front : NULL;
}

static double distance_to(const front_browser *self, const tuned_point *point)
{
    const int edited = self->view.bench->session->document->now->settings.list;
    return fabs(
        log((double)point->design->settings.list / (self->list_size ? self->list_size : edited)));
}

static int nearest_to_list_size(const front_browser *self)
{
    const list_front *front = chosen_lists(self);
    int nearest = 0;
    for (int p = 1; p < front->count; p++)
        if (distance_to(self, &front->points[p]) < distance_to(self, &front->points[nearest]))
            nearest = p;
    return nearest;
}

int chosen_point(const front_browser *self)
{
    return chosen_lists(self) ? nearest_to_list_size(self) : nearest_to_limit(self);
}

int chosen_point_count(const front_browser *self)
{
    return chosen_lists(self) ? chosen_lists(self)->count : chosen_front(self)->count;
}

void choose_point(front_browser *self, int point)
{
    if (chosen_lists(self)) {
        self->list_size = chosen_lists(self)->points[point].design->settings.list;
        return;
    }
    self->limit = chosen_front(self)->points[point].max_d;
    self->walked = true;
}

bool lists_are_plotted(const front_browser *self, int row)
{
    const list_front *chosen = chosen_lists(self), *front = &self->rows[row].lists;
    return chosen && front->count > 0 && (front->target > 0) == (chosen->target > 0) &&
           (self->rows[row].overlaid || row == self->list.cursor);
}

floe_settings front_rates_settings(const front_browser *self)
{
    const record *edited = self->view.bench->session->document->now;
    const floe_front_settings *front = &chosen_front(self)->settings;
    floe_settings settings = front->settings;
    settings.list = edited->settings.list;
    if (front_fits(front, edited->design))
        settings.ebn0 = edited->settings.ebn0;
    return settings;
}

/* Backwards, so that the edited design is last, and among the first spread of estimates. */
int front_rates_baseline(const front_browser *self, int mark)
{
    return self->ranking.count - 1 - mark;
}

static void add_design(comparison *designs, record *design, const floe_settings *settings)
{
    record_adopt_settings(design, settings);
    designs->records = FLOE_RESIZE(record *, designs->records, designs->count + 1);
    designs->records[designs->count++] = design;
}

static void add_front(comparison *designs, front_row *row, const floe_settings *settings)
{
    row->first_entry = designs->count;
    for (int p = 0; p < row->front->count; p++)
        add_design(designs, front_point_record(row->entry.name, row->front, &row->front->points[p]),
                   settings);
}

static void enter(front_browser *self)
{
    const floe_settings settings = front_rates_settings(self);
    comparison designs = {0};
    add_front(&designs, &self->rows[self->list.cursor], &settings);
    for (int row = 0; row < self->list.count; row++)
        if (row != self->list.cursor && front_is_plotted(self, row))
            add_front(&designs, &self->rows[row], &settings);
    for (int m = self->baselines.count - 1; m >= 0; m--)
        add_design(&designs, record_copy(self->baselines.designs[m]), &settings);
    fer_ranking_enter(&self->ranking, self->view.bench->session, designs.records, designs.count,
                      chosen_front(self)->count);
    comparison_clear(&designs);
}

/* The chosen point, and once that is known well, the edited design. */
static int watched_entry(const front_browser *self)
{
    const int point = chosen_point(self);
    const result_point *rate = fer_ranking_rate(&self->ranking, point);
    const bool known = result_point_has_rate(rate) &&
                       floe_estimate_precision(result_point_fer(rate)) <= FLOE_DEFAULT_PRECISION;
    return known && self->baselines.starts_with_edited ? front_rates_baseline(self, 0) : point;
}

bool front_rates_poll(front_browser *self, bool changed)
{
    const floe_front *front = chosen_front(self);
    if (!front) {
        fer_ranking_clear(&self->ranking);
        self->entered = false;
        return false;
    }
    const int64_t id = self->rows[self->list.cursor].entry.id;
    self->walked &= id == self->ranked_front;
    if (changed || !self->entered || id != self->ranked_front)
        enter(self);
    self->entered = true;
    self->ranked_front = id;
    bool news = false;
    /* A new leader may be chosen, and must then be watched before the ranking can rest. */
    for (int before = -1; before != chosen_point(self);) {
        before = chosen_point(self);
        news |= fer_ranking_poll(&self->ranking, self->view.bench, watched_entry(self));
        const int leader = fer_ranking_leader(&self->ranking);
        if (!self->walked && leader >= 0)
            self->limit = front->points[leader].max_d;
    }
    return news;
}
