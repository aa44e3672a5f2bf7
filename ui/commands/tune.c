#include <gsl/gsl_sort_double.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "bounds/evaluator.h"
#include "code/literal.h"
#include "code/matching.h"
#include "fer/required.h"
#include "plugins/recipe.h"
#include "store/designs.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/saved_designs.h"
#include "ui/commands/common/tune_run.h"
#include "ui/output/json.h"

enum {
    MOST_LISTS = 32
};

static const char *const decoder_names[] = {"scl", "sq", "sc", "ca-scl", NULL};
static const floe_decoder_kind decoders[] = {FLOE_DECODER_SCL, FLOE_DECODER_SQ, FLOE_DECODER_SC,
                                             FLOE_DECODER_CA_SCL};

typedef struct {
    const call *call;
    floe_tune_settings settings; /* as asked for; each list size has its own, made from these */
    floe_workers workers;
    int lists[MOST_LISTS], list_count; /* rising */
    bool is_front;                     /* several list sizes were asked for */
    floe_design *reference;
    list_front front; /* the winners so far */
    json_t *facts;    /* for each of them, what its evaluation does not tell */
    char *gains;      /* over the 5G uplink chain, in sentences; or NULL */
    char *name;       /* under which the result is saved, or NULL */
    front_id saved;   /* of a front, from its first point on */
} job;

/* ---- What is asked ---- */

static bool read_lists(job *self, int otherwise, floe_error *error)
{
    const char *text = call_option(self->call, "list");
    self->is_front = text && strpbrk(text, ",:");
    if (!self->is_front) {
        overrides one = {.settings.list = otherwise};
        const bool ok = !text || overrides_parse(&one, SETTING_LIST, text, error);
        self->lists[self->list_count++] = one.settings.list;
        return ok;
    }
    floe_range sizes;
    if (!floe_parse_range(text, "--list", 1, FLOE_MAX_DECODER_LIST, &sizes, error))
        return false;
    gsl_sort(sizes.values, 1, (size_t)sizes.count);
    bool ok = true;
    for (int s = 0; ok && s < sizes.count; s++) {
        if (s > 0 && sizes.values[s] == sizes.values[s - 1])
            continue;
        ok = sizes.values[s] == floor(sizes.values[s]) && self->list_count < MOST_LISTS;
        if (ok)
            self->lists[self->list_count++] = (int)sizes.values[s];
    }
    free(sizes.values);
    return ok || FLOE_FAIL(error, FLOE_ERROR_USAGE,
                           "--list takes up to %d whole numbers, as in --list 2,8,32", MOST_LISTS);
}

static bool read_precoder(job *self, floe_error *error)
{
    const char *text = call_option(self->call, "precoder");
    const overrides *defaults = &self->call->session->defaults;
    floe_tune_settings *settings = &self->settings;
    settings->free_expressions = text && strcmp(text, "free") == 0;
    if (!text && defaults->given[SETTING_PRECODER])
        settings->precoder = defaults->precoder;
    return !text || settings->free_expressions ||
           overrides_parse_precoder(text, &settings->precoder, error);
}

/* A longer list costs more for each frame, so it gets more of the time. */
static double share_of(const job *self, int end)
{
    double before = 0, all = 0;
    for (int l = 0; l < self->list_count; l++) {
        all += sqrt(self->lists[l]);
        before += l < end ? sqrt(self->lists[l]) : 0;
    }
    return before / all;
}

static floe_tune_settings settings_for(const job *self, int place)
{
    floe_tune_settings settings = self->settings;
    settings.settings.list = self->lists[place];
    settings.seconds *= (1 - UPLINK_SHARE) * (share_of(self, place + 1) - share_of(self, place));
    if (!call_flag(self->call, "frames"))
        settings.frames =
            floe_tune_settings_default(settings.length, settings.dimension, &settings.settings)
                .frames;
    return settings;
}

static bool check_request(const job *self, floe_error *error)
{
    const call *asked = self->call;
    if (call_flag(asked, "target") && (call_flag(asked, "ebn0") || call_flag(asked, "esn0")))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "--target finds the SNR, and --%s sets it; give one of them",
                         call_flag(asked, "ebn0") ? "ebn0" : "esn0");
    if (self->is_front && self->settings.decoder == FLOE_DECODER_SC)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the decoder sc has no list; give one --list, or another decoder");
    for (int l = 0; l < self->list_count; l++) {
        const floe_tune_settings settings = settings_for(self, l);
        if (!floe_tune_check(&settings, error))
            return false;
    }
    const char *name = call_option(asked, "save");
    return !name || (name_check(name, "name", error) && session_catalogue(asked->session, error));
}

