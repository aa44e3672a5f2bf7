#include "ui/reports/list_front.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "channel/capacity.h"
#include "ui/output/json.h"
#include "ui/output/rates.h"

static int terms_at(const floe_design *design, int channel)
{
    const bool counts = design->precoder.kind == FLOE_PRECODER_EXPLICIT && design->expressions &&
                        !design->set[channel];
    return counts ? design->expressions[channel].count : 0;
}

expression_size expression_size_of(const floe_design *design)
{
    expression_size size = {0};
    for (int i = 0; i < design->length; i++) {
        size.expressions += terms_at(design, i) > 0;
        size.terms += terms_at(design, i);
    }
    return size;
}

floe_estimate list_front_height(const list_front *front, const list_measure *measure)
{
    return front->target > 0                       ? measure->required
           : result_point_has_rate(&measure->rate) ? result_point_fer(&measure->rate)
                                                   : (floe_estimate){NAN, NAN, NAN};
}

static double normal_approximation(const list_front *front)
{
    return front->target > 0
               ? floe_normal_approximation_ebn0(front->length, front->dimension, front->target)
               : (double)floe_normal_approximation(front->length, front->dimension,
                                                   front->settings.ebn0);
}

/* ---- Rows ---- */

static void add_height(table *rows, const list_front *front, const list_measure *measure,
                       rate_marks *marks)
{
    if (front->target > 0) {
        table_real(rows, "~%.2f", measure->required.value);
    } else if (result_point_has_rate(&measure->rate)) {
        table_text(rows, rate_text(&measure->rate).text);
        rate_marks_note(marks, &measure->rate);
    } else {
        table_blank(rows);
    }
}

table *list_front_table(named_list_front named)
{
    const list_front *front = named.front;
    const bool is_free = strcmp(front->precoder.text, "free") == 0, aims = front->target > 0;
    table *rows = table_create();
    table_heading(rows, "%s%s(%d,%d), precoder %s: %s %g%s", named.name, *named.name ? "  " : "",
                  front->length, front->dimension, front->precoder.text,
                  aims ? "the Eb/N0 in dB for a FER of" : "the FER at Eb/N0",
                  aims ? front->target : front->settings.ebn0, aims ? "" : " dB");
    const char *const labels[] = {"L",
                                  "decoder",
                                  aims ? "Eb/N0" : "FER",
                                  "from",
                                  "to",
                                  *front->reference.text ? front->reference.text : NULL,
                                  "normal approx.",
                                  is_free ? "expressions" : NULL,
                                  is_free ? "terms" : NULL};
    for (int c = 0; c < FLOE_COUNT(labels); c++)
        table_column(rows, NULL, labels[c]);
    const char *format = aims ? "%.2f" : "%.2e";
    rate_marks marks = {0};
    for (int p = 0; p < front->count; p++) {
        const tuned_point *point = &front->points[p];
        const expression_size size = expression_size_of(point->design->design);
        table_integer(rows, point->design->settings.list);
        table_text(rows, floe_decoder_describe(point->own.rate.decoder).text);
        add_height(rows, front, &point->own, &marks);
        table_real(rows, format, list_front_height(front, &point->own).low);
        table_real(rows, format, list_front_height(front, &point->own).high);
        add_height(rows, front, &point->reference, &marks);
        table_real(rows, format, normal_approximation(front));
        table_integer(rows, size.expressions);
        table_integer(rows, size.terms);
    }
    table_footnote(
        rows,
        "from and to give the 95 %% confidence interval, on noise that the search did not see.");
    if (aims)
        table_footnote(rows, "~ marks an Eb/N0 that was found from estimated error rates.");
    rate_marks_explain(marks, rows);
    if (*front->reference.text)
        table_footnote(rows, "%s has CRC-11, and is decoded by CA-SCL with the same L.",
                       front->reference.text);
    table_footnote(
        rows, "The normal approximation estimates the best that any code of this size can do.");
    return rows;
}

/* ---- JSON ---- */

static void put(json_t *into, const char *prefix, const char *key, json_t *value)
{
    char *whole = floe_sprintf("%s%s", prefix, key);
    json_object_set_new(into, whole, value);
    free(whole);
}

static void put_measure(json_t *into, const char *prefix, const list_front *front,
                        const list_measure *measure)
{
    const result_point *rate = &measure->rate;
    put(into, prefix, "decoder", json_string(floe_decoder_describe(rate->decoder).text));
    json_put_rates(into, prefix, &rate->tally, front->dimension);
    if (rate->estimated) {
        static const char *const counts[] = {"frames", "errors", "ber"};
        for (int c = 0; c < FLOE_COUNT(counts); c++)
            put(into, prefix, counts[c], json_null());
        put(into, prefix, "fer", json_of_real(rate->estimate.fer.value));
        put(into, prefix, "fer_low", json_of_real(rate->estimate.fer.low));
        put(into, prefix, "fer_high", json_of_real(rate->estimate.fer.high));
    }
    put(into, prefix, "estimated", json_boolean(rate->estimated));
    put(into, prefix, "converged",
        rate->estimated ? json_boolean(rate->estimate.converged) : json_null());
    put(into, prefix, "floor_unknown",
        rate->estimated ? json_boolean(rate->estimate.floor_unknown) : json_null());
    put(into, prefix, "required_ebn0", json_of_real(measure->required.value));
    put(into, prefix, "required_ebn0_low", json_of_real(measure->required.low));
    put(into, prefix, "required_ebn0_high", json_of_real(measure->required.high));
}

