#include "ui/reports/estimate_table.h"

#include <math.h>

#include "base/memory.h"
#include "ui/output/channel.h"
#include "ui/output/number.h"
#include "ui/reports/diagnosis.h"
#include "ui/reports/error_table.h"

static void add_interval(table *rows, floe_estimate rate)
{
    table_real(rows, "%.2e", rate.value);
    table_real(rows, "%.2e", rate.low);
    table_real(rows, "%.2e", rate.high);
}

static floe_estimate fer_of(const floe_fer_result *result)
{
    return result->decodings ? result->fer : (floe_estimate){NAN, NAN, NAN};
}

/* "235:0.31 123:0.12" in CSV. */
static void add_losses(table *rows, const floe_fer_result *result, int length)
{
    if (!result->lost_at) {
        table_blank(rows);
        return;
    }
    int count = 0;
    floe_fer_loss *losses = floe_fer_losses(result, length, &count);
    json_t *pairs = json_array();
    char *text = floe_strdup("");
    for (int i = 0; i < count; i++) {
        json_array_append_new(pairs, json_pack("[if]", losses[i].channel, losses[i].share));
        char *longer =
            floe_sprintf("%s%s%d:%.4g", text, i ? " " : "", losses[i].channel, losses[i].share);
        free(text);
        text = longer;
    }
    table_compound(rows, text, pairs);
    free(text);
    free(losses);
}

table *estimate_table_for_programs(const estimated_curve *curves, int count)
{
    static const char *const keys[] = {"fer",
                                       "fer_low",
                                       "fer_high",
                                       "estimated",
                                       "seconds",
                                       "converged",
                                       "floor_unknown",
                                       "method",
                                       "decodings",
                                       "fer_ml",
                                       "fer_ml_low",
                                       "fer_ml_high",
                                       "fer_undetected",
                                       "fer_undetected_low",
                                       "fer_undetected_high",
                                       "lost_at"};
    table *rows = table_create();
    error_places places = {0};
    for (int c = 0; c < count; c++)
        error_places_add(&places, curves[c].curve);
    error_table_place_columns(rows, places);
    for (int k = 0; k < FLOE_COUNT(keys); k++)
        table_column(rows, keys[k], NULL);
    for (int c = 0; c < count; c++)
        for (int p = 0; p < curves[c].count; p++) {
            const error_curve *curve = curves[c].curve;
            const floe_fer_result *result = &curves[c].results[p];
            error_table_place(rows, places, curve, &curve->points.points[p]);
            add_interval(rows, fer_of(result));
            table_flag(rows, true);
            table_real(rows, "%g", result->seconds);
            table_flag(rows, result->converged);
            table_flag(rows, result->floor_unknown);
            table_text(rows, floe_fer_method_names[result->method]);
            table_integer(rows, (long long)result->decodings);
            add_interval(rows, result->ml);
            add_interval(rows, result->undetected);
            add_losses(rows, result, curve->design->length);
        }
    return rows;
}

static void add_level_column(table *rows, const estimated_curve *estimates)
{
    const char *name = floe_channel_probability_name(estimates->curve->points.points->channel.kind);
    table_column(rows, NULL, name ? name : "Eb/N0");
}

static void add_level(table *rows, const estimated_curve *estimates, int p)
{
    const floe_channel_spec channel = estimates->curve->points.points[p].channel;
    table_real(rows, floe_channel_probability_name(channel.kind) ? "%.4g" : "%.2f",
               floe_channel_level(channel));
}

/* Until an error is seen, only the upper end says anything. */
static void add_rate(table *rows, floe_estimate rate)
{
    if (rate.value == 0 && rate.high > 0)
        table_real(rows, "< %.1e", rate.high);
    else
        table_real(rows, "%.2e", rate.value);
}

table *estimate_table_of_rates(const estimated_curve *estimates)
{
    static const char *const labels[] = {"FER", "95% from", "to", "+-", "method", "time", ""};
    const result_point *first = estimates->curve->points.points;
    table *rows = table_create();
    error_table_heading(rows, estimates->curve);
    table_heading(rows, "decoder %s, channel %s; the rates are estimates, aiming at +-%g %%",
                  floe_decoder_describe(first->decoder).text, channel_of_curve(first->channel).text,
                  100 * estimates->precision);
    add_level_column(rows, estimates);
    table_column(rows, NULL, first->channel.quantiser.bits ? "LLR step" : NULL);
    for (int l = 0; l < FLOE_COUNT(labels); l++)
        table_column(rows, NULL, labels[l]);
    bool cut_short = false, floor_unknown = false;
    for (int p = 0; p < estimates->count; p++) {
        const floe_fer_result *result = &estimates->results[p];
        const floe_estimate fer = fer_of(result);
        const double precision = 100 * floe_estimate_precision(fer);
        add_level(rows, estimates, p);
        table_real(
            rows, "%g",
            floe_channel_llr_step(first[p].channel, floe_design_rate(estimates->curve->design)));
        add_rate(rows, fer);
        table_real(rows, "%.2e", fer.low);
        table_real(rows, "%.2e", fer.high);
        table_real(rows, precision < 9.95 ? "%.1f%%" : "%.0f%%",
                   precision < 1000 ? precision : NAN);
        table_text(rows, floe_fer_method_names[result->method]);
        table_real(rows, "%.1f s", result->seconds);
        table_text(rows, result->floor_unknown ? "floor unknown"
                         : result->converged   ? ""
                                               : "cut short");
        floor_unknown |= result->floor_unknown;
        cut_short |= !result->floor_unknown && !result->converged;
    }
    if (cut_short)
        table_footnote(rows,
                       "cut short: the estimate ended before it reached the requested precision.");
    if (cut_short && !floe_fer_can_steer(first->decoder, first->channel))
        table_footnote(rows, "With this decoder and channel, errors can only be counted.");
    if (floor_unknown)
        table_footnote(
            rows, "floor unknown: the low-weight codewords could not be found, so the estimate may "
                  "miss an error floor, and the true rate may lie above the interval.");
    return rows;
}

