#include "ui/reports/pareto_front.h"

#include <inttypes.h>
#include <math.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "ui/output/json.h"

record *front_point_record(const char *name, const floe_front *front, const floe_front_point *point)
{
    char *origin = floe_sprintf("%s@%g", name, point->max_d);
    record *result = record_create(floe_design_create(front->settings.length, point->set), origin);
    free(origin);
    floe_design_set_precoder(result->design, (floe_precoder){.kind = FLOE_PRECODER_PI});
    record_adopt_settings(result, &front->settings.settings);
    return result;
}

/* ---- Plots ---- */

bool front_mark_measure(front_mark *mark, const floe_design *design, const floe_settings *settings,
                        floe_progress *progress)
{
    floe_figures figures = {0};
    floe_evaluator *evaluator = floe_evaluator_create();
    floe_evaluator_set(evaluator, design, settings);
    const bool done = floe_evaluator_figure(evaluator, FLOE_D_APX, 0, progress, &figures) &&
                      floe_evaluator_figure(evaluator, FLOE_TSB, 0, progress, &figures);
    floe_evaluator_destroy(evaluator);
    const floe_value tsb = figures.value[FLOE_TSB];
    mark->d_apx = (double)figures.value[FLOE_D_APX].number;
    mark->tsb = floe_value_has_number(tsb) ? (double)tsb.number : NAN;
    return done;
}

static bool same_size_and_snr(const floe_front_settings *a, const floe_front_settings *b)
{
    return a->length == b->length && a->dimension == b->dimension &&
           a->settings.ebn0 == b->settings.ebn0;
}

static char *size_and_snr(const floe_front_settings *settings)
{
    return floe_sprintf("(%d,%d) at %.4g dB", settings->length, settings->dimension,
                        settings->settings.ebn0);
}

/* A floor holds up to its limit and says nothing beyond, so it is drawn in steps. */
static void add_floor(plot *drawn, const floe_front *front, int colour, const char *label)
{
    plot_series *series = plot_add_series(drawn, PLOT_DASHED, colour, "%s", label);
    for (int p = 0; p < front->count; p++) {
        const floe_front_point *point = &front->points[p];
        plot_add_point(series, p > 0 ? point[-1].max_d : point->d_apx, point->floor);
        plot_add_point(series, point->max_d, point->floor);
    }
}

static void add_points(plot *drawn, named_front named, int colour, bool with_size)
{
    const floe_front *front = named.front;
    char *size = size_and_snr(&front->settings);
    plot_series *series = plot_add_series(
        drawn, PLOT_MARKS, colour, "%s%s%s",
        named.name[0] ? named.name : floe_front_method_names[front->settings.method],
        with_size ? " " : "", with_size ? size : "");
    free(size);
    for (int p = 0; p < front->count; p++)
        plot_add_point(series, front->points[p].d_apx, front->points[p].tsb);
}

plot *front_plot(const named_front *fronts, int count, const front_mark *marks, int mark_count)
{
    bool alike = count > 0;
    for (int f = 1; f < count; f++)
        alike = alike && same_size_and_snr(&fronts[0].front->settings, &fronts[f].front->settings);
    char *size = alike ? size_and_snr(&fronts[0].front->settings) : floe_strdup("");
    char *title =
        floe_sprintf("Pareto front%s%s%s", count == 1 ? "" : "s", alike ? " of " : "", size);
    plot *drawn = plot_create(title, "D_apx (bits)", "TSB", true);
    free(title);
    free(size);
    for (int f = 0; f < count; f++)
        add_floor(drawn, fronts[f].front, f, f == 0 ? "floor" : "");
    for (int f = 0; f < count; f++)
        add_points(drawn, fronts[f], f, !alike);
    for (int m = 0; m < mark_count; m++)
        plot_add_point(plot_add_series(drawn, PLOT_MARKS, count + m, "%s", marks[m].label),
                       marks[m].d_apx, marks[m].tsb);
    return drawn;
}

static void add_rate(plot_series *series, double d_apx, const result_point *rate)
{
    const floe_estimate fer = result_point_fer(rate);
    if (result_point_has_rate(rate) && rate->estimated == series->hollow)
        plot_add_interval(series, d_apx, fer.value, fer.low, fer.high);
}

static void add_rates(plot *drawn, named_front named, int colour, bool estimated)
{
    plot_series *series =
        plot_add_series(drawn, PLOT_MARKS, colour, "%s", estimated ? named.name : "");
    series->hollow = estimated;
    for (int p = 0; p < named.front->count; p++)
        add_rate(series, named.front->points[p].d_apx, &named.rates[p]);
}

plot *front_rate_plot(const char *title, const named_front *fronts, int count,
                      const front_mark *marks, int mark_count)
{
    plot *drawn = plot_create(title, "D_apx (bits)", "FER", true);
    for (int f = 0; f < count; f++) {
        add_rates(drawn, fronts[f], f, true);
        add_rates(drawn, fronts[f], f, false);
    }
    for (int m = 0; m < mark_count; m++) {
        plot_series *series = plot_add_series(drawn, PLOT_MARKS, count + m, "%s", marks[m].label);
        series->hollow = marks[m].rate.estimated;
        add_rate(series, marks[m].d_apx, &marks[m].rate);
    }
    return drawn;
}

/* ---- Rows and JSON ---- */

