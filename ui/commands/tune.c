#include <inttypes.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "code/literal.h"
#include "plugins/recipe.h"
#include "store/checkpoints.h"
#include "store/designs.h"
#include "store/results.h"
#include "ui/commands/common/present.h"
#include "ui/studies/tune_state.h"

enum {
    FEW_ERRORS = 30
};

static const double SECONDS_BETWEEN_PLOTS = 0.25, SECONDS_BETWEEN_CHECKPOINTS = 1;

static const char *const decoder_names[] = {"scl", "sq", NULL};
static const floe_decoder_kind decoders[] = {FLOE_DECODER_SCL, FLOE_DECODER_SQ};

typedef struct {
    floe_tune_listener listener;
    const call *call;
    floe_tune_settings settings;
    floe_workers workers;
    floe_design *reference;
    char *reference_name;   /* NULL where there is none */
    catalogue *checkpoints; /* NULL where none are kept */
    char *key;
    double drawn_at, kept_at;
    floe_tuning tuning;
} search;

static bool read_settings(search *self, floe_error *error)
{
    const call *asked = self->call;
    int length = 0, dimension = 0;
    floe_settings bounds;
    if (!call_size(asked, 0, &length, &dimension, &bounds, error))
        return false;
    floe_tune_settings *settings = &self->settings;
    *settings = floe_tune_settings_default(length, dimension, &bounds);
    const choices *chosen =
        asked->choices.given[CHOICE_PRECODER] ? &asked->choices : &asked->session->defaults;
    if (chosen->given[CHOICE_PRECODER])
        settings->precoder = chosen->precoder;
    settings->decoder = decoders[call_choice(asked, "decoder", 0)];
    self->workers.cluster = asked->session->cluster;
    const char *name = call_option(asked, "save");
    return call_count(asked, "seed", &settings->seed, error) &&
           call_count(asked, "errors", &settings->errors, error) &&
           call_count(asked, "frames", &settings->frames, error) &&
           call_int(asked, "threads", 1, FLOE_MAX_THREADS, &self->workers.threads, error) &&
           floe_tune_check(settings, error) &&
           (!name || (name_check(name, "name", error) && session_catalogue(asked->session, error)));
}

/* The 5G code with CRC-11. Past the end of its sequence, the GA set stands in. */
static void choose_reference(search *self)
{
    static const char *const methods[] = {"nr", "ga"};
    floe_precoder crc;
    floe_precoder_parse("crc:crc11", &crc, NULL);
    floe_error why;
    for (int m = 0; m < FLOE_COUNT(methods) && !self->reference; m++) {
        char *recipe =
            floe_sprintf("%s:%d,%d", methods[m], self->settings.length, self->settings.dimension);
        self->settings.reference = self->reference = floe_recipe_design(recipe, &crc, &why);
        if (self->reference)
            self->reference_name = recipe;
        else
            free(recipe);
    }
    if (!self->reference)
        call_remark(self->call, "there is no CRC-11 code to compare with: %s", why.message);
}

static void give_up_checkpoints(search *self, const floe_error *why)
{
    call_remark(self->call, "warning: a kill would lose this search: %s", why->message);
    self->checkpoints = NULL;
}

static void resume(search *self)
{
    floe_error why;
    json_t *state = NULL;
    self->key = tune_key(&self->settings);
    self->checkpoints = session_catalogue(self->call->session, &why);
    if (!self->checkpoints || (!call_flag(self->call, "fresh") &&
                               !checkpoints_get(self->checkpoints, self->key, &state, &why)))
        give_up_checkpoints(self, &why);
    floe_tune_journal *journal = &self->tuning.journal;
    if (state && !tune_journal_read(state, journal))
        call_remark(self->call, "the checkpoint is damaged, so the search starts anew");
    json_decref(state);
    uint64_t frames = 0;
    for (int t = 0; t < journal->count; t++)
        frames += journal->tallies[t].frames;
    if (frames > 0)
        call_remark(self->call, "resuming after %" PRIu64 " frames; --fresh starts anew", frames);
}

