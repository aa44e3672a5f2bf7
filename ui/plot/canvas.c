#include "ui/plot/canvas.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/escape.h"
#include "ui/plot/legend.h"
#include "ui/plot/picture.h"
#include "ui/plot/scale.h"

enum {
    BRAILLE = 0x2800,
    DOTS_ACROSS = 2,
    DOTS_DOWN = 4,
    ROOMY_HEIGHT = 20, /* from here on the axes have labels, and details are drawn */
};

typedef struct {
    wchar_t upright, level, corner, y_tick, x_tick, rule_down, rule_across, highlight, ellipsis;
    const wchar_t *bars;    /* the upper half of a cell, the lower half, and both */
    const wchar_t *samples; /* two for each plot_style, in the legend */
    const wchar_t *markers; /* by colour */
    const wchar_t *hollow_markers;
} glyph_set;

static const glyph_set unicode_glyphs = {L'│',
                                         L'─',
                                         L'└',
                                         L'┤',
                                         L'┬',
                                         L'┊',
                                         L'┈',
                                         L'◉',
                                         L'…',
                                         L"╵╷│",
                                         L"──╌╌⋯⋯─·  ──",
                                         L"●■▲◆▼►◄★◢◤▮▬◣◥▰✦",
                                         L"○□△◇▽▻◅☆◿◸▯▭◺◹▱✧"};
static const glyph_set ascii_glyphs = {'|',
                                       '-',
                                       '+',
                                       '+',
                                       '+',
                                       ':',
                                       '-',
                                       '@',
                                       '~',
                                       L"',|",
                                       L"--~~..-.  --",
                                       L"oxabdeghkmnqrtuy",
                                       L"OXABDEGHKMNQRTUY"};

typedef struct {
    canvas *canvas;
    const plot *source;
    const glyph_set *glyphs;
    scale x, y;
    canvas_cell pen;
    int travelled; /* dots along the present series, which times its dashes */
} painter;

static canvas_cell *cell_at(const canvas *self, int column, int row)
{
    const bool inside = column >= 0 && column < self->width && row >= 0 && row < self->height;
    return inside ? &self->cells[row * self->width + column] : NULL;
}

static void put(const painter *self, int column, int row, wchar_t glyph)
{
    canvas_cell *cell = cell_at(self->canvas, column, row);
    if (cell)
        *cell = (canvas_cell){glyph, self->pen.ink, self->pen.colour};
}

/* Writes at most `room` cells and returns how many. Off the canvas it only measures. */
static int put_text(const painter *self, int column, int row, const char *text, int room)
{
    char *safe = escape_text(text, ESCAPE_TERMINAL);
    int used = 0;
    unsigned code = 0;
    for (const char *at = safe; *at && used < room; used++) {
        const int bytes = utf8_decode(at, &code);
        const bool shows =
            code < 0x80 || (self->glyphs == &unicode_glyphs && wcwidth((wchar_t)code) == 1);
        put(self, column + used, row, shows ? (wchar_t)code : L'?');
        at += FLOE_MAX(bytes, 1);
    }
    free(safe);
    return used;
}

static int text_width(const painter *self, const char *text, int room)
{
    return put_text(self, 0, -1, text, room);
}

/* Cut in the middle, since labels tend to differ at their ends. */
static void put_shortened(const painter *self, int column, int row, const char *text, int room)
{
    if (text_width(self, text, room + 1) <= room) {
        put_text(self, column, row, text, room);
        return;
    }
    const int head = put_text(self, column, row, text, room / 2);
    const char *tail = text + FLOE_MAX(0, (int)strlen(text) - (room - head - 1));
    while ((*tail & 0xC0) == 0x80)
        tail++;
    put(self, column + head, row, self->glyphs->ellipsis);
    put_text(self, column + head + 1, row, tail, room - head - 1);
}

static int dot_column(const canvas *self, double fraction)
{
    return (int)lround(fraction * (self->columns * DOTS_ACROSS - 1));
}

/* The ends of the axis lie in the middle of their rows, where the tick marks are. */
static int dot_row(const canvas *self, double fraction)
{
    return (int)floor(((1 - fraction) * (self->rows - 1) + 0.5) * DOTS_DOWN);
}

static bool locate(const canvas *self, fraction_point at, int *column, int *row)
{
    if (!(at.x >= 0 && at.x <= 1 && at.y >= 0 && at.y <= 1))
        return false;
    *column = self->left + dot_column(self, at.x) / DOTS_ACROSS;
    *row = self->top + dot_row(self, at.y) / DOTS_DOWN;
    return true;
}

static fraction_point fraction_of(const painter *self, double x, double y)
{
    return (fraction_point){scale_fraction(&self->x, x), scale_fraction(&self->y, y)};
}

