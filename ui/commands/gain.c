/* Where stored curves cross a target error rate, and how far apart they lie there. */
#include <math.h>

#include "base/memory.h"
#include "bounds/curves.h"
#include "fer/analysis.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/simulating.h"
#include "ui/output/rates.h"

typedef struct {
    double target;
    bool by_bits;
    bool tells_estimates;
    bool has_figure;
    floe_figure_id figure;
} question;

/* Of one design under one decoder and kind of channel. */
typedef struct {
    const record *design;
    const result_point *line;   /* its first point */
    const result_point *worse;  /* the last point above the target, or NULL */
    const result_point *better; /* the point after that, or NULL */
    floe_estimate ebn0;         /* NaN where the points do not tell */
    floe_value bound;           /* the Eb/N0 at which the figure crosses */
} crossing;

typedef struct {
    crossing *items;
    int count;
} crossing_list;

static bool read_question(const call *self, question *asked, floe_error *error)
{
    const char *figure = call_option(self, "figure");
    *asked = (question){.target = 1e-3, .by_bits = call_flag(self, "ber"), .has_figure = figure};
    asked->tells_estimates = simulating_shows_estimates(self);
    if (figure && asked->by_bits)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the bounds are frame error rates; leave out --figure or --ber");
    return call_real(self, "target", 1e-15, 0.9, &asked->target, error) &&
           (!figure || floe_figure_parse(figure, &asked->figure, error));
}

/* A BER has no interval, since bit errors come in bursts. */
static floe_estimate rate_at(const question *asked, const record *design, const result_point *point)
{
    if (!asked->by_bits)
        return result_point_fer(point);
    const int dimension = floe_design_dimension(design->design);
    return (floe_estimate){floe_tally_ber(&point->tally, dimension), NAN, NAN};
}

/* `points` are those of one line, by rising Eb/N0. */
static crossing find_crossing(const question *asked, const record *design, result_points points)
{
    double *ebn0 = FLOE_NEW(double, points.count);
    floe_estimate *rates = FLOE_NEW(floe_estimate, points.count);
    for (int p = 0; p < points.count; p++) {
        ebn0[p] = points.points[p].channel.ebn0;
        rates[p] = rate_at(asked, design, &points.points[p]);
    }
    const floe_crossing found = floe_curve_crossing(ebn0, rates, points.count, asked->target);
    free(rates);
    free(ebn0);
    const int after = found.first_below;
    return (crossing){.design = design,
                      .line = points.points,
                      .worse = after > 0 ? &points.points[after - 1] : NULL,
                      .better = after < points.count ? &points.points[after] : NULL,
                      .ebn0 = found.ebn0};
}

static crossing_list find_crossings(const question *asked, record_list designs,
                                    const error_curve *curves)
{
    int most = 0;
    for (int d = 0; d < designs.count; d++)
        most += curves[d].points.count;
    crossing_list list = {FLOE_NEW(crossing, most), 0};
    for (int d = 0; d < designs.count; d++) {
        const result_points all = curves[d].points;
        for (int first = 0, end = 0; first < all.count; first = end) {
            while (end < all.count && same_error_line(&all.points[first], &all.points[end]))
                end++;
            const result_points line = {all.points + first, end - first};
            list.items[list.count++] = find_crossing(asked, designs.records[d], line);
        }
    }
    return list;
}

/* The figures hold on AWGN only, and are taken at the list size of the line's decoder. */
static bool find_bound(const call *self, const question *asked, crossing *found, floe_error *error)
{
    if (!asked->has_figure || !floe_channel_is_plain_awgn(found->line->channel))
        return true;
    const floe_decoder_spec decoder = found->line->decoder;
    floe_settings settings = found->design->settings;
    settings.list = floe_decoder_has_list(decoder.kind) ? decoder.list : 1;
    return floe_required_ebn0(found->design->design, &settings, asked->figure, asked->target,
                              self->progress, &found->bound, error);
}

