/* The Fronts view's error rates: of the plotted fronts' points and of the landmarks. */
#include "base/memory.h"
#include "ui/reports/pareto_front.h"
#include "ui/tui/fronts/fronts.h"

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
int front_rates_landmark(const front_browser *self, int mark)
{
    return self->race.count - 1 - mark;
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
    for (int m = self->landmarks.count - 1; m >= 0; m--)
        add_design(&designs, record_copy(self->landmarks.designs[m]), &settings);
    fer_race_enter(&self->race, self->view.bench->session, designs.records, designs.count,
                   chosen_front(self)->count);
    comparison_clear(&designs);
}

/* The chosen point, and once that is known well, the edited design. */
static int watched_entry(const front_browser *self)
{
    const int point = chosen_point(self);
    const result_point *rate = fer_race_rate(&self->race, point);
    const bool known = result_point_has_rate(rate) &&
                       floe_estimate_precision(result_point_fer(rate)) <= FLOE_DEFAULT_PRECISION;
    return known && self->landmarks.starts_with_edited ? front_rates_landmark(self, 0) : point;
}

bool front_rates_poll(front_browser *self, bool changed)
{
    const floe_front *front = chosen_front(self);
    if (!front) {
        fer_race_clear(&self->race);
        self->entered = false;
        return false;
    }
    const int64_t id = self->rows[self->list.cursor].entry.id;
    self->walked &= id == self->raced_front;
    if (changed || !self->entered || id != self->raced_front)
        enter(self);
    self->entered = true;
    self->raced_front = id;
    bool news = false;
    /* A new leader may be chosen, and must then be watched before the race can rest. */
    for (int before = -1; before != chosen_point(self);) {
        before = chosen_point(self);
        news |= fer_race_poll(&self->race, self->view.bench, watched_entry(self));
        const int leader = fer_race_leader(&self->race);
        if (!self->walked && leader >= 0)
            self->limit = front->points[leader].max_d;
    }
    return news;
}