json_t *tuned_point_json(const list_front *front, const tuned_point *point)
{
    json_t *json = json_object();
    put_measure(json, "", front, &point->own);
    const bool compared = *front->reference.text;
    put(json, "", "reference", compared ? json_of_text(front->reference.text) : json_null());
    if (compared) {
        put(json, "", "reference_precoder", json_string("crc:crc11"));
        put_measure(json, "reference_", front, &point->reference);
    }
    put(json, "", "target", front->target > 0 ? json_real(front->target) : json_null());
    put(json, "", "normal_approximation",
        json_of_real(floe_normal_approximation(front->length, front->dimension,
                                               point->design->settings.ebn0)));
    put(json, "", "normal_approximation_ebn0",
        json_of_real(front->target > 0 ? normal_approximation(front) : NAN));
    const floe_design *design = point->design->design;
    const expression_size size = expression_size_of(design);
    const bool is_explicit = design->precoder.kind == FLOE_PRECODER_EXPLICIT;
    put(json, "", "expression_count", is_explicit ? json_integer(size.expressions) : json_null());
    put(json, "", "term_count", is_explicit ? json_integer(size.terms) : json_null());
    return json;
}

void tuned_point_put_expressions(json_t *into, const tuned_point *point)
{
    const floe_design *design = point->design->design;
    if (design->precoder.kind != FLOE_PRECODER_EXPLICIT)
        return;
    json_t *sums = json_array();
    for (int i = 0; i < design->length; i++) {
        if (!terms_at(design, i))
            continue;
        json_t *terms = json_array();
        for (int t = 0; t < terms_at(design, i); t++)
            json_array_append_new(terms, json_integer(design->expressions[i].terms[t]));
        json_array_append_new(sums, json_pack("{si so}", "channel", i, "terms", terms));
    }
    json_object_set_new(into, "expressions", sums);
}

/* ---- The plot ---- */

static void add_measures(plot_series *series, const list_front *front, bool of_reference)
{
    series->hollow = front->target > 0;
    for (int p = 0; p < front->count; p++) {
        const tuned_point *point = &front->points[p];
        const list_measure *measure = of_reference ? &point->reference : &point->own;
        const floe_estimate height = list_front_height(front, measure);
        series->hollow |= measure->rate.estimated;
        plot_add_interval(series, log2(point->design->settings.list), height.value, height.low,
                          height.high);
    }
}

plot *list_front_plot(const named_list_front *fronts, int count)
{
    const list_front *first = fronts[0].front;
    const bool aims = first->target > 0;
    char *title =
        floe_sprintf(aims ? "(%d,%d) at a FER of %g" : "(%d,%d) at %.4g dB", first->length,
                     first->dimension, aims ? first->target : first->settings.ebn0);
    plot *drawn =
        plot_create(title, "log2 of the list size L", aims ? "Eb/N0 needed (dB)" : "FER", !aims);
    free(title);
    plot_series *limit = plot_add_series(drawn, PLOT_DASHED, PLOT_NEUTRAL, "normal approximation");
    if (*first->reference.text)
        add_measures(
            plot_add_series(drawn, PLOT_LINE_MARKS, count, "%s, CRC-11", first->reference.text),
            first, true);
    int least = INT32_MAX, most = 1;
    for (int f = 0; f < count; f++) {
        const list_front *front = fronts[f].front;
        char *label = floe_strdup(*fronts[f].name ? fronts[f].name : "tuned");
        /* The title holds for the first front, so another that differs says how. */
        if (front->length != first->length || front->dimension != first->dimension)
            floe_append(&label, " ", "(%d,%d)", front->length, front->dimension);
        if (aims ? front->target != first->target : front->settings.ebn0 != first->settings.ebn0)
            floe_append(&label, " ", aims ? "at %g" : "at %.4g dB",
                        aims ? front->target : front->settings.ebn0);
        add_measures(plot_add_series(drawn, PLOT_LINE_MARKS, f, "%s", label), front, false);
        free(label);
        for (int p = 0; p < front->count; p++) {
            least = FLOE_MIN(least, front->points[p].design->settings.list);
            most = FLOE_MAX(most, front->points[p].design->settings.list);
        }
    }
    plot_add_point(limit, log2(FLOE_MIN(least, most)), normal_approximation(first));
    plot_add_point(limit, log2(most), normal_approximation(first));
    return drawn;
}
