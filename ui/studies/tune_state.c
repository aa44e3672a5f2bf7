#include "ui/studies/tune_state.h"

#include <inttypes.h>
#include <math.h>

#include "base/memory.h"
#include "base/text.h"
#include "code/matching.h"
#include "plugins/recipe.h"
#include "store/fingerprint.h"
#include "ui/output/rates.h"

#define TALLY_FORM "[IIIII]"

static const struct {
    const char *method;
    int most_length;
    bool takes_snr, takes_list;
} start_methods[] = {
    {"nr", 1024, false, false},       {"pw", 8192, false, false},  {"rm", 8192, true, false},
    {"rm-polar", 8192, true, false},  {"mwd", 2048, false, false}, {"bgr-mwd", 1024, true, true},
    {"bgr-mwd-pw", 1024, true, true}, {"ebch", 1024, true, false}, {"subcode", 8192, true, false},
};

static bool add_starts(const floe_tune_settings *settings, floe_match match,
                       floe_progress *progress, design_list *starts)
{
    for (int m = 0; m < FLOE_COUNT(start_methods); m++) {
        if (!floe_report(progress, 0, "starting sets"))
            return false;
        if (settings->length > start_methods[m].most_length)
            continue;
        char *recipe = floe_sprintf("%s:%d,%d", start_methods[m].method, settings->length,
                                    settings->dimension);
        if (match != FLOE_MATCH_NONE)
            floe_append(&recipe, ",", "match=%s", floe_match_names[match]);
        if (start_methods[m].takes_snr)
            floe_append(&recipe, ",", "ebn0=%.17g", settings->settings.ebn0);
        if (start_methods[m].takes_list)
            floe_append(&recipe, ",", "list=%d", settings->settings.list);
        floe_design *design = floe_recipe_design(recipe, &settings->precoder, NULL);
        free(recipe);
        if (design)
            design_list_add(starts, design);
    }
    return true;
}

bool tune_add_starts(const floe_tune_settings *settings, floe_progress *progress,
                     design_list *starts)
{
    floe_match matches[FLOE_MATCH_CUSTOM];
    const int count = floe_tune_patterns(settings, matches);
    for (int m = 0; m < count; m++)
        if (!add_starts(settings, matches[m], progress, starts))
            return false;
    return true;
}

char *tune_key(const floe_tune_settings *settings)
{
    const floe_settings *bounds = &settings->settings;
    char *key = floe_sprintf(
        "tune " FLOE_VERSION " %d,%d %s %s list=%d ebn0=%.17g entropy=%.17g lambda=%d exact=%d "
        "seed=%" PRIu64 " frames=%" PRIu64 " target=%.17g seconds=%.17g from",
        settings->length, settings->dimension,
        settings->free_expressions ? "free" : floe_precoder_describe(settings->precoder).text,
        floe_decoder_names[settings->decoder], bounds->list, bounds->ebn0, bounds->entropy_ebn0,
        bounds->lambda, bounds->exact_q, settings->seed, settings->frames, settings->target,
        settings->seconds);
    for (int s = 0; s < settings->start_count; s++)
        floe_append(&key, " ", "%.12s", code_fingerprint_of(settings->starts[s]).text);
    return key;
}

json_t *tune_journal_json(const floe_tune_journal *journal)
{
    json_t *state = json_array();
    for (int t = 0; t < journal->count; t++) {
        const floe_tally *tally = &journal->tallies[t];
        json_array_append_new(
            state, json_pack(TALLY_FORM, (json_int_t)tally->frames, (json_int_t)tally->frame_errors,
                             (json_int_t)tally->bit_errors, (json_int_t)tally->ml_errors,
                             (json_int_t)tally->effort));
    }
    return state;
}

static bool read_tally(json_t *json, floe_tally *tally)
{
    json_int_t frames, errors, bit_errors, ml_errors, effort;
    if (json_unpack(json, TALLY_FORM, &frames, &errors, &bit_errors, &ml_errors, &effort) != 0)
        return false;
    *tally = (floe_tally){(uint64_t)frames, (uint64_t)errors, (uint64_t)bit_errors,
                          (uint64_t)ml_errors, (uint64_t)effort};
    return (frames | errors | bit_errors | ml_errors | effort) >= 0;
}

bool tune_journal_read(const json_t *state, floe_tune_journal *journal)
{
    const int count = (int)json_array_size(state);
    floe_tally *tallies = FLOE_NEW(floe_tally, count + 1);
    bool ok = json_is_array(state);
    for (int t = 0; ok && t < count; t++)
        ok = read_tally(json_array_get(state, (size_t)t), &tallies[t]);
    if (ok)
        *journal = (floe_tune_journal){tallies, count};
    else
        free(tallies);
    return ok;
}

static list_measure measure_of(const floe_tune_settings *settings, const floe_design *design,
                               double ebn0, const floe_outcome *count, const floe_fer_result *rate,
                               floe_estimate required)
{
    const floe_decoder_spec decoder = floe_tune_decoder(settings, design->precoder);
    const floe_channel_spec channel =
        floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, ebn0, floe_design_rate(design));
    return (list_measure){count->tally.frames > 0
                              ? (result_point){decoder, channel, count->tally, count->seconds}
                              : result_point_estimated(decoder, channel, rate),
                          required};
}

