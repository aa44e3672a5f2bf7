/* A plot as data. The terminal, SVG, pgfplots and CSV all draw from this. */
#ifndef FLOE_UI_PLOT_H
#define FLOE_UI_PLOT_H

#include "base/error.h"

enum {
    PLOT_COLOURS = 8,  /* colours repeat after this many, */
    PLOT_MARKERS = 16, /* and markers after this many */
    PLOT_NEUTRAL = -1, /* the colour of references, such as the normal approximation */
};

typedef enum {
    PLOT_LINE,
    PLOT_DASHED,
    PLOT_DOTTED,
    PLOT_DASH_DOTTED,
    PLOT_MARKS,      /* a marker at each point */
    PLOT_LINE_MARKS, /* and a line through them */
} plot_style;

/* `low` and `high` are an interval around y, or NaN. A y that the axis cannot show is a gap. */
typedef struct {
    double x, y, low, high;
} plot_point;

typedef struct {
    char *label; /* "" keeps it out of the legend */
    char *brief; /* NULL, or what a legend says in its place; files of data keep the label */
    plot_style style;
    int colour;  /* also picks the marker, so that colour alone never tells series apart */
    bool detail; /* a picture that is small or crowded leaves it out */
    bool tagged; /* a line, by rising x, that pictures tell from its like by a few markers */
    bool hollow; /* its markers are, which says that the points are estimated and not counted */
    bool joins;  /* it only joins the points of other series, so files of data leave it out */
    plot_point *points;
    int count;
} plot_series;

typedef struct {
    char *label;
    bool logarithmic;
    double least, most; /* NaN, as at first, follows the data */
    double floor;       /* where the data are followed, they are not followed below this */
} plot_axis;

/* A line across the plot, such as log2 L or the cursor. The axis grows to take it in. */
typedef struct {
    char *label;
    bool vertical;
    double at;
} plot_rule;

/* It owns its texts, which may be users' own. */
typedef struct {
    char *title;
    plot_axis x, y;
    plot_series **series;
    int series_count;
    plot_rule *rules;
    int rule_count;
    bool crowded;         /* it has too many series for a picture to show the details */
    plot_point highlight; /* the point that the screen lights; its x is NaN for none */
} plot;

plot *plot_create(const char *title, const char *x_label, const char *y_label, bool logarithmic_y);
plot *plot_copy(const plot *original);
void plot_destroy(plot *self);

/* The series lasts as long as the plot. A later one is drawn over an earlier. */
plot_series *plot_add_series(plot *self, plot_style style, int colour, const char *label, ...)
    FLOE_PRINTF(4, 5);
void plot_add_point(plot_series *series, double x, double y);
void plot_add_interval(plot_series *series, double x, double y, double low, double high);
void plot_add_rule(plot *self, bool vertical, double at, const char *label);

bool plot_has_line(const plot_series *series);
bool plot_has_marks(const plot_series *series);

#endif
