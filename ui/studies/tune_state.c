#include "ui/studies/tune_state.h"

#include <inttypes.h>

#include "base/memory.h"
#include "store/fingerprint.h"
#include "ui/output/json.h"
#include "ui/output/rates.h"

#define TALLY_FORM "[IIIII]"

char *tune_key(const floe_tune_settings *settings)
{
    const floe_settings *bounds = &settings->settings;
    const code_fingerprint reference =
        settings->reference ? code_fingerprint_of(settings->reference) : (code_fingerprint){"none"};
    return floe_sprintf(
        "tune " FLOE_VERSION " %d,%d %s %s list=%d ebn0=%.17g entropy=%.17g "
        "lambda=%d exact=%d seed=%" PRIu64 " errors=%" PRIu64 " frames=%" PRIu64 " reference=%s",
        settings->length, settings->dimension, floe_precoder_describe(settings->precoder).text,
        floe_decoder_names[settings->decoder], bounds->list, bounds->ebn0, bounds->entropy_ebn0,
        bounds->lambda, bounds->exact_q, settings->seed, settings->errors, settings->frames,
        reference.text);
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
    return ml_errors >= 0 && ml_errors <= errors && errors <= frames && errors <= bit_errors;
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

static floe_decoder_name decoder_for(const floe_tune_settings *settings, floe_precoder precoder)
{
    return floe_decoder_describe(floe_tune_decoder(settings, precoder));
}

static int count_raced(const floe_tuning *tuning)
{
    int raced = 0;
    for (int c = 0; c < tuning->count; c++)
        raced += tuning->candidates[c].tally.frames > 0;
    return raced;
}

static void add_row(table *rows, const char *design, floe_precoder precoder, const char *decoder,
                    const floe_tally *tally)
{
    const floe_estimate fer = floe_tally_fer(tally);
    table_text(rows, design);
    table_precoder(rows, precoder);
    table_text(rows, decoder);
    table_integer(rows, (long long)tally->frames);
    table_integer(rows, (long long)tally->frame_errors);
    table_real(rows, "%.2e", fer.value);
    table_real(rows, "%.2e", fer.low);
    table_real(rows, "%.2e", fer.high);
}

table *tune_table(const floe_tune_settings *settings, const floe_tuning *tuning,
                  const char *reference)
{
    static const char *const labels[] = {"design", "precoder", "decoder", "frames",
                                         "errors", "FER",      "from",    "to"};
    table *rows = table_create();
    table_heading(rows, "On frames that the search did not see, with 95 %% intervals:");
    for (int c = 0; c < FLOE_COUNT(labels); c++)
        table_column(rows, NULL, labels[c]);
    add_row(rows, "winner", settings->precoder, decoder_for(settings, settings->precoder).text,
            &tuning->winner.tally);
    if (reference)
        add_row(rows, reference, settings->reference->precoder,
                decoder_for(settings, settings->reference->precoder).text,
                &tuning->reference.tally);
    table_footnote(rows, "%d of %d candidates raced; %" PRIu64 " frames in all.",
                   count_raced(tuning), tuning->count, tuning->frames);
    return rows;
}

json_t *tune_json(const floe_tune_settings *settings, const floe_tuning *tuning,
                  const char *reference)
{
    json_t *json = json_pack("{ss}", "decoder", decoder_for(settings, settings->precoder).text);
    json_put_rates(json, "", &tuning->winner.tally, settings->dimension);
    json_object_set_new(json, "reference", reference ? json_of_text(reference) : json_null());
    if (reference) {
        json_object_set_new(
            json, "reference_precoder",
            json_string(floe_precoder_describe(settings->reference->precoder).text));
        json_object_set_new(json, "reference_decoder",
                            json_string(decoder_for(settings, settings->reference->precoder).text));
        json_put_rates(json, "reference_", &tuning->reference.tally, settings->dimension);
    }
    json_object_set_new(json, "candidates", json_integer(count_raced(tuning)));
    json_object_set_new(json, "search_frames", json_of_count(tuning->frames));
    return json;
}

static void add_candidates(plot_series *series, const floe_tuning *tuning, bool pareto)
{
    for (int c = 0; c < tuning->count; c++) {
        const floe_tune_candidate *candidate = &tuning->candidates[c];
        if (candidate->tally.frame_errors > 0 && (candidate->front == 0) == pareto)
            plot_add_point(series, candidate->d_apx, floe_tally_fer(&candidate->tally).value);
    }
}

plot *tune_plot(const floe_tune_settings *settings, const floe_tuning *tuning,
                const char *reference)
{
    char *title =
        floe_sprintf("Tuning (%d,%d) for %s at %.4g dB", settings->length, settings->dimension,
                     decoder_for(settings, settings->precoder).text, settings->settings.ebn0);
    plot *drawn = plot_create(title, "D_apx (bits)", "FER", true);
    free(title);
    add_candidates(plot_add_series(drawn, PLOT_MARKS, 1, "other fronts"), tuning, false);
    add_candidates(plot_add_series(drawn, PLOT_MARKS, 0, "Pareto front"), tuning, true);
    const floe_tune_candidate *leader = &tuning->candidates[tuning->leader];
    const bool won = tuning->stage >= FLOE_TUNE_WINNER;
    const floe_estimate fer = floe_tally_fer(won ? &tuning->winner.tally : &leader->tally);
    if (fer.value > 0)
        plot_add_interval(plot_add_series(drawn, PLOT_MARKS, 2, won ? "winner" : "leader"),
                          leader->d_apx, fer.value, fer.low, fer.high);
    if (reference && tuning->reference.tally.frame_errors > 0)
        plot_add_rule(drawn, false, floe_tally_fer(&tuning->reference.tally).value, reference);
    return drawn;
}