static diagnosis diagnose(const estimated_curve *estimates, int p)
{
    const error_curve *curve = estimates->curve;
    return diagnosis_of(curve->design, curve->points.points[p].decoder, &estimates->results[p]);
}

/* Rates are shown with no more digits than they have earned. Returns whether this one is rough. */
static bool add_part(table *rows, floe_estimate part)
{
    const bool rough = part.value > 0 && floe_estimate_precision(part) > 1;
    if (part.value > 0)
        table_real(rows, rough ? "%.0e?" : "%.1e", part.value);
    else
        add_rate(rows, part);
    return rough;
}

/* The point of lowest rate that has this limit, or any where it is FLOE_LIMIT_UNKNOWN; or -1. */
static int lowest_with(const estimated_curve *estimates, floe_fer_limit wanted)
{
    int lowest = -1;
    for (int p = 0; p < estimates->count; p++) {
        const floe_fer_limit limit = diagnose(estimates, p).limit;
        if (limit != FLOE_LIMIT_UNKNOWN && (wanted == FLOE_LIMIT_UNKNOWN || limit == wanted) &&
            (lowest < 0 || estimates->results[p].fer.value < estimates->results[lowest].fer.value))
            lowest = p;
    }
    return lowest;
}

static void add_advice_at(table *rows, const estimated_curve *estimates, int p)
{
    const diagnosis found = diagnose(estimates, p);
    const floe_channel_spec channel = estimates->curve->points.points[p].channel;
    table_footnote(rows, "At %s the FER is %s.", channel_level_in_words(channel).text,
                   found.cause.text);
    table_footnote(rows, "%s", found.remedy.text);
}

/* For the lowest rate, and where the curve has run into a floor, also for the part above that. */
static void add_advice(table *rows, const estimated_curve *estimates)
{
    const int lowest = lowest_with(estimates, FLOE_LIMIT_UNKNOWN);
    const int above_floor = lowest_with(estimates, FLOE_LIMIT_DECODER);
    if (above_floor >= 0 && above_floor != lowest)
        add_advice_at(rows, estimates, above_floor);
    if (lowest >= 0)
        add_advice_at(rows, estimates, lowest);
}

table *estimate_table_of_causes(const estimated_curve *estimates)
{
    bool split = false, checked = false, traced = false, rough = false;
    for (int p = 0; p < estimates->count; p++) {
        const diagnosis found = diagnose(estimates, p);
        split |= !isnan(found.ml_share);
        traced |= found.losses.text[0] != '\0';
        checked |= !isnan(estimates->results[p].undetected.value);
    }
    if (!split)
        return NULL;
    table *rows = table_create();
    table_heading(
        rows, "Why it fails. In an ML error, the output is at least as likely as the sent word.");
    add_level_column(rows, estimates);
    table_column(rows, NULL, "ML errors");
    table_column(rows, NULL, "ML %");
    table_column(rows, NULL, "the rest");
    table_column(rows, NULL, checked ? "undetected" : NULL);
    table_column(rows, NULL, traced ? "sent path lost at bit channel" : NULL);
    for (int p = 0; p < estimates->count; p++) {
        const floe_fer_result *result = &estimates->results[p];
        const diagnosis found = diagnose(estimates, p);
        if (isnan(found.ml_share))
            continue;
        add_level(rows, estimates, p);
        rough |= add_part(rows, result->ml);
        table_real(rows, "%.0f", 100 * found.ml_share);
        table_real(rows, found.ml_share < 1 ? "%.1e" : "not seen",
                   result->fer.value * (1 - found.ml_share));
        rough |= add_part(rows, result->undetected);
        table_text(rows, found.losses.text);
    }
    if (rough)
        table_footnote(
            rows,
            "? marks a rate that rests on few errors, and may be off by a factor of 2 or more.");
    add_advice(rows, estimates);
    return rows;
}
