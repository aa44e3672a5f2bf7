#include "ui/commands/common/tune_run.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "code/nr_chain.h"
#include "code/roles.h"
#include "search/uplink_gain.h"
#include "store/estimates.h"
#include "ui/commands/common/checkpoint.h"
#include "ui/commands/common/present.h"
#include "ui/output/json.h"
#include "ui/output/rates.h"

/* ---- The result ---- */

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
    table_rate(rows, rate);
    table_real(rows, "%.2e", result_point_fer(rate).low);
    table_real(rows, "%.2e", result_point_fer(rate).high);
    rate_marks_note(marks, rate);
}

static void add_result(table *lines, const char *design, const list_front *front,
                       const list_measure *measure, double ebn0)
{
    const floe_estimate needed = measure->required, fer = result_point_fer(&measure->rate);
    if (!isnan(needed.value))
        table_heading(lines,
                      "%s reaches a FER of %g at about %.2f dB (95 %% interval %.2f to %.2f).",
                      design, front->target, needed.value, needed.low, needed.high);
    else if (result_point_has_rate(&measure->rate))
        table_heading(lines, "%s has a FER of %s at %.4g dB (95 %% interval %.2e to %.2e).", design,
                      rate_text(&measure->rate).text, ebn0, fer.low, fer.high);
}

table *tune_headline(const list_front *front, const tuned_point *point, const char *gain)
{
    table *lines = table_create();
    const double ebn0 = point->design->settings.ebn0;
    add_result(lines, "The winner", front, &point->own, ebn0);
    char *text = floe_strdup(gain);
    for (char *rest = gain ? text : NULL; rest;)
        table_heading(lines, "%s", strsep(&rest, "\n"));
    free(text);
    if (*front->reference.text)
        add_result(lines, front->reference.text, front, &point->reference, ebn0);
    return lines;
}

table *tune_table(const list_front *front, const tuned_point *point)
{
    static const char *const labels[] = {"design", "precoder", "decoder", "frames",
                                         "errors", "FER",      "from",    "to"};
    table *rows = table_create();
    table_heading(
        rows, "At %.4g dB, on noise that the search did not see, with 95 %% confidence intervals:",
        point->design->settings.ebn0);
    for (int c = 0; c < FLOE_COUNT(labels); c++)
        table_column(rows, NULL, labels[c]);
    rate_marks marks = {0};
    add_row(rows, "winner", floe_precoder_describe(point->design->design->precoder).text,
            &point->own.rate, &marks);
    if (*front->reference.text)
        add_row(rows, front->reference.text, "crc:crc11", &point->reference.rate, &marks);
    rate_marks_explain(marks, rows);
    table_hide_empty_columns(rows);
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

/* ---- The search ---- */

static const double SECONDS_BETWEEN_PLOTS = 0.25, SECONDS_BETWEEN_CHECKPOINTS = 1;

typedef struct {
    floe_tune_listener listener;
    const call *call;
    const floe_tune_settings *settings;
    const char *reference;
    floe_tuning *tuning;
    checkpoint saved;
    double drawn_at, kept_at;
} search;

static void resume(search *self)
{
    json_t *state = checkpoint_load(&self->saved);
    if (state && !tune_journal_read(state, &self->tuning->journal))
        call_remark(self->call, "the checkpoint is damaged, so the search starts again");
    json_decref(state);
    if (self->tuning->journal.count > 0)
        call_remark(self->call, "resuming after the steps of an earlier run; --fresh starts again");
}

static void keep(search *self)
{
    checkpoint_save(&self->saved, tune_journal_json(&self->tuning->journal));
    self->kept_at = floe_now();
}

static bool follow(floe_tune_listener *listener, const floe_tuning *so_far, floe_error *error)
{
    (void)error;
    search *self = (search *)listener;
    if (floe_now() - self->kept_at > SECONDS_BETWEEN_CHECKPOINTS ||
        so_far->stage == FLOE_TUNE_WINNER)
        keep(self);
    if (self->call->host->show_plot && floe_now() - self->drawn_at > SECONDS_BETWEEN_PLOTS) {
        present_progress_plot(self->call, tune_plot(self->settings, so_far, self->reference));
        self->drawn_at = floe_now();
    }
    return true;
}

bool tune_run(const call *self, const floe_tune_settings *settings, floe_workers workers,
              const char *reference, floe_progress *progress, floe_tuning *tuning,
              floe_error *error)
{
    search job = {{follow},
                  self,
                  settings,
                  reference,
                  tuning,
                  {self, tune_key(settings)},
                  .kept_at = floe_now()};
    resume(&job);
    const bool ok = floe_tune(settings, workers, &job.listener, progress, tuning, error);
    if (tuning->count > 0)
        keep(&job);
    if (!ok && error->kind == FLOE_ERROR_CANCELLED && job.saved.store && tuning->count > 0)
        call_remark(self, "the steps so far are kept; the same command goes on from there");
    free(job.saved.key);
    return ok;
}

/* The count is frames 0 and up of the seed, so `simulate` can go on from it. */
static bool store_count(catalogue *store, const char *label, uint64_t seed,
                        const tuned_point *winner, floe_error *error)
{
    const result_point *rate = &winner->own.rate;
    const run_request request = {.design = winner->design->design,
                                 .label = label,
                                 .decoder = rate->decoder,
                                 .channel = rate->channel,
                                 .seed = seed,
                                 .mode = RUN_BESIDE};
    run_start start;
    result_run *run = results_open_run(store, &request, &start, error);
    if (!run)
        return false;
    const bool ok = results_update_run(run, &rate->tally, rate->seconds, error);
    results_close_run(run);
    return ok;
}

bool tune_store_rate(catalogue *store, const char *label, const floe_tune_settings *settings,
                     const floe_tuning *tuning, const tuned_point *winner, floe_error *error)
{
    const result_point *rate = &winner->own.rate;
    if (!rate->estimated)
        return store_count(store, label, settings->seed, winner, error);
    const floe_fer_request request = {
        winner->design->design, rate->decoder, rate->channel, settings->seed,
        FLOE_CLAMP(2 / sqrt((double)settings->errors), FLOE_LEAST_PRECISION, 1)};
    estimate_entry entry;
    return estimates_open(store, &request, label, RUN_BESIDE, &entry, error) &&
           estimates_update(&entry, &tuning->winner_rate, error);
}

/* ---- The gain over the 5G uplink chain ---- */

/* The search asks for about six estimates, of which the last two take most of the time. */
static const double SHARE_OF_AN_ESTIMATE = 0.25, USUAL_SECONDS = 40, LEAST_SECONDS = 0.2;

static floe_fer_request request_for(const floe_tune_settings *settings, const floe_tuning *tuning,
                                    floe_workers workers, double seconds)
{
    const floe_design *winner = tuning->candidates[tuning->leader].design;
    floe_fer_request request = floe_fer_request_default(
        winner, floe_tune_decoder(settings, winner->precoder),
        floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, tuning->ebn0, floe_design_rate(winner)));
    request.seed = settings->seed;
    request.workers = workers;
    request.precision = FLOE_CLAMP(2 / sqrt((double)settings->errors), FLOE_DEFAULT_PRECISION, 0.5);
    request.seconds =
        SHARE_OF_AN_ESTIMATE * (seconds > 0 ? fmax(seconds, LEAST_SECONDS) : USUAL_SECONDS);
    return request;
}