/* N flags, for the caller to free. */
static bool *pinned_as(const floe_front_settings *settings, floe_pin pin)
{
    bool *flags = FLOE_NEW(bool, settings->length);
    for (int i = 0; settings->pins && i < settings->length; i++)
        flags[i] = settings->pins[i] == pin;
    return flags;
}

static void add_heading(table *rows, named_front named)
{
    const floe_front_settings *of = &named.front->settings;
    table_heading(
        rows, "%s%s(%d,%d) by %s%s: Eb/N0 %.4g dB, entropy Eb/N0 %.4g dB, lambda %d%s", named.name,
        named.name[0] ? "  " : "", of->length, of->dimension, floe_front_method_names[of->method],
        of->objective == FLOE_OBJECTIVE_UNION ? " on the union bound" : "", of->settings.ebn0,
        of->settings.entropy_ebn0, of->settings.lambda, of->settings.exact_q ? ", exact Q" : "");
    int pinned[FLOE_PIN_INFO + 1] = {0};
    for (int i = 0; of->pins && i < of->length; i++)
        pinned[of->pins[i]]++;
    if (of->pins || of->min_weight > 1)
        table_heading(rows, "%d pinned as frozen, %d as information; least row weight %d",
                      pinned[FLOE_PIN_FROZEN], pinned[FLOE_PIN_INFO], of->min_weight);
}

static void add_row(table *rows, const floe_front_point *point, int length)
{
    table_real(rows, "%g", point->max_d);
    table_real(rows, "%.4f", point->d_apx);
    table_real(rows, "%.4e", point->tsb);
    table_real(rows, "%.4e", point->floor);
    table_real(rows, "%.2f %%", 100 * point->gap);
    table_real(rows, "%g", point->gap);
    table_real(rows, "%.3f", isfinite(point->radius) ? point->radius : NAN);
    table_real(rows, "%.4e", point->sc_upper);
    table_indices(rows, point->set, length);
}

table *front_table(const named_front *fronts, int count, bool named)
{
    static const char *const columns[][2] = {
        {"max_d", "limit"}, {"d_apx", "D_apx"}, {"tsb", "TSB"},       {"floor", "floor"},
        {NULL, "gap"},      {"gap", NULL},      {"radius", "radius"}, {"sc_upper", "SC upper"},
        {"info", NULL}};
    table *rows = table_create();
    if (named)
        table_column(rows, "front", count > 1 ? "front" : NULL);
    for (int c = 0; c < FLOE_COUNT(columns); c++)
        table_column(rows, columns[c][0], columns[c][1]);
    for (int f = 0; f < count; f++) {
        const floe_front *front = fronts[f].front;
        add_heading(rows, fronts[f]);
        for (int p = 0; p < front->count; p++) {
            if (named)
                table_text(rows, fronts[f].name);
            add_row(rows, &front->points[p], front->settings.length);
        }
    }
    table_footnote(
        rows, "The TSB is an upper bound on the ML error rate of the set with a random precoder.");
    table_footnote(
        rows,
        "A list decoder may rank these sets differently; compare --sort fer ranks by its FER.");
    table_footnote(rows, "The floor is a lower bound on the TSB, at that cone radius, of any set "
                         "that meets the limit on D_apx.");
    return rows;
}

/* Only those that the method reads. The seed is text, because JSON's integers stop at 2^63. */
static json_t *genalg_json(const floe_front_settings *settings)
{
    const floe_genalg_parameters *genalg = &settings->genalg;
    char seed[24];
    snprintf(seed, sizeof seed, "%" PRIu64, settings->seed);
    json_t *json = json_pack("{ss si si si}", "seed", seed, "population", genalg->population,
                             "patience", genalg->patience, "runs", genalg->runs);
    if (settings->method == FLOE_FRONT_GENALG_TS)
        json_object_set_new(
            json, "s", genalg->s == FLOE_GENALG_RAISE_S ? json_null() : json_integer(genalg->s));
    if (settings->method == FLOE_FRONT_GENALG_TB) {
        json_object_set_new(json, "b", json_pack("[ii]", genalg->b[0], genalg->b[1]));
        json_object_set_new(json, "x", json_pack("[ii]", genalg->x[0], genalg->x[1]));
    }
    return json;
}

json_t *front_json(named_front named)
{
    const floe_front_settings *of = &named.front->settings;
    bool *frozen = pinned_as(of, FLOE_PIN_FROZEN), *info = pinned_as(of, FLOE_PIN_INFO);
    table *rows = front_table(&named, 1, false);
    json_t *json = json_pack(
        "{so? si si ss ss sf sf si sb si so so so* so}", "name",
        named.name[0] ? json_of_text(named.name) : NULL, "N", of->length, "K", of->dimension,
        "method", floe_front_method_names[of->method], "objective",
        floe_front_objective_names[of->objective], "ebn0", of->settings.ebn0, "entropy_ebn0",
        of->settings.entropy_ebn0, "lambda", of->settings.lambda, "exact_q", of->settings.exact_q,
        "min_weight", of->min_weight, "pin_frozen", json_of_indices(frozen, of->length), "pin_info",
        json_of_indices(info, of->length), "genalg",
        of->method == FLOE_FRONT_TRELLIS ? NULL : genalg_json(of), "points", table_json(rows));
    table_destroy(rows);
    free(frozen);
    free(info);
    return json;
}
