#include "ui/reports/error_table.h"

#include <math.h>

#include "base/memory.h"
#include "code/matching.h"
#include "decode/type.h"
#include "sim/simulation.h"
#include "ui/output/channel.h"
#include "ui/output/rates.h"

typedef struct {
    const result_point *first;
    error_places places;
    bool one_line, some_iterations, some_visits;
} overview;

static overview survey(const error_curve *curves, int count)
{
    overview seen = {.one_line = true};
    for (int c = 0; c < count; c++)
        error_places_add(&seen.places, &curves[c]);
    for (int c = 0; c < count; c++)
        for (int p = 0; p < curves[c].points.count; p++) {
            const result_point *point = &curves[c].points.points[p];
            seen.first = seen.first ? seen.first : point;
            seen.one_line &= same_error_line(seen.first, point);
            const floe_effort_unit unit = floe_decoder_type_of(point->decoder.kind)->effort;
            seen.some_iterations |= unit == FLOE_EFFORT_ITERATIONS;
            seen.some_visits |= unit == FLOE_EFFORT_VISITS;
        }
    return seen;
}

void error_table_heading(table *rows, const error_curve *curve)
{
    const floe_design *design = curve->design;
    const char *crc = floe_precoder_check_bits(design->precoder) ? "" : ", no CRC";
    table_heading(rows, "%.200s  %s, precoder %s%s, Eb/N0 at rate %.4g", curve->label,
                  floe_design_full_label(design).text, floe_precoder_label(design->precoder).text,
                  crc, floe_design_rate(design));
}

/* Scripts count on the released columns, which have `erasure` whatever the channel. */
static const unsigned ALWAYS_LISTED = 1u << FLOE_CHANNEL_BEC;

static const char *probability_key(error_places places, floe_channel_kind kind)
{
    return (places.channels | ALWAYS_LISTED) >> kind & 1 ? floe_channel_probability_name(kind)
                                                         : NULL;
}

void error_places_add(error_places *places, const error_curve *curve)
{
    places->systematic |= curve->design->systematic;
    for (int p = 0; p < curve->points.count; p++) {
        const floe_channel_spec channel = curve->points.points[p].channel;
        places->channels |= 1u << channel.kind;
        places->coarse |= channel.quantiser.bits != 0;
    }
}

static void add_level_columns(table *rows, error_places places, bool shown)
{
    for (floe_channel_kind kind = 0; floe_channel_names[kind]; kind++) {
        const char *key = probability_key(places, kind);
        if (key)
            table_column(rows, key, shown && places.channels >> kind & 1 ? key : NULL);
    }
    table_column(rows, "ebn0", shown ? "Eb/N0" : NULL);
    if (places.coarse) {
        table_column(rows, "llr_bits", shown ? "LLR bits" : NULL);
        table_column(rows, "llr_step", shown ? "step" : NULL);
    }
}

static void add_level(table *rows, error_places places, floe_channel_spec channel, double rate)
{
    for (floe_channel_kind kind = 0; floe_channel_names[kind]; kind++)
        if (probability_key(places, kind))
            table_real(rows, "%.4g", kind == channel.kind ? floe_channel_level(channel) : NAN);
    table_real(rows, "%.2f", channel.ebn0);
    if (channel.quantiser.bits) {
        table_integer(rows, channel.quantiser.bits);
        table_real(rows, "%g", floe_channel_llr_step(channel, rate));
    } else if (places.coarse) {
        table_blank(rows);
        table_blank(rows);
    }
}

static void add_place_columns(table *rows, overview seen, bool several, bool shown)
{
    const char *const columns[][2] = {
        {"design", several ? "design" : NULL},
        {"N"},
        {"K"},
        {"precoder"},
        {"crc_bits"},
        {"rate"},
        {"decoder", seen.one_line ? NULL : "decoder"},
        {"channel", seen.one_line ? NULL : "channel"},
    };
    for (int c = 0; c < FLOE_COUNT(columns); c++)
        table_column(rows, columns[c][0], shown ? columns[c][1] : NULL);
    add_level_columns(rows, seen.places, shown);
    if (seen.places.systematic)
        table_column(rows, "systematic", NULL);
}

void error_table_place_columns(table *rows, error_places places)
{
    add_place_columns(rows, (overview){.places = places}, false, false);
}