static void put_facts(json_t *facts, const char *recipe, double ebn0, floe_estimate gain)
{
    json_object_set_new(facts, "uplink", recipe ? json_string(recipe) : json_null());
    json_object_set_new(facts, "uplink_ebn0", json_of_real(ebn0));
    json_object_set_new(facts, "uplink_gain", json_of_real(gain.value));
    json_object_set_new(facts, "uplink_gain_low", json_of_real(gain.low));
    json_object_set_new(facts, "uplink_gain_high", json_of_real(gain.high));
}

char *tune_compare_uplink(const call *self, const floe_tune_settings *settings,
                          const floe_tuning *tuning, floe_workers workers, double seconds,
                          floe_progress *progress, json_t *facts)
{
    const floe_fer_request request = request_for(settings, tuning, workers, seconds);
    const floe_estimate fer = tuning->winner_rate.fer;
    put_facts(facts, NULL, NAN, (floe_estimate){NAN, NAN, NAN});
    if (!floe_uplink_covers(request.design))
        return NULL;
    char recipe[40];
    snprintf(recipe, sizeof recipe, "nr-ul:%d,%d", floe_design_frame_length(request.design),
             floe_design_dimension(request.design));
    floe_uplink_gain found;
    floe_error why;
    if (!floe_gain_over_uplink(&request, fer, progress, &found, &why)) {
        call_remark(self, "the gain over %s is not known: %s", recipe, why.message);
        return NULL;
    }
    put_facts(facts, recipe, found.chain.ebn0.value, found.gain);
    const bool floor_unknown = found.chain.floor_unknown || tuning->winner_rate.floor_unknown;
    char *text = tune_gain_sentence(settings->settings.list, found.gain);
    floe_append(&text, "\n", "That chain, %s, needs about %.2f dB for a FER of %.2e under %s.%s",
                recipe, found.chain.ebn0.value, fer.value,
                floe_decoder_describe(found.decoder).text,
                floor_unknown ? "\nThat estimate may have missed an error floor." : "");
    return text;
}

char *tune_gain_sentence(int list, floe_estimate gain)
{
    if (gain.low > 0)
        return floe_sprintf("With L = %d it needs %.2f dB less than the 5G uplink chain (95 %% "
                            "interval %.2f to %.2f).",
                            list, gain.value, gain.low, gain.high);
    if (gain.high < 0)
        return floe_sprintf("With L = %d it is no better than the 5G uplink chain.\nIt needs %.2f "
                            "dB more (95 %% interval %.2f to %.2f).",
                            list, -gain.value, -gain.high, -gain.low);
    return floe_sprintf("With L = %d it is no better than the 5G uplink chain, as far as this run "
                        "can tell.\nThe gain is %.2f dB (95 %% interval %.2f to %.2f).",
                        list, gain.value, gain.low, gain.high);
}

void tune_explain_references(table *rows, const list_front *front, const floe_design *reference)
{
    if (!reference)
        return;
    const bool is_5g = strncmp(front->reference.text, "nr:", 3) == 0;
    char *text = floe_sprintf("%s is the %s set with CRC-11.", front->reference.text,
                              is_5g ? "5G" : "Gaussian approximation's");
    floe_design *chain =
        floe_nr_design((floe_nr_chain){FLOE_NR_UPLINK, front->dimension, front->length}, NULL);
    if (chain) {
        const char *difference =
            floe_design_blocks(chain) > 1           ? "splits the message into two blocks"
            : floe_design_role_counts(chain).parity ? "has CRC-6 and three parity checks instead"
            : is_5g && chain->length == reference->length && !floe_design_distance(chain, reference)
                ? "is the same code with its sent bits interleaved"
                : "has another set";
        floe_append(&text, " ", "nr-ul:%d,%d is the standard's whole chain, which at this size %s.",
                    front->length, front->dimension, difference);
    }
    table_footnote(rows, "%s", text);
    floe_design_destroy(chain);
    free(text);
}