static bool read_request(job *self, floe_error *error)
{
    const call *asked = self->call;
    int length = 0, dimension = 0;
    floe_settings bounds;
    floe_match match;
    const char *pattern = call_option(asked, "match");
    if (!call_sent_size(asked, &length, &dimension, &match, &bounds, error) ||
        (pattern && !floe_match_parse(pattern, &match, error)))
        return false;
    floe_tune_settings *settings = &self->settings;
    *settings = floe_tune_settings_default(length, dimension, &bounds);
    settings->match = match;
    settings->decoder = decoders[call_choice(asked, "decoder", 0)];
    self->workers.cluster = asked->session->cluster;
    return read_lists(self, bounds.list, error) && read_precoder(self, error) &&
           call_real(asked, "target", FLOE_LEAST_FER_TARGET, 0.5, &settings->target, error) &&
           call_real(asked, "seconds", 0.001, 1e9, &settings->seconds, error) &&
           call_count(asked, "seed", &settings->seed, error) &&
           call_count(asked, "errors", &settings->errors, error) &&
           call_count(asked, "frames", &settings->frames, error) &&
           call_int(asked, "threads", 1, FLOE_MAX_THREADS, &self->workers.threads, error) &&
           check_request(self, error);
}

/* The 5G code with CRC-11. Past the end of its sequence, the GA set stands in. */
static void choose_reference(job *self)
{
    static const char *const methods[] = {"nr", "ga"};
    floe_precoder crc;
    floe_precoder_parse("crc:crc11", &crc, NULL);
    floe_error why;
    floe_precoder_name recipe;
    for (int m = 0; m < FLOE_COUNT(methods) && !self->reference; m++) {
        snprintf(recipe.text, sizeof recipe.text, "%s:%d,%d", methods[m], self->settings.length,
                 self->settings.dimension);
        self->settings.reference = self->reference = floe_recipe_design(recipe.text, &crc, &why);
    }
    if (self->reference)
        self->front.reference = recipe;
    else
        call_remark(self->call, "there is no CRC-11 code to compare with: %s", why.message);
}

/* ---- Saving ---- */

/* In the workbench there is always a name, so that the job's result can be opened. */
static char *choose_name(const job *self, catalogue *store)
{
    const char *given = call_option(self->call, "save");
    if (given)
        return floe_strdup(given);
    return self->is_front ? saved_free_front_name(store, "tuned")
                          : designs_free_name(store, "tuned");
}

static bool save_design(const job *self, catalogue *store, const record *winner, floe_error *error)
{
    save_receipt receipt;
    if (!designs_save(store, self->name, winner, &receipt, error))
        return false;
    if (receipt.outcome == SAVED_REVISION)
        call_remark(self->call, "saved as %s; the previous design is now %s~1", self->name,
                    self->name);
    else
        call_remark(self->call, "saved as %s", self->name);
    return true;
}

static bool save_point(job *self, catalogue *store, const tuned_point *point, const char *label,
                       floe_error *error)
{
    front_receipt receipt = {self->saved};
    if (!self->saved && !list_fronts_begin(store, self->name, &self->front, &receipt, error))
        return false;
    self->saved = receipt.id;
    if (*receipt.moved_to)
        call_remark(self->call, "the earlier front %s is now %s", self->name, receipt.moved_to);
    if (!list_fronts_add_point(store, self->saved, point, error))
        return false;
    if (designs_exists(store, label))
        call_remark(self->call, "warning: a design is called %s, and hides that point of the front",
                    label);
    else
        call_remark(self->call, "saved as %s", label);
    return self->front.count < self->list_count || fronts_finish(store, self->saved, error);
}

static bool save(job *self, const floe_tune_settings *settings, const floe_tuning *tuning,
                 const tuned_point *point, floe_error *error)
{
    if (!call_flag(self->call, "save") && self->call->session->mode != SESSION_WORKBENCH)
        return true;
    catalogue *store = session_catalogue(self->call->session, error);
    if (!store)
        return false;
    self->name = self->name ? self->name : choose_name(self, store);
    char *label = self->is_front ? floe_sprintf("%s@L%d", self->name, settings->settings.list)
                                 : floe_strdup(self->name);
    const bool ok = (self->is_front ? save_point(self, store, point, label, error)
                                    : save_design(self, store, point->design, error)) &&
                    tune_store_rate(store, label, settings, tuning, point, error);
    free(label);
    return ok;
}

/* ---- Showing ---- */

static table *with_gains(const job *self, table *rows)
{
    char *text = floe_strdup(self->gains);
    for (char *rest = self->gains ? text : NULL; rest;)
        table_footnote(rows, "%s", strsep(&rest, "\n"));
    free(text);
    tune_explain_references(rows, &self->front, self->reference);
    return rows;
}