static void keep(search *self)
{
    floe_error why;
    json_t *state = tune_journal_json(&self->tuning.journal);
    if (self->checkpoints && !checkpoints_put(self->checkpoints, self->key, state, &why))
        give_up_checkpoints(self, &why);
    json_decref(state);
    self->kept_at = floe_now();
}

static bool follow(floe_tune_listener *listener, const floe_tuning *so_far, floe_error *error)
{
    (void)error;
    search *self = (search *)listener;
    if (floe_now() - self->kept_at > SECONDS_BETWEEN_CHECKPOINTS)
        keep(self);
    if (self->call->host->show_plot && floe_now() - self->drawn_at > SECONDS_BETWEEN_PLOTS) {
        present_progress_plot(self->call, tune_plot(&self->settings, so_far, self->reference_name));
        self->drawn_at = floe_now();
    }
    return true;
}

static void print_result(const search *self, const floe_design *winner)
{
    const floe_tune_candidate *won = &self->tuning.candidates[self->tuning.leader];
    table *rows = tune_table(&self->settings, &self->tuning, self->reference_name);
    char penalty[48] = "";
    if (won->sc_weight > 0)
        snprintf(penalty, sizeof penalty, " + %.2g x SC sum", won->sc_weight);
    if (won->front < 0)
        table_footnote(rows, "The winner is the GA set.");
    else
        table_footnote(rows, "Its front: TSB%s, limit %.2f, entropy Eb/N0 %.4g dB.", penalty,
                       won->max_d, won->entropy_ebn0);
    call_print(self->call, "%s", "");
    present_table(self->call, rows, NULL);
    char *indices = floe_indices_text(winner->set, winner->length);
    call_print(self->call, "info:%d:%s", winner->length, indices);
    free(indices);
}

static void advise(const search *self)
{
    const floe_tuning *tuning = &self->tuning;
    const floe_tally *raced = &tuning->candidates[tuning->leader].tally;
    const uint64_t enough = FLOE_MIN(FEW_ERRORS, self->settings.errors);
    if (tuning->count > 1 && raced->frame_errors < enough &&
        tuning->winner.tally.frame_errors < self->settings.errors)
        call_remark(self->call,
                    "warning: the race was won with only %" PRIu64 " errors, so chance had a part "
                    "in it; lower --ebn0 or raise --frames",
                    raced->frame_errors);
    if (self->reference &&
        floe_tally_fer(&tuning->reference.tally).high < floe_tally_fer(&tuning->winner.tally).low)
        call_remark(self->call, "%s with CRC-11 does better than every candidate",
                    self->reference_name);
}

/* The measurement is frames 0 and up of the seed, so `simulate` can go on from it. */
static bool store_measurement(const search *self, catalogue *store, const char *name,
                              const floe_design *winner, floe_error *error)
{
    const floe_tune_settings *settings = &self->settings;
    const run_request request = {
        .design = winner,
        .label = name,
        .decoder = floe_tune_decoder(settings, winner->precoder),
        .channel = floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, settings->settings.ebn0,
                                        floe_design_rate(winner)),
        .seed = settings->seed,
        .mode = RUN_BESIDE,
    };
    run_start start;
    result_run *run = results_open_run(store, &request, &start, error);
    if (!run)
        return false;
    const floe_outcome *measured = &self->tuning.winner;
    const bool ok = results_update_run(run, &measured->tally, measured->seconds, error);
    results_close_run(run);
    return ok;
}