static void put_dot(const painter *self, int x, int y)
{
    static const wchar_t bits[DOTS_DOWN][DOTS_ACROSS] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    const int column = self->canvas->left + x / DOTS_ACROSS;
    const int row = self->canvas->top + y / DOTS_DOWN;
    const canvas_cell *cell = cell_at(self->canvas, column, row);
    if (!cell)
        return;
    const wchar_t dots = cell->glyph >> 8 == BRAILLE >> 8 ? cell->glyph : BRAILLE;
    put(self, column, row,
        self->glyphs == &unicode_glyphs ? dots | bits[y % DOTS_DOWN][x % DOTS_ACROSS]
                                        : L"'-.."[y % DOTS_DOWN]);
}

static bool pen_is_down(plot_style style, int travelled)
{
    static const char *const patterns[] = {"#", "####  ", "#  ", "#####  #  ", " ", "#"};
    return patterns[style][(size_t)travelled % strlen(patterns[style])] == '#';
}

static void draw_line(painter *self, plot_style style, fraction_point from, fraction_point to)
{
    if (!scale_clip(&from, &to))
        return;
    const int x = dot_column(self->canvas, from.x);
    const int y = dot_row(self->canvas, from.y);
    const int across = dot_column(self->canvas, to.x) - x;
    const int down = dot_row(self->canvas, to.y) - y;
    const int steps = FLOE_MAX(abs(across), abs(down));
    for (int s = 0; s <= steps; s++) {
        self->travelled += s > 0;
        const double part = steps ? (double)s / steps : 0;
        if (pen_is_down(style, self->travelled))
            put_dot(self, x + (int)lround(part * across), y + (int)lround(part * down));
    }
}

static void take_pen(painter *self, const plot_series *series)
{
    const bool neutral = series->colour == PLOT_NEUTRAL;
    self->pen = (canvas_cell){0, neutral ? INK_AXIS : INK_SERIES,
                              neutral ? 0 : series->colour % PLOT_COLOURS};
    self->travelled = 0;
}

static wchar_t marker_of(const painter *self, const plot_series *series)
{
    const wchar_t *markers = series->hollow ? self->glyphs->hollow_markers : self->glyphs->markers;
    return series->colour == PLOT_NEUTRAL ? L'+' : markers[series->colour];
}

static void draw_interval(const painter *self, const plot_point *point)
{
    fraction_point low = fraction_of(self, point->x, point->low);
    fraction_point high = fraction_of(self, point->x, point->high);
    low.y = isinf(low.y) ? -1 : low.y;
    if (!scale_clip(&low, &high))
        return;
    const canvas *area = self->canvas;
    const int column = area->left + dot_column(area, low.x) / DOTS_ACROSS;
    const int top = dot_row(area, FLOE_CLAMP(high.y, 0.0, 1.0));
    const int bottom = dot_row(area, FLOE_CLAMP(low.y, 0.0, 1.0));
    /* Only the half cells whose middles it covers, so that a tight interval looks tight. */
    for (int row = top / DOTS_DOWN; row <= bottom / DOTS_DOWN; row++) {
        const int upper = row * DOTS_DOWN + 1, lower = upper + 2;
        const int halves = (top < upper && bottom >= upper) + 2 * (top < lower && bottom >= lower);
        if (halves)
            put(self, column, area->top + row, self->glyphs->bars[halves - 1]);
    }
}

static void draw_lines(painter *self, const plot_series *series)
{
    take_pen(self, series);
    fraction_point last = {NAN, NAN};
    for (int p = 0; plot_has_line(series) && p < series->count; p++) {
        const fraction_point next = fraction_of(self, series->points[p].x, series->points[p].y);
        draw_line(self, series->style, isfinite(last.x + last.y) ? last : next, next);
        last = next;
    }
}

static void draw_intervals(painter *self, const plot_series *series)
{
    take_pen(self, series);
    for (int p = 0; plot_has_marks(series) && p < series->count; p++)
        draw_interval(self, &series->points[p]);
}

/* Which series has its marker in each cell, counted from 1, and how many cells each series has. */
typedef struct {
    int *owners, *held;
} marker_cells;

static int *owner_at(const painter *self, const marker_cells *cells, int column, int row)
{
    return &cells->owners[row * self->canvas->width + column];
}

/* A cell goes to the series that has fewer, so that close designs all stay in sight. */
static void claim(const painter *self, const marker_cells *cells, int s, int column, int row)
{
    if (!cell_at(self->canvas, column, row))
        return;
    int *owner = owner_at(self, cells, column, row);
    if (*owner && cells->held[*owner] <= cells->held[s + 1] + 1)
        return;
    cells->held[*owner]--;
    *owner = s + 1;
    cells->held[*owner]++;
    put(self, column, row, marker_of(self, self->source->series[s]));
}