static void add_rate_columns(table *rows, overview seen)
{
    const char *const columns[][2] = {
        {"frames", "frames"},
        {"errors", "errors"},
        {"fer", "FER"},
        {"fer_low", "95% from"},
        {"fer_high", "to"},
        {"bit_errors"},
        {"ber", "BER"},
        {"ml_errors", "ML"},
        {"seconds"},
        {"frames_per_second", "frames/s"},
        {"mean_iterations", seen.some_iterations ? "iterations" : NULL},
        {"mean_visits", seen.some_visits ? "visits" : NULL},
    };
    for (int c = 0; c < FLOE_COUNT(columns); c++)
        table_column(rows, columns[c][0], columns[c][1]);
}

void error_table_place(table *rows, error_places places, const error_curve *curve,
                       const result_point *point)
{
    const floe_design *design = curve->design;
    table_text(rows, curve->label);
    table_length(rows, design);
    table_integer(rows, floe_design_dimension(design));
    table_precoder(rows, design->precoder);
    table_integer(rows, floe_precoder_check_bits(design->precoder));
    table_real(rows, "%g", floe_design_rate(design));
    table_text(rows, floe_decoder_describe(point->decoder).text);
    table_text(rows, floe_channel_names[point->channel.kind]);
    add_level(rows, places, point->channel, floe_design_rate(design));
    if (places.systematic)
        table_flag(rows, design->systematic);
}

static void add_count(table *rows, const result_point *point, uint64_t count)
{
    if (point->estimated)
        table_blank(rows);
    else
        table_integer(rows, (long long)count);
}

static void add_rates(table *rows, const result_point *point, int dimension)
{
    const floe_tally *tally = &point->tally;
    const floe_estimate fer = result_point_fer(point);
    const double frames = point->estimated ? NAN : (double)tally->frames;
    const double effort = (double)tally->effort / frames;
    add_count(rows, point, tally->frames);
    add_count(rows, point, tally->frame_errors);
    table_rate(rows, point);
    table_real(rows, "%.2e", fer.low);
    table_real(rows, "%.2e", fer.high);
    add_count(rows, point, tally->bit_errors);
    table_real(rows, "%.2e", point->estimated ? NAN : floe_tally_ber(tally, dimension));
    add_count(rows, point, tally->ml_errors);
    table_real(rows, "%.2f", point->seconds);
    table_real(rows, "%.0f", point->seconds > 0 ? frames / point->seconds : NAN);
    const floe_effort_unit unit = floe_decoder_type_of(point->decoder.kind)->effort;
    table_real(rows, "%.1f", unit == FLOE_EFFORT_ITERATIONS ? effort : NAN);
    table_real(rows, "%.0f", unit == FLOE_EFFORT_VISITS ? effort : NAN);
}

static void add_standing(table *rows, const result_point *point)
{
    table_flag(rows, point->estimated);
    if (point->estimated) {
        table_flag(rows, point->estimate.converged);
        table_flag(rows, point->estimate.floor_unknown);
    } else {
        table_blank(rows);
        table_blank(rows);
    }
}

table *error_table(const error_curve *curves, int count, bool tells_estimates)
{
    const overview seen = survey(curves, count);
    table *rows = table_create();
    for (int c = 0; c < count; c++)
        error_table_heading(rows, &curves[c]);
    if (seen.first && seen.one_line)
        table_heading(rows, "decoder %s, channel %s",
                      floe_decoder_describe(seen.first->decoder).text,
                      channel_of_curve(seen.first->channel).text);
    add_place_columns(rows, seen, count > 1, true);
    add_rate_columns(rows, seen);
    static const char *const standing_keys[] = {"estimated", "converged", "floor_unknown"};
    for (int k = 0; tells_estimates && k < FLOE_COUNT(standing_keys); k++)
        table_column(rows, standing_keys[k], NULL);
    rate_marks marks = {0};
    for (int c = 0; c < count; c++)
        for (int p = 0; p < curves[c].points.count; p++) {
            const result_point *point = &curves[c].points.points[p];
            if (!result_point_has_rate(point))
                continue;
            error_table_place(rows, seen.places, &curves[c], point);
            add_rates(rows, point, floe_design_dimension(curves[c].design));
            if (tells_estimates)
                add_standing(rows, point);
            rate_marks_note(&marks, point);
        }
    table_hide_empty_columns(rows);
    rate_marks_explain(marks, rows);
    return rows;
}