/* In the workbench there is always a name, so that the job's result can be opened. */
static bool save(const search *self, const record *winner, floe_error *error)
{
    const char *given = call_option(self->call, "save");
    if (!given && self->call->session->mode != SESSION_WORKBENCH)
        return true;
    catalogue *store = session_catalogue(self->call->session, error);
    if (!store)
        return false;
    char *name = given ? floe_strdup(given) : designs_free_name(store, "tuned");
    save_receipt receipt;
    const bool ok = designs_save(store, name, winner, &receipt, error) &&
                    store_measurement(self, store, name, winner->design, error);
    if (ok && receipt.outcome == SAVED_REVISION)
        call_remark(self->call, "saved as %s; what it held is now %s~1", name, name);
    else if (ok)
        call_remark(self->call, "saved as %s", name);
    free(name);
    return ok;
}

static bool deliver(const search *self, floe_error *error)
{
    const floe_tune_settings *settings = &self->settings;
    const floe_tuning *tuning = &self->tuning;
    char *origin =
        floe_sprintf("tuned for %s at %.4g dB, seed %" PRIu64,
                     floe_decoder_describe(floe_tune_decoder(settings, settings->precoder)).text,
                     settings->settings.ebn0, settings->seed);
    record *winner =
        record_create(floe_tune_design(settings, &tuning->candidates[tuning->leader]), origin);
    free(origin);
    winner->has_settings = true;
    winner->settings = settings->settings;
    floe_progress_part part = floe_progress_between(self->call->progress, 1, 1);
    floe_evaluate(winner->design, &winner->settings, &part.progress, &winner->figures);
    present_evaluation(self->call, winner, tune_json(settings, tuning, self->reference_name));
    if (present_form(self->call) == FORM_TEXT)
        print_result(self, winner->design);
    bool ok = present_plot(self->call, tune_plot(settings, tuning, self->reference_name), error);
    ok = save(self, winner, error) && ok;
    advise(self);
    record_destroy(winner);
    return ok;
}

static bool run_tune(call *self, floe_error *error)
{
    search job = {.listener = {follow}, .call = self, .kept_at = floe_now()};
    if (!read_settings(&job, error))
        return false;
    choose_reference(&job);
    resume(&job);
    bool ok =
        floe_tune(&job.settings, job.workers, &job.listener, self->progress, &job.tuning, error);
    if (job.tuning.journal.count > 0)
        keep(&job);
    if (!ok && error->kind == FLOE_ERROR_CANCELLED && job.checkpoints && job.tuning.frames > 0)
        call_remark(self, "the frames so far are kept; the same command goes on from there");
    ok = ok && deliver(&job, error);
    floe_tuning_release(&job.tuning);
    floe_design_destroy(job.reference);
    free(job.reference_name);
    free(job.key);
    return ok;
}

static const option tune_options[] = {
    {"decoder", "D", "the list decoder (default scl)", decoder_names},
    {"errors", "E", "frame errors that end the fine race, and each measurement (default 400)"},
    {"frames", "F", "the most frames in all (default: 2^37 / (N L), a minute or two)"},
    {"seed", "S", "of the messages and the noise (default 1)"},
    {"threads", "T", "for each process (default: all cores)"},
    {"save", "NAME", "store the winner and its measurement", .completes = WORD_NAME},
    {"fresh", NULL, "ignore the frames of an earlier run"},
    {0},
};

const command tune_command = {
    .name = "tune",
    .operands = "N K",
    .summary = "the best design for a list size, chosen by simulation",
    .details =
        "Builds Pareto fronts, races a few of their points coarsely and the neighbours of the "
        "best finely, all on the same noise. The winner is then measured on fresh frames, "
        "beside the 5G code with CRC-11. The precoder is pi unless another is given.\n"
        "The counts are kept in the catalogue as it goes, so after a kill the same command "
        "goes on to the same result.",
    .example = "tune 512 256 --list 32 --ebn0 2 --save best",
    .topic = TOPIC_SEARCH,
    .most = 2,
    .options = tune_options,
    .takes = TAKES_SETTINGS | TAKES_TABLE | TAKES_PLOT,
    .traits = COMMAND_PARALLEL,
    .run = run_tune,
};