/* A series that gets no cell of its own has one marker a little to the side. */
static void draw_marks(painter *self, const marker_cells *cells, int s)
{
    static const int shifts[] = {0, 1, -1, 2, -2};
    const plot_series *series = self->source->series[s];
    const canvas *area = self->canvas;
    take_pen(self, series);
    for (int attempt = 0; attempt < FLOE_COUNT(shifts); attempt++) {
        for (int p = series->count - 1; p >= 0 && (attempt == 0 || !cells->held[s + 1]); p--) {
            int column = 0, row = 0;
            if (locate(area, fraction_of(self, series->points[p].x, series->points[p].y), &column,
                       &row))
                claim(self, cells, s,
                      FLOE_CLAMP(column + shifts[attempt], area->left,
                                 area->left + area->columns - 1),
                      row);
        }
    }
}

static void draw_series(painter *self)
{
    const plot *source = self->source;
    for (int s = 0; s < source->series_count; s++)
        draw_lines(self, source->series[s]);
    for (int s = 0; s < source->series_count; s++)
        draw_intervals(self, source->series[s]);
    const marker_cells cells = {FLOE_NEW(int, self->canvas->width * self->canvas->height),
                                FLOE_NEW(int, source->series_count + 1)};
    for (int s = 0; s < source->series_count; s++)
        if (plot_has_marks(source->series[s]))
            draw_marks(self, &cells, s);
    free(cells.owners);
    free(cells.held);
}

static void draw_rule(const painter *self, const plot_rule *rule, bool label_only)
{
    const canvas *area = self->canvas;
    const double fraction = scale_fraction(rule->vertical ? &self->x : &self->y, rule->at);
    int column = 0;
    int row = 0;
    if (!locate(area,
                rule->vertical ? (fraction_point){fraction, 1} : (fraction_point){0, fraction},
                &column, &row))
        return;
    const int width = text_width(self, rule->label, area->columns);
    const int right = area->left + area->columns - width;
    if (label_only) {
        put_text(self, rule->vertical ? FLOE_MIN(column + 1, right) : column, row, rule->label,
                 width);
        return;
    }
    for (int r = 0; rule->vertical && r < area->rows; r++)
        put(self, column, row + r, self->glyphs->rule_down);
    for (int c = 0; !rule->vertical && c < area->columns; c++)
        put(self, column + c, row, self->glyphs->rule_across);
}

static void draw_rules(painter *self, bool labels)
{
    self->pen = (canvas_cell){.ink = INK_AXIS};
    for (int r = 0; r < self->source->rule_count; r++)
        draw_rule(self, &self->source->rules[r], labels);
}

static void draw_axes(const painter *self)
{
    const canvas *area = self->canvas;
    const int bottom = area->top + area->rows;
    for (int row = area->top; row < bottom; row++)
        put(self, area->left - 1, row, self->glyphs->upright);
    for (int c = -1; c < area->columns; c++)
        put(self, area->left + c, bottom, c < 0 ? self->glyphs->corner : self->glyphs->level);
    int column = 0;
    int row = 0;
    for (int t = 0; t < self->y.tick_count; t++) {
        const tick_label label = scale_label(&self->y, t);
        const fraction_point at = {0, scale_fraction(&self->y, scale_tick(&self->y, t))};
        if (!locate(area, at, &column, &row))
            continue;
        put(self, column - 1, row, self->glyphs->y_tick);
        put_text(self, column - 1 - (int)strlen(label.text), row, label.text, area->width);
    }
    for (int t = 0, free_from = 0; t < self->x.tick_count; t++) {
        const tick_label label = scale_label(&self->x, t);
        const int width = (int)strlen(label.text);
        const fraction_point at = {scale_fraction(&self->x, scale_tick(&self->x, t)), 0};
        if (!locate(area, at, &column, &row))
            continue;
        put(self, column, bottom, self->glyphs->x_tick);
        const int start = FLOE_MIN(column - (width - 1) / 2, area->left + area->columns - width);
        if (start >= free_from)
            free_from = start + put_text(self, start, bottom + 1, label.text, width) + 1;
    }
}

/* Where the x axis has no row for its label, that sits on the axis itself. */
static void label_axis_line(const painter *self)
{
    const canvas *area = self->canvas;
    char *label = floe_sprintf(" %s ", self->source->x.label);
    const int width = text_width(self, label, area->columns);
    if (area->top == 0 && width > 2 && width <= area->columns / 3)
        put_text(self, area->left + area->columns - width - 2, area->rows, label, width);
    free(label);
}

static void draw_legend_entry(painter *self, const plot_series *series, legend_entry place)
{
    const wchar_t *sample = &self->glyphs->samples[2 * series->style];
    take_pen(self, series);
    put(self, place.column, place.row, sample[0]);
    put(self, place.column + 1, place.row,
        plot_has_marks(series) || series->tagged ? marker_of(self, series) : sample[1]);
    self->pen = (canvas_cell){.ink = INK_TEXT};
    put_shortened(self, place.column + LEGEND_SAMPLE_WIDTH, place.row, series->label, place.width);
}

