#include "ui/output/rates.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "sim/simulation.h"
#include "ui/output/json.h"

void json_put_rates(json_t *into, const char *prefix, const floe_tally *tally, int dimension)
{
    const floe_estimate fer = floe_tally_fer(tally);
    const struct {
        const char *key;
        json_t *value;
    } entries[] = {
        {"frames", json_of_count(tally->frames)},
        {"errors", json_of_count(tally->frame_errors)},
        {"fer", json_of_real(fer.value)},
        {"fer_low", json_of_real(fer.low)},
        {"fer_high", json_of_real(fer.high)},
        {"ber", json_of_real(floe_tally_ber(tally, dimension))},
    };
    for (int e = 0; e < FLOE_COUNT(entries); e++) {
        char *key = floe_sprintf("%s%s", prefix, entries[e].key);
        json_object_set_new(into, key, entries[e].value);
        free(key);
    }
}

void json_put_point(json_t *into, const result_point *point, bool tells_estimates)
{
    const bool known = result_point_has_rate(point), estimated = known && point->estimated;
    const floe_estimate fer = known ? result_point_fer(point) : (floe_estimate){NAN, NAN, NAN};
    json_object_set_new(into, "fer", json_of_real(fer.value));
    json_object_set_new(into, "fer_low", json_of_real(fer.low));
    json_object_set_new(into, "fer_high", json_of_real(fer.high));
    json_object_set_new(into, "decoder",
                        known ? json_string(floe_decoder_describe(point->decoder).text)
                              : json_null());
    if (!tells_estimates)
        return;
    json_object_set_new(into, "estimated", json_boolean(point->estimated));
    json_object_set_new(into, "converged",
                        point->estimated ? json_boolean(point->estimate.converged) : json_null());
    json_object_set_new(into, "floor_unknown",
                        estimated ? json_boolean(point->estimate.floor_unknown) : json_null());
}

number_text rate_text(const result_point *point)
{
    const floe_estimate fer = result_point_fer(point);
    const bool seen = fer.value > 0 || fer.high == 0;
    number_text result;
    snprintf(result.text, sizeof result.text, "%s%s%.*e%s", point->estimated ? "~" : "",
             seen ? "" : "< ", seen ? 2 : 1, seen ? fer.value : fer.high,
             point->estimated && !point->estimate.converged ? "?" : "");
    return result;
}

void table_rate(table *rows, const result_point *point)
{
    const double fer = result_point_fer(point).value;
    if (point->estimated && !isnan(fer))
        table_real_as(rows, rate_text(point).text, fer);
    else
        table_real(rows, "%.2e", fer);
}

number_text rate_brief(const result_point *point)
{
    const floe_estimate fer = result_point_fer(point);
    const bool seen = fer.value > 0 || fer.high == 0;
    char padded[24];
    snprintf(padded, sizeof padded, "%.1e", seen ? fer.value : fer.high);
    const char *power = strchr(padded, 'e');
    number_text result;
    snprintf(result.text, sizeof result.text, "%s%.3se%ld%s", seen ? "" : "<", padded,
             power ? strtol(power + 1, NULL, 10) : 0, point->estimate.floor_unknown ? "?" : "");
    return result;
}

number_text rate_margin(const result_point *point)
{
    const double precision = floe_estimate_precision(result_point_fer(point));
    number_text result = {""};
    if (isfinite(precision))
        snprintf(result.text, sizeof result.text, precision < 0.995 ? "±%.0f %%" : "×%.2g",
                 precision < 0.995 ? fmax(100 * precision, 1) : fmin(1 + precision, 99));
    return result;
}

void rate_marks_note(rate_marks *self, const result_point *point)
{
    if (!point->estimated || !result_point_has_rate(point))
        return;
    self->estimated = true;
    self->floor_unknown |= point->estimate.floor_unknown;
    self->cut_short |= !point->estimate.converged && !point->estimate.floor_unknown;
}

void rate_marks_explain(rate_marks marks, table *rows)
{
    if (marks.estimated)
        table_footnote(rows, "~ marks a rate that is estimated, not counted.");
    if (marks.cut_short)
        table_footnote(rows,
                       "? marks an estimate that ended before it reached the requested precision.");
    if (marks.floor_unknown)
        table_footnote(
            rows,
            "? marks an estimate that may miss an error floor, so the true rate may be higher.");
}