static void print_winner(const job *self, const floe_tuning *tuning)
{
    const tuned_point *point = &self->front.points[0];
    const floe_design *winner = point->design->design;
    present_table(self->call, tune_headline(&self->front, point, self->gains), NULL);
    table *rows = tune_table(&self->front, point);
    tune_explain_references(rows, &self->front, self->reference);
    table_footnote(rows, "The search tried %d candidates; %" PRIu64 " frames were decoded in all.",
                   tuning->count, tuning->frames);
    const expression_size size = expression_size_of(winner);
    if (self->settings.free_expressions)
        table_footnote(rows, "The winner's precoder has %d expressions, with %d terms in all.",
                       size.expressions, size.terms);
    call_print(self->call, "%s", "");
    present_table(self->call, rows, NULL);
    call_print(self->call, "%s", "");
    present_evaluation(self->call, point->design, NULL);
    char *indices = floe_indices_text(winner->set, winner->length);
    if (winner->matching.kind == FLOE_MATCH_NONE)
        call_print(self->call, "info:%d:%s", winner->length, indices);
    else
        call_print(self->call, "The set, for %s: %s", floe_design_full_label(winner).text, indices);
    free(indices);
}

static void present_winners(const job *self)
{
    json_t *all = json_array();
    table *rows = NULL;
    for (int p = 0; p < self->front.count; p++) {
        const tuned_point *point = &self->front.points[p];
        json_t *facts = json_array_get(self->facts, (size_t)p);
        json_t *json = json_of_evaluation(point->design);
        json_object_update(json, facts);
        tuned_point_put_expressions(json, point);
        json_array_append_new(all, json);
        rows = present_evaluation_row(rows, point->design, facts);
    }
    present_table(self->call, rows, json_incref(self->is_front ? all : json_array_get(all, 0)));
    json_decref(all);
}

/* `tuning` is the last search. */
static bool present(const job *self, const floe_tune_settings *settings, const floe_tuning *tuning,
                    floe_error *error)
{
    const named_list_front named = {self->name ? self->name : "", &self->front};
    const result_form form = present_form(self->call);
    if (form != FORM_TEXT) {
        present_winners(self);
    } else if (self->is_front) {
        present_table(self->call, with_gains(self, list_front_table(named)), NULL);
    } else {
        print_winner(self, tuning);
    }
    if (!self->name && form != FORM_JSON &&
        (self->settings.free_expressions || (self->is_front && form == FORM_TEXT)))
        call_remark(
            self->call,
            "to get the %s, run this again with --save NAME or --json; it resumes where it ended",
            self->settings.free_expressions ? "expressions" : "sets");
    return present_plot(self->call,
                        self->is_front ? list_front_plot(&named, 1)
                                       : tune_plot(settings, tuning, self->front.reference.text),
                        error);
}

static void advise(const job *self, const tuned_point *point)
{
    const floe_estimate own = list_front_height(&self->front, &point->own);
    if (list_front_height(&self->front, &point->reference).high < own.low)
        call_remark(self->call, "%s with CRC-11 does better than the winner, under %s",
                    self->front.reference.text,
                    floe_decoder_describe(point->reference.rate.decoder).text);
}

/* ---- Searching ---- */

/* Takes over `facts`. The keys of the first release lead, so that its CSV columns stay in place. */
static json_t *in_released_order(json_t *facts)
{
    static const char *const keys[] = {"decoder",
                                       "frames",
                                       "errors",
                                       "fer",
                                       "fer_low",
                                       "fer_high",
                                       "ber",
                                       "reference",
                                       "reference_precoder",
                                       "reference_decoder",
                                       "reference_frames",
                                       "reference_errors",
                                       "reference_fer",
                                       "reference_fer_low",
                                       "reference_fer_high",
                                       "reference_ber",
                                       "candidates",
                                       "search_frames"};
    json_t *ordered = json_object();
    for (int k = 0; k < FLOE_COUNT(keys); k++)
        if (json_object_get(facts, keys[k]))
            json_object_set(ordered, keys[k], json_object_get(facts, keys[k]));
    json_object_update_new(ordered, facts);
    return ordered;
}

static void take_winner(job *self, const floe_tune_settings *settings, const floe_tuning *tuning,
                        floe_progress *progress)
{
    const tuned_point point = tune_point(settings, tuning);
    floe_progress_part part = floe_progress_between(progress, 1, 1);
    floe_evaluate(point.design->design, &point.design->settings, &part.progress,
                  &point.design->figures);
    list_front_add(&self->front, point);
    json_t *facts = tuned_point_json(&self->front, &point);
    json_object_set_new(facts, "candidates", json_integer(tuning->count));
    json_object_set_new(facts, "search_frames", json_of_count(tuning->frames));
    char *gain = tune_compare_uplink(self->call, settings, tuning, self->workers,
                                     settings->seconds * UPLINK_SHARE / (1 - UPLINK_SHARE),
                                     &part.progress, facts);
    if (gain)
        floe_append(&self->gains, "\n", "%s", gain);
    free(gain);
    json_array_append_new(self->facts, in_released_order(facts));
    advise(self, &point);
}