static legend_room draw_legend(painter *self)
{
    const canvas *area = self->canvas;
    const int count = self->source->series_count;
    legend_entry *entries = FLOE_NEW(legend_entry, count);
    for (int s = 0; s < count; s++)
        entries[s].width = text_width(self, self->source->series[s]->label, area->width);
    const legend_room room = legend_fit(entries, count, area->width, area->height);
    for (int s = 0; s < count; s++)
        if (entries[s].width > 0)
            draw_legend_entry(self, self->source->series[s], entries[s]);
    if (room.incomplete)
        put(self, area->width - 1, area->height - 1, self->glyphs->ellipsis);
    free(entries);
    return room;
}

/* Draws what lies outside the axes, and sets the area inside them. */
static void lay_out(painter *self)
{
    canvas *area = self->canvas;
    const legend_room legend = draw_legend(self);
    const bool labelled = area->height >= ROOMY_HEIGHT;
    area->top = labelled;
    area->rows = FLOE_MAX(1, area->height - legend.rows - 2 - 2 * labelled);
    self->y = scale_fit_rows(self->source, area->rows);
    for (int t = 0; t < self->y.tick_count; t++)
        area->left = FLOE_MAX(area->left, (int)strlen(scale_label(&self->y, t).text) + 1);
    area->left = FLOE_MAX(area->left, 1);
    area->columns = FLOE_MAX(1, area->width - legend.columns - area->left);
    self->x = scale_fit(self->source, false, FLOE_CLAMP(area->columns / 8, 2, 12));
    area->x_least = self->x.least;
    area->x_most = self->x.most;
    area->y_least = self->y.least;
    area->y_most = self->y.most;
    if (!labelled)
        return;
    const char *x_label = self->source->x.label;
    self->pen = (canvas_cell){.ink = INK_TEXT};
    put_text(self, 0, 0, self->source->y.label, area->width);
    put_text(self, area->left + (area->columns - text_width(self, x_label, area->columns)) / 2,
             area->top + area->rows + 2, x_label, area->columns);
}

static canvas *paint(const plot *source, int width, int height, bool unicode)
{
    canvas *area = FLOE_NEW(canvas, 1);
    area->width = FLOE_MAX(width, 0);
    area->height = FLOE_MAX(height, 0);
    area->cells = FLOE_NEW(canvas_cell, area->width * area->height);
    for (int i = 0; i < area->width * area->height; i++)
        area->cells[i].glyph = L' ';
    painter self = {area, source, unicode ? &unicode_glyphs : &ascii_glyphs};
    lay_out(&self);
    self.pen = (canvas_cell){.ink = INK_AXIS};
    draw_axes(&self);
    label_axis_line(&self);
    draw_rules(&self, false);
    draw_series(&self);
    draw_rules(&self, true);
    int column = 0;
    int row = 0;
    self.pen = (canvas_cell){.ink = INK_HIGHLIGHT};
    if (canvas_locate(area, source, source->highlight.x, source->highlight.y, &column, &row))
        put(&self, column, row, self.glyphs->highlight);
    return area;
}

canvas *canvas_draw(const plot *source, int width, int height, bool unicode)
{
    picture shown = picture_of(source, height >= ROOMY_HEIGHT);
    canvas *drawn = paint(&shown.plot, width, height, unicode);
    picture_release(&shown);
    return drawn;
}

void canvas_destroy(canvas *self)
{
    if (self)
        free(self->cells);
    free(self);
}

bool canvas_locate(const canvas *self, const plot *source, double x, double y, int *column,
                   int *row)
{
    const scale across = {source->x.logarithmic, self->x_least, self->x_most};
    const scale up = {source->y.logarithmic, self->y_least, self->y_most};
    return locate(self, (fraction_point){scale_fraction(&across, x), scale_fraction(&up, y)},
                  column, row);
}

void canvas_print(const canvas *self, bool coloured, FILE *out)
{
    static const int series_codes[PLOT_COLOURS] = {34, 31, 32, 35, 33, 36, 94, 91};
    for (int row = 0; row < self->height; row++) {
        const canvas_cell *cells = self->cells + row * self->width;
        int end = self->width;
        while (end > 0 && cells[end - 1].glyph == L' ')
            end--;
        for (int c = 0; c < end; c++) {
            if (coloured && cells[c].ink == INK_SERIES)
                fprintf(out, "\033[%dm%lc\033[m", series_codes[cells[c].colour],
                        (wint_t)cells[c].glyph);
            else
                fprintf(out, "%lc", (wint_t)cells[c].glyph);
        }
        fputc('\n', out);
    }
}
