#include "ui/plot/files.h"

#include <string.h>

#include "base/memory.h"
#include "store/atomic_file.h"
#include "ui/output/json.h"
#include "ui/output/table.h"
#include "ui/plot/picture.h"
#include "ui/plot/writers.h"

/* After Okabe and Ito, whose colours stay apart for colour-blind readers. */
const char *paper_colour(int colour)
{
    static const char *const colours[PLOT_COLOURS] = {"0072B2", "D55E00", "009E73", "CC79A7",
                                                      "E69F00", "56B4E9", "000000", "882255"};
    return colour == PLOT_NEUTRAL ? "707070" : colours[colour % PLOT_COLOURS];
}

static table *points_of(const plot *source)
{
    static const char *const keys[] = {"series", "x", "y", "low", "high"};
    table *rows = table_create();
    for (int k = 0; k < FLOE_COUNT(keys); k++)
        table_column(rows, keys[k], NULL);
    for (int s = 0; s < source->series_count; s++) {
        const plot_series *series = source->series[s];
        for (int p = 0; !series->joins && p < series->count; p++) {
            const plot_point point = series->points[p];
            const double values[] = {point.x, point.y, point.low, point.high};
            char *unnamed = floe_sprintf("series %d", s + 1);
            table_text(rows, series->label[0] ? series->label : unnamed);
            free(unnamed);
            for (int v = 0; v < FLOE_COUNT(values); v++)
                table_real(rows, "%g", values[v]);
        }
    }
    return rows;
}

static void csv_write_plot(const plot *source, FILE *out)
{
    table *rows = points_of(source);
    table_print_csv(rows, out);
    table_destroy(rows);
}

static void json_write_plot(const plot *source, FILE *out)
{
    table *rows = points_of(source);
    json_t *json = json_pack("{s:o, s:o, s:o, s:o}", "title", json_of_text(source->title), "x",
                             json_of_text(source->x.label), "y", json_of_text(source->y.label),
                             "points", table_json(rows));
    json_print(json, out);
    json_decref(json);
    table_destroy(rows);
}

typedef struct {
    const char *ending;
    void (*write_plot)(const plot *source, FILE *out);
    void (*write_charts)(const chart_stack *stack, FILE *out); /* NULL in a format for data */
} picture_format;

static const picture_format *format_of(const char *path, floe_error *error)
{
    static const picture_format formats[] = {{".svg", svg_write_plot, svg_write_charts},
                                             {".tex", tex_write_plot, tex_write_charts},
                                             {".csv", csv_write_plot, NULL},
                                             {".json", json_write_plot, NULL}};
    const char *ending = strrchr(path, '.');
    for (int f = 0; ending && f < FLOE_COUNT(formats); f++)
        if (strcasecmp(ending, formats[f].ending) == 0)
            return &formats[f];
    floe_error_set(error, FLOE_ERROR_USAGE,
                   "the name '%.200s' tells no format; end it in .svg, .tex, .csv or .json", path);
    return NULL;
}

bool plot_check_path(const char *path, floe_error *error)
{
    return format_of(path, error) != NULL;
}

bool plot_save(const plot *source, const char *path, bool overwrite, floe_error *error)
{
    const picture_format *format = format_of(path, error);
    atomic_file file;
    if (!format || !atomic_file_open(&file, path, overwrite, error))
        return false;
    picture drawn = picture_of(source, true);
    format->write_plot(format->write_charts ? &drawn.plot : source, file.stream);
    picture_release(&drawn);
    return atomic_file_commit(&file, error);
}

bool chart_save(const chart_stack *stack, const char *path, bool overwrite, floe_error *error)
{
    const picture_format *format = format_of(path, NULL);
    if (!format || !format->write_charts)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "a chart cannot go to '%.200s'; end the name in .svg or .tex", path);
    atomic_file file;
    if (!atomic_file_open(&file, path, overwrite, error))
        return false;
    format->write_charts(stack, file.stream);
    return atomic_file_commit(&file, error);
}