static void add_columns(table *rows, const question *asked, bool all_awgn)
{
    const bool intervals = !asked->by_bits;
    table_column(rows, "design", "design");
    table_column(rows, "decoder", "decoder");
    table_column(rows, "channel", all_awgn ? NULL : "channel");
    table_column(rows, "ebn0", "Eb/N0");
    table_column(rows, "ebn0_low", intervals ? "95% from" : NULL);
    table_column(rows, "ebn0_high", intervals ? "to" : NULL);
    table_column(rows, "gain", "gain");
    table_column(rows, "gain_margin", intervals ? "+-" : NULL);
    table_column(rows, "figure_ebn0",
                 asked->has_figure ? floe_figure_about(asked->figure)->label : NULL);
    table_column(rows, "gap", asked->has_figure ? "gap" : NULL);
    table_column(rows, "worse_ebn0", "between");
    table_column(rows, "better_ebn0", "and");
    table_column(rows, "worse_errors", "errors");
    table_column(rows, "better_errors", "and");
    table_column(rows, asked->tells_estimates ? "estimated" : NULL, NULL);
    table_column(rows, asked->tells_estimates ? "converged" : NULL, NULL);
}

/* People never see -0.00. */
static void add_difference(table *rows, double decibels)
{
    table_real(rows, fabs(decibels) < 0.005 ? "0.00" : "%.2f", decibels);
}

static void add_bound(table *rows, const crossing *found)
{
    const floe_value_status status = found->bound.status;
    const bool known = status == FLOE_VALUE_KNOWN || status == FLOE_VALUE_OUT_OF_RANGE;
    const double bound = known ? (double)found->bound.number : NAN;
    table_real(rows, status == FLOE_VALUE_OUT_OF_RANGE ? "%.2f!" : "%.2f", bound);
    add_difference(rows, found->ebn0.value - bound);
}

/* Adds those of the two points that the crossing rests on. */
static rate_marks marks_of(const crossing *found, rate_marks marks)
{
    if (found->worse)
        rate_marks_note(&marks, found->worse);
    if (found->better)
        rate_marks_note(&marks, found->better);
    return marks;
}

static void add_row(table *rows, const crossing *found, const crossing *baseline)
{
    const floe_estimate base = baseline == found ? (floe_estimate){NAN, NAN, NAN} : baseline->ebn0;
    const result_point *const sides[] = {found->worse, found->better};
    table_text(rows, record_label(found->design));
    table_text(rows, floe_decoder_describe(found->line->decoder).text);
    table_text(rows, floe_channel_describe(found->line->channel).text);
    const rate_marks marks = marks_of(found, (rate_marks){0});
    const bool converged = !marks.cut_short && !marks.floor_unknown;
    table_real(rows, !marks.estimated ? "%.2f" : converged ? "~%.2f" : "~%.2f?", found->ebn0.value);
    table_real(rows, "%.2f", found->ebn0.low);
    table_real(rows, "%.2f", found->ebn0.high);
    add_difference(rows, base.value - found->ebn0.value);
    table_real(rows, "%.2f", floe_gain_margin(base, found->ebn0));
    add_bound(rows, found);
    for (int s = 0; s < FLOE_COUNT(sides); s++)
        table_real(rows, "%.2f", sides[s] ? sides[s]->channel.ebn0 : NAN);
    for (int s = 0; s < FLOE_COUNT(sides); s++)
        if (sides[s] && !sides[s]->estimated)
            table_integer(rows, (long long)sides[s]->tally.frame_errors);
        else
            table_blank(rows);
    table_flag(rows, marks.estimated);
    if (marks.estimated)
        table_flag(rows, converged);
    else
        table_blank(rows);
}

static void explain_blank(table *rows, const crossing *found)
{
    const char *label = record_label(found->design);
    const floe_decoder_spec decoder = found->line->decoder;
    if (!found->better)
        table_footnote(rows, "%s under %s is still above the target at %g dB.", label,
                       floe_decoder_describe(decoder).text, found->worse->channel.ebn0);
    else if (!found->worse)
        table_footnote(rows, "%s under %s is already below the target at %g dB.", label,
                       floe_decoder_describe(decoder).text, found->better->channel.ebn0);
    else if (found->better->estimated)
        table_footnote(
            rows, "The estimate for %s under %s is too rough at %g dB; give fer more --seconds.",
            label, floe_decoder_describe(decoder).text, found->better->channel.ebn0);
    else
        table_footnote(rows, "%s under %s has no errors at %g dB; simulate more there.", label,
                       floe_decoder_describe(decoder).text, found->better->channel.ebn0);
}