/* From the methods' sets, and the winners for the shorter lists. */
static bool search(job *self, int place, floe_tuning *tuning, floe_error *error)
{
    floe_tune_settings settings = settings_for(self, place);
    floe_progress_part part = floe_progress_between(self->call->progress, share_of(self, place),
                                                    share_of(self, place + 1));
    floe_design_list starts = {0};
    for (int p = 0; p < self->front.count; p++)
        floe_design_list_add(&starts, floe_design_copy(self->front.points[p].design->design));
    bool ok = floe_tune_add_starts(&settings, &part.progress, &starts) || floe_cancelled(error);
    settings.starts = (const floe_design *const *)starts.designs;
    settings.start_count = starts.count;
    ok = ok && tune_run(self->call, &settings, self->workers, self->front.reference.text,
                        &part.progress, tuning, error);
    if (ok)
        take_winner(self, &settings, tuning, &part.progress);
    floe_design_list_free(&starts);
    return ok && save(self, &settings, tuning, &self->front.points[place], error);
}

static bool run_tune(call *self, floe_error *error)
{
    job work = {self};
    if (!read_request(&work, error))
        return false;
    const floe_tune_settings *asked = &work.settings;
    work.front = (list_front){asked->length, asked->dimension, asked->settings, asked->target,
                              asked->free_expressions ? (floe_precoder_name){"free"}
                                                      : floe_precoder_describe(asked->precoder)};
    work.facts = json_array();
    choose_reference(&work);
    floe_tuning tuning = {0};
    bool ok = true;
    for (int l = 0; ok && l < work.list_count; l++) {
        floe_tuning_release(&tuning);
        ok = search(&work, l, &tuning, error);
    }
    /* What was found is shown even if the rest was cancelled, or could not be saved. */
    const floe_tune_settings first = settings_for(&work, 0);
    if (work.front.count > 0)
        ok = present(&work, &first, &tuning, ok ? error : NULL) && ok;
    floe_tuning_release(&tuning);
    list_front_release(&work.front);
    floe_design_destroy(work.reference);
    json_decref(work.facts);
    free(work.gains);
    free(work.name);
    return ok;
}

static const option tune_options[] = {
    {"precoder", "P",
     "pi (default), none, pac, a CRC, or free, which also searches the frozen bits' equations; the "
     "forms "
     "are pac[:TAPS], crc:NAME, crc:0xPOLY and random:SEED",
     .completes = WORD_PRECODER},
    {"list", "L",
     "the list size (default 32); several sizes, as in 2,8,32, give one design for each"},
    {"decoder", "D", "the decoder (default scl, which means ca-scl with a CRC)", decoder_names},
    {"match", "M",
     "the rate matching when N is not a power of two: shorten, puncture, repeat or nr (default: "
     "the best of the first three)"},
    {"target", "FER",
     "instead of --ebn0, find the design that reaches this FER at the lowest Eb/N0"},
    {"seconds", "S", "the total time, which is shared among the list sizes"},
    {"errors", "E", "measure the winner as precisely as E frame errors would (default 400)"},
    {"frames", "F", "the most frames to decode for each list size (default 2^37 / (N L))"},
    {"seed", "S", "the random seed (default 1)"},
    {"threads", "T", "the number of worker threads in each process (default: all cores)"},
    {"save", "NAME",
     "save the winner and its FER; several list sizes are saved as a front with points such as "
     "NAME@L8",
     .completes = WORD_NAME},
    {"fresh", NULL, "ignore the saved progress of an earlier run"},
    {0},
};

const command tune_command = {
    .name = "tune",
    .operands = "N K",
    .summary = "find the design with the lowest FER for a decoder",
    .details =
        "The search starts from Pareto fronts and the construction methods. It chooses its moves "
        "by a forecast of the frame error rate (FER), and confirms them by decoding. The winner is "
        "then measured on fresh noise beside the 5G code with CRC-11, and its gain over the 5G "
        "uplink chain is estimated.\n"
        "Progress is saved in the catalogue, so the same command resumes an interrupted search.",
    .example = "tune 512 256 --list 32 --ebn0 2 --save best",
    .topic = TOPIC_SEARCH,
    .most = 2,
    .options = tune_options,
    .takes = TAKES_SETTINGS | TAKES_TABLE | TAKES_PLOT,
    .traits = COMMAND_PARALLEL,
    .run = run_tune,
};
