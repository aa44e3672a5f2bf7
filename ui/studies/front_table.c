#include "ui/studies/front_table.h"

#include <inttypes.h>
#include <math.h>

#include "base/memory.h"
#include "ui/output/json.h"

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
    table_footnote(rows, "TSB: an upper bound on the ML error rate of the set, randomly precoded.");
    table_footnote(rows,
                   "A list decoder may rank these otherwise: compare --sort fer goes by its rate.");
    table_footnote(rows, "floor: at that radius, no set within the limit has a smaller bound.");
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