/* A code with a CRC under CA-SCL is a rival of one without under SCL. */
static bool are_rivals(const crossing *a, const crossing *b)
{
    result_point lines[] = {*a->line, *b->line};
    for (int l = 0; l < FLOE_COUNT(lines); l++)
        if (lines[l].decoder.kind == FLOE_DECODER_CA_SCL)
            lines[l].decoder.kind = FLOE_DECODER_SCL;
    return same_error_line(&lines[0], &lines[1]);
}

/* The rows of one decoder and channel stand together, under the first of them. */
static table *crossing_table(const question *asked, crossing_list list)
{
    bool all_awgn = true;
    for (int c = 0; c < list.count; c++)
        all_awgn &= floe_channel_is_plain_awgn(list.items[c].line->channel);
    table *rows = table_create();
    table_heading(rows, "Eb/N0 in dB for a %s of %g, and the gain over the first design",
                  asked->by_bits ? "BER" : "FER", asked->target);
    add_columns(rows, asked, all_awgn);
    rate_marks marks = {0};
    bool *shown = FLOE_NEW(bool, list.count);
    for (int first = 0; first < list.count; first++)
        for (int c = first; c < list.count; c++) {
            if (shown[c] || !are_rivals(&list.items[first], &list.items[c]))
                continue;
            shown[c] = true;
            marks = marks_of(&list.items[c], marks);
            add_row(rows, &list.items[c], &list.items[first]);
            if (isnan(list.items[c].ebn0.value))
                explain_blank(rows, &list.items[c]);
        }
    free(shown);
    rate_marks_explain(marks, rows);
    return rows;
}

static bool answer(const call *self, const question *asked, crossing_list list, floe_error *error)
{
    if (list.count == 0)
        return FLOE_FAIL(error, FLOE_ERROR_NOT_FOUND,
                         "there is no curve to read; simulate points on both sides of the target");
    for (int c = 0; c < list.count; c++)
        if (!find_bound(self, asked, &list.items[c], error))
            return false;
    json_t *about = json_pack("{s:f, s:s, s:s?}", "target", asked->target, "error_rate",
                              asked->by_bits ? "ber" : "fer", "figure",
                              asked->has_figure ? floe_figure_about(asked->figure)->key : NULL);
    present_table_under(self, crossing_table(asked, list), about, "crossings");
    return true;
}

static bool run_gain(call *self, floe_error *error)
{
    question asked;
    record_list designs;
    if (!read_question(self, &asked, error) || !resolve_designs(self, false, &designs, error))
        return false;
    error_curve *curves = simulating_curves(designs);
    const point_choice which =
        asked.tells_estimates && !asked.by_bits ? POINTS_SUREST : POINTS_COUNTED;
    bool ok = simulating_load(self, which, curves, designs.count, error);
    if (ok) {
        const crossing_list list = find_crossings(&asked, designs, curves);
        ok = answer(self, &asked, list, error);
        free(list.items);
    }
    simulating_curves_free(curves, designs.count);
    record_list_free(&designs);
    return ok;
}

static const option gain_options[] = {
    {"target", "P", .help = "the error rate to reach (default 1e-3)"},
    {"ber", .help = "the target is a bit error rate instead of a FER"},
    {"figure", "METRIC", "also show where this bound reaches the target, and the gap to it",
     .completes = WORD_FIGURE},
    {"decoder", "D", "use only this decoder, and with --list only that list size",
     .choices = floe_decoder_names},
    {"channel", "C", "use only this channel", .choices = floe_channel_names},
    {"estimates",
     .help = "use the estimates of fer for JSON and CSV, which otherwise use only counts"},
    {0},
};

const command gain_command = {
    .name = "gain",
    .operands = "DESIGN...",
    .summary = "compare the Eb/N0 at which curves reach an error rate",
    .details = "It reads stored curves, so first run simulate or fer on both sides of the target. "
               "The Eb/N0 is interpolated in the logarithm of the error rate between the last "
               "point above the target and the next. Keep those points close, because the "
               "confidence interval does not allow for curvature. A BER has no interval.\n"
               "Each gain is relative to the first design with the same decoder and channel, where "
               "SCL and CA-SCL count as the same. Its margin treats the two curves as independent.",
    .example = "gain nr:128,96 mwd:128,96 --list 8 --target 1e-4 --figure aub",
    .topic = TOPIC_SIMULATION,
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options = gain_options,
    .takes = TAKES_DESIGN | TAKES_TABLE,
    .run = run_gain,
};
