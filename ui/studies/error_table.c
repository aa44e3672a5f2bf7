#include "ui/studies/error_table.h"

#include <math.h>

#include "base/memory.h"
#include "decode/type.h"
#include "sim/simulation.h"

typedef struct {
    const result_point *first;
    bool one_line, some_bec, some_iterations, some_visits;
} overview;

static overview survey(const error_curve *curves, int count)
{
    overview seen = {.one_line = true};
    for (int c = 0; c < count; c++)
        for (int p = 0; p < curves[c].points.count; p++) {
            const result_point *point = &curves[c].points.points[p];
            seen.first = seen.first ? seen.first : point;
            seen.one_line &= same_error_line(seen.first, point);
            seen.some_bec |= point->channel.kind == FLOE_CHANNEL_BEC;
            const floe_effort_unit unit = floe_decoder_type_of(point->decoder.kind)->effort;
            seen.some_iterations |= unit == FLOE_EFFORT_ITERATIONS;
            seen.some_visits |= unit == FLOE_EFFORT_VISITS;
        }
    return seen;
}

static void add_heading(table *rows, const error_curve *curve)
{
    const floe_design *design = curve->design;
    const int check_bits = floe_precoder_check_bits(design->precoder);
    char *crc = check_bits ? floe_sprintf("%d CRC bits", check_bits) : floe_strdup("no CRC");
    table_heading(rows, "%.200s  (%d,%d), precoder %s, %s, Eb/N0 at rate %.4g", curve->label,
                  design->length, floe_design_dimension(design),
                  floe_precoder_describe(design->precoder).text, crc, floe_design_rate(design));
    free(crc);
}

static void add_columns(table *rows, overview seen, bool several)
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
        {"erasure", seen.some_bec ? "erasure" : NULL},
        {"ebn0", "Eb/N0"},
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

static void add_row(table *rows, const error_curve *curve, const result_point *point)
{
    const floe_design *design = curve->design;
    const floe_tally *tally = &point->tally;
    const floe_estimate fer = floe_tally_fer(tally);
    const double frames = (double)tally->frames, effort = (double)tally->effort / frames;
    table_text(rows, curve->label);
    table_integer(rows, design->length);
    table_integer(rows, floe_design_dimension(design));
    table_text(rows, floe_precoder_describe(design->precoder).text);
    table_integer(rows, floe_precoder_check_bits(design->precoder));
    table_real(rows, "%g", floe_design_rate(design));
    table_text(rows, floe_decoder_describe(point->decoder).text);
    table_text(rows, floe_channel_names[point->channel.kind]);
    table_real(rows, "%.4g",
               point->channel.kind == FLOE_CHANNEL_BEC ? point->channel.erasure : NAN);
    table_real(rows, "%.2f", point->channel.ebn0);
    table_integer(rows, (long long)tally->frames);
    table_integer(rows, (long long)tally->frame_errors);
    table_real(rows, "%.2e", fer.value);
    table_real(rows, "%.2e", fer.low);
    table_real(rows, "%.2e", fer.high);
    table_integer(rows, (long long)tally->bit_errors);
    table_real(rows, "%.2e", floe_tally_ber(tally, floe_design_dimension(design)));
    table_integer(rows, (long long)tally->ml_errors);
    table_real(rows, "%.2f", point->seconds);
    table_real(rows, "%.0f", point->seconds > 0 ? frames / point->seconds : NAN);
    const floe_effort_unit unit = floe_decoder_type_of(point->decoder.kind)->effort;
    table_real(rows, "%.1f", unit == FLOE_EFFORT_ITERATIONS ? effort : NAN);
    table_real(rows, "%.0f", unit == FLOE_EFFORT_VISITS ? effort : NAN);
}

table *error_table(const error_curve *curves, int count)
{
    const overview seen = survey(curves, count);
    table *rows = table_create();
    for (int c = 0; c < count; c++)
        add_heading(rows, &curves[c]);
    if (seen.first && seen.one_line)
        table_heading(rows, "decoder %s, channel %s",
                      floe_decoder_describe(seen.first->decoder).text,
                      floe_channel_names[seen.first->channel.kind]);
    add_columns(rows, seen, count > 1);
    for (int c = 0; c < count; c++)
        for (int p = 0; p < curves[c].points.count; p++)
            if (curves[c].points.points[p].tally.frames > 0)
                add_row(rows, &curves[c], &curves[c].points.points[p]);
    return rows;
}
