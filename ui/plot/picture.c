#include "ui/plot/picture.h"

#include <math.h>

#include "base/memory.h"
#include "ui/plot/scale.h"

/* A line has a tag in each stretch of the x axis, at a station that no other line has taken. */
enum {
    STRETCHES = 3,
    STATIONS = PLOT_MARKERS,
    TICKS = 11,
};

/* Lines this far apart, as a share of the y axis, are clear of each other. */
static const double clear_distance = 0.08;

typedef struct {
    const plot *plot;
    scale x, y;
} frame;

/* The point of the line at this x. Its y is NaN outside the line, and in a gap. */
static plot_point point_at(const plot_series *line, double x, bool logarithmic)
{
    int low = 0, high = line->count - 1;
    if (high < 1 || !(x >= line->points[0].x && x <= line->points[high].x))
        return (plot_point){x, NAN, NAN, NAN};
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(line->points[middle].x <= x ? &low : &high) = middle;
    }
    const plot_point from = line->points[low], to = line->points[high];
    const double part = (x - from.x) / (to.x - from.x);
    const double y =
        logarithmic ? from.y * pow(to.y / from.y, part) : from.y + part * (to.y - from.y);
    return (plot_point){x, y, NAN, NAN};
}

static plot_point point_at_station(const frame *self, const plot_series *line, int station)
{
    const double along = (station + 0.5) / (STRETCHES * STATIONS);
    const double x = self->x.least + along * (self->x.most - self->x.least);
    return point_at(line, self->x.logarithmic ? pow(10, x) : x, self->y.logarithmic);
}

/* From the nearest other tagged line; negative where this one is out of sight. */
static double clearance(const frame *self, const plot_series *line, int station)
{
    const double own = scale_fraction(&self->y, point_at_station(self, line, station).y);
    if (!(own >= 0 && own <= 1))
        return -1;
    double least = clear_distance;
    for (int s = 0; s < self->plot->series_count; s++) {
        const plot_series *other = self->plot->series[s];
        if (other != line && other->tagged)
            least = fmin(
                least,
                fabs(own - scale_fraction(&self->y, point_at_station(self, other, station).y)));
    }
    return least;
}

/* Writes up to one tag for each stretch, and returns how many. */
static int place_tags(const frame *self, const plot_series *line, bool *taken, plot_point *tags)
{
    int count = 0;
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
        int best = -1;
        double widest = -1;
        /* From the middle on, so that a line that is clear all along has its tags evenly spaced. */
        for (int step = 0; step < STATIONS; step++) {
            const int station = stretch * STATIONS + (STATIONS / 2 + step) % STATIONS;
            const double room = taken[station] ? -1 : clearance(self, line, station);
            if (room > widest) {
                widest = room;
                best = station;
            }
        }
        if (best >= 0) {
            taken[best] = true;
            tags[count++] = point_at_station(self, line, best);
        }
    }
    return count;
}

static void add_series(picture *self, plot_series series)
{
    const int place = self->plot.series_count++;
    self->series[place] = series;
    self->plot.series[place] = &self->series[place];
}

static void add_tags(picture *self)
{
    static char unlabelled[] = "";
    const int lines = self->plot.series_count;
    const frame axes = {&self->plot, scale_fit(&self->plot, false, TICKS),
                        scale_fit(&self->plot, true, TICKS)};
    bool taken[STRETCHES * STATIONS] = {0};
    self->tags = FLOE_NEW(plot_point, lines * STRETCHES);
    for (int s = 0, tagged = 0; s < lines; s++) {
        const plot_series *line = &self->series[s];
        if (!line->tagged)
            continue;
        for (int station = 0; tagged % STATIONS == 0 && station < FLOE_COUNT(taken); station++)
            taken[station] = false;
        tagged++;
        plot_point *tags = self->tags + s * STRETCHES;
        add_series(self, (plot_series){.label = unlabelled,
                                       .style = PLOT_MARKS,
                                       .colour = line->colour,
                                       .points = tags,
                                       .count = place_tags(&axes, line, taken, tags)});
    }
}

picture picture_of(const plot *source, bool roomy)
{
    picture self = {*source, FLOE_NEW(plot_series, 2 * source->series_count)};
    self.plot.series = FLOE_NEW(plot_series *, 2 * source->series_count);
    self.plot.series_count = 0;
    bool any_tagged = false;
    for (int s = 0; s < source->series_count; s++) {
        plot_series series = *source->series[s];
        if (series.detail && (!roomy || source->crowded))
            continue;
        series.label = series.brief ? series.brief : series.label;
        any_tagged |= series.tagged;
        add_series(&self, series);
    }
    if (any_tagged)
        add_tags(&self);
    return self;
}

void picture_release(picture *self)
{
    free(self->plot.series);
    free(self->series);
    free(self->tags);
}
