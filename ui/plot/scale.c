#include "ui/plot/scale.h"

#include <math.h>
#include <stdio.h>

static const double slack = 1e-9;
static const double coarser_must_gain = 1.05; /* in room, for each tick fewer */
static const double most_stretch = 1.5;       /* of an axis, to put its ticks on whole rows */
static const double marker_room = 0.02;       /* on paper, as a share of an axis */
static const int paper_ticks = 11;

static double position_of(const scale *self, double value)
{
    return self->logarithmic ? log10(value) : value;
}

static void take_in(scale *self, double value)
{
    const double position = position_of(self, value);
    if (!isfinite(position))
        return;
    self->least = fmin(self->least, position);
    self->most = fmax(self->most, position);
}

static void follow_data(scale *self, const plot *source, bool vertical)
{
    for (int s = 0; s < source->series_count; s++) {
        const plot_series *series = source->series[s];
        for (const plot_point *p = series->points; p && p < series->points + series->count; p++) {
            take_in(self, vertical ? p->y : p->x);
            take_in(self, vertical ? p->high : NAN);
        }
    }
    for (int r = 0; r < source->rule_count; r++)
        if (source->rules[r].vertical != vertical)
            take_in(self, source->rules[r].at);
    if (self->least > self->most) {
        self->least = self->logarithmic ? -3 : 0;
        self->most = self->logarithmic ? 0 : 1;
    }
}

/* The least of 1, 2 or 5 times a power of ten that is at least `rough`. */
static double round_step(double rough)
{
    const double power = pow(10, floor(log10(rough)));
    const double lead = rough / power - slack;
    return power * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

/* The range that must show, with no ticks yet. */
static scale least_range(const plot *source, bool vertical)
{
    const plot_axis *axis = vertical ? &source->y : &source->x;
    scale self = {.logarithmic = axis->logarithmic, .least = INFINITY, .most = -INFINITY};
    follow_data(&self, source, vertical);
    const double lowest = position_of(&self, axis->floor);
    if (lowest > self.least && lowest < self.most)
        self.least = lowest;
    const bool free_least = !isfinite(position_of(&self, axis->least));
    const bool free_most = !isfinite(position_of(&self, axis->most));
    self.least = free_least ? self.least : position_of(&self, axis->least);
    self.most = free_most ? self.most : position_of(&self, axis->most);
    if (self.most - self.least < slack * fmax(1, fabs(self.most))) {
        const double middle = free_least ? self.most : self.least;
        const double margin = 0.5 * fmax(1, fabs(middle) * 1e-3);
        self.least = middle - (free_least ? margin : 0);
        self.most = middle + (free_most || !free_least ? margin : 0);
    }
    return self;
}

static double step_for(const scale *self, int ticks)
{
    const double step = round_step((self->most - self->least) / (ticks > 2 ? ticks - 1 : 1));
    return self->logarithmic ? fmax(step, 1) : step;
}

static void place_ticks(scale *self)
{
    self->first_tick = ceil(self->least / self->step - slack) * self->step;
    self->tick_count = (int)floor((self->most - self->first_tick) / self->step + slack) + 1;
}

scale scale_fit(const plot *source, bool vertical, int ticks)
{
    const plot_axis *axis = vertical ? &source->y : &source->x;
    scale self = least_range(source, vertical);
    self.step = step_for(&self, ticks);
    /* An end goes out to a whole decade, or to a tick where that wastes little room. */
    const double unit = self.logarithmic ? 1 : self.step / (ticks > 7 ? 1 : 2);
    if (!isfinite(position_of(&self, axis->least)))
        self.least = floor(self.least / unit + slack) * unit;
    if (!isfinite(position_of(&self, axis->most)))
        self.most = ceil(self.most / unit - slack) * unit;
    place_ticks(&self);
    return self;
}

scale scale_fit_paper(const plot *source, bool vertical)
{
    const plot_axis *axis = vertical ? &source->y : &source->x;
    const scale tight = scale_fit(source, vertical, paper_ticks);
    const double room = marker_room * (tight.most - tight.least);
    scale self = tight;
    for (int s = 0; s < source->series_count; s++) {
        const plot_series *series = source->series[s];
        for (int p = 0; plot_has_marks(series) && p < series->count; p++) {
            const double value = vertical ? series->points[p].y : series->points[p].x;
            const double fraction = scale_fraction(&tight, value);
            if (!(fraction >= 0 && fraction <= 1))
                continue;
            if (isnan(axis->least))
                self.least = fmin(self.least, position_of(&self, value) - room);
            if (isnan(axis->most))
                self.most = fmax(self.most, position_of(&self, value) + room);
        }
    }
    return self;
}

scale scale_fit_rows(const plot *source, int rows)
{
    const scale needed = least_range(source, true);
    const int most_ticks = rows / 2 + 2 < 13 ? rows / 2 + 2 : 13;
    scale best = scale_fit(source, true, most_ticks - 1);
    double best_span = (needed.most - needed.least) * most_stretch;
    for (int ticks = most_ticks; ticks >= 3 && ticks > most_ticks / 2; ticks--) {
        scale trial = needed;
        trial.step = step_for(&needed, ticks);
        for (int rows_apart = rows - 1; rows_apart >= 1; rows_apart--) {
            const double row = trial.step / rows_apart;
            trial.least = floor(needed.least / row + slack) * row;
            trial.most = trial.least + (rows - 1) * row;
            place_ticks(&trial);
            if (trial.most > needed.most - slack && trial.most - trial.least < best_span &&
                trial.tick_count >= 2) {
                best = trial;
                best_span = trial.most - trial.least;
            }
        }
        best_span /= coarser_must_gain;
    }
    return best;
}

double scale_fraction(const scale *self, double value)
{
    const double fraction = (position_of(self, value) - self->least) / (self->most - self->least);
    if (fabs(fraction) < slack)
        return 0;
    return fabs(fraction - 1) < slack ? 1 : fraction;
}

double scale_tick(const scale *self, int t)
{
    const double position = self->first_tick + t * self->step;
    return self->logarithmic ? pow(10, position) : position;
}

tick_label scale_label(const scale *self, int t)
{
    tick_label label;
    const double position = round(self->first_tick / self->step + t) * self->step + 0.0;
    if (!self->logarithmic)
        snprintf(label.text, sizeof label.text, "%.8g", position);
    else if (position == 0)
        snprintf(label.text, sizeof label.text, "1");
    else
        snprintf(label.text, sizeof label.text, "1e%.0f", position);
    return label;
}

/* Narrows [*enter, *leave] to where start + t * change lies in [0, 1] (Liang and Barsky). */
static void clip_axis(double start, double change, double *enter, double *leave)
{
    if (change == 0) {
        *leave = start < 0 || start > 1 ? -1 : *leave;
        return;
    }
    *enter = fmax(*enter, fmin(-start / change, (1 - start) / change));
    *leave = fmin(*leave, fmax(-start / change, (1 - start) / change));
}

bool scale_clip(fraction_point *from, fraction_point *to)
{
    const fraction_point start = *from;
    const fraction_point change = {to->x - from->x, to->y - from->y};
    if (!isfinite(change.x) || !isfinite(change.y))
        return false;
    double enter = 0;
    double leave = 1;
    clip_axis(start.x, change.x, &enter, &leave);
    clip_axis(start.y, change.y, &enter, &leave);
    if (enter > 0)
        *from = (fraction_point){start.x + enter * change.x, start.y + enter * change.y};
    if (leave < 1)
        *to = (fraction_point){start.x + leave * change.x, start.y + leave * change.y};
    return enter <= leave;
}