tuned_point tune_point(const floe_tune_settings *settings, const floe_tuning *tuning)
{
    floe_design *winner = floe_tune_design(settings, &tuning->candidates[tuning->leader]);
    tuned_point point = {.own = measure_of(settings, winner, tuning->ebn0, &tuning->winner,
                                           &tuning->winner_rate, tuning->required),
                         .reference.required = tuning->reference_required};
    if (settings->reference)
        point.reference =
            measure_of(settings, settings->reference, tuning->ebn0, &tuning->reference,
                       &tuning->reference_rate, tuning->reference_required);
    char *origin = floe_sprintf("tuned for %s at %.4g dB, seed %" PRIu64,
                                floe_decoder_describe(point.own.rate.decoder).text, tuning->ebn0,
                                settings->seed);
    point.design = record_create(winner, origin);
    free(origin);
    point.design->has_settings = true;
    point.design->settings = settings->settings;
    point.design->settings.ebn0 = tuning->ebn0;
    point.design->settings.lambda = FLOE_MIN(settings->settings.lambda, winner->length);
    return point;
}

static void add_row(table *rows, const char *design, const char *precoder, const result_point *rate,
                    rate_marks *marks)
{
    table_text(rows, design);
    table_text(rows, precoder);
    table_text(rows, floe_decoder_describe(rate->decoder).text);
    table_real(rows, "%.0f", rate->estimated ? NAN : (double)rate->tally.frames);
    table_real(rows, "%.0f", rate->estimated ? NAN : (double)rate->tally.frame_errors);
    table_real(rows, rate_format(rate), result_point_fer(rate).value);
    table_real(rows, "%.2e", result_point_fer(rate).low);
    table_real(rows, "%.2e", result_point_fer(rate).high);
    rate_marks_note(marks, rate);
}

static void add_required(table *rows, const char *design, double target, floe_estimate ebn0)
{
    if (!isnan(ebn0.value))
        table_footnote(rows, "%s reaches a FER of %g at about %.2f dB (%.2f to %.2f).", design,
                       target, ebn0.value, ebn0.low, ebn0.high);
}

table *tune_table(const list_front *front, const tuned_point *point)
{
    static const char *const labels[] = {"design", "precoder", "decoder", "frames",
                                         "errors", "FER",      "from",    "to"};
    table *rows = table_create();
    table_heading(rows, "At %.4g dB, on noise that the search did not see, with 95 %% intervals:",
                  point->design->settings.ebn0);
    for (int c = 0; c < FLOE_COUNT(labels); c++)
        table_column(rows, NULL, labels[c]);
    rate_marks marks = {0};
    add_row(rows, "winner", floe_precoder_describe(point->design->design->precoder).text,
            &point->own.rate, &marks);
    if (*front->reference.text)
        add_row(rows, front->reference.text, "crc:crc11", &point->reference.rate, &marks);
    rate_marks_explain(marks, rows);
    add_required(rows, "The winner", front->target, point->own.required);
    add_required(rows, front->reference.text, front->target, point->reference.required);
    return rows;
}

plot *tune_plot(const floe_tune_settings *settings, const floe_tuning *tuning,
                const char *reference)
{
    /* With a target, the earlier candidates were measured at the search's first guess. */
    char *title =
        floe_sprintf("Tuning (%d,%d) for %s %s %.4g dB", settings->length, settings->dimension,
                     floe_decoder_describe(floe_tune_decoder(settings, settings->precoder)).text,
                     settings->target > 0 ? "near" : "at", tuning->ebn0);
    const bool has_d = tuning->count == 0 || !isnan(tuning->candidates->d_apx);
    plot *drawn = plot_create(title, has_d ? "D_apx (bits)" : "candidate", "FER", true);
    free(title);
    if (tuning->count == 0)
        return drawn;
    plot_series *all = plot_add_series(drawn, PLOT_MARKS, 0, "candidates");
    all->hollow = true;
    for (int c = 0; c < tuning->count; c++)
        if (tuning->candidates[c].fer.value > 0)
            plot_add_point(all, has_d ? tuning->candidates[c].d_apx : c + 1,
                           tuning->candidates[c].fer.value);
    const floe_tune_candidate *leader = &tuning->candidates[tuning->leader];
    const bool won = tuning->winner_rate.decodings > 0;
    const floe_estimate fer = won ? tuning->winner_rate.fer : leader->fer;
    plot_series *best = plot_add_series(drawn, PLOT_MARKS, 2, won ? "winner" : "leader");
    best->hollow = tuning->winner.tally.frames == 0;
    if (fer.value > 0)
        plot_add_interval(best, has_d ? leader->d_apx : tuning->leader + 1, fer.value, fer.low,
                          fer.high);
    if (tuning->reference_rate.fer.value > 0)
        plot_add_rule(drawn, false, tuning->reference_rate.fer.value, reference);
    return drawn;
}
