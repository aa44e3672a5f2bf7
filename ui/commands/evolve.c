#include <inttypes.h>

#include "base/memory.h"
#include "bounds/evaluator.h"
#include "code/literal.h"
#include "decode/type.h"
#include "plugins/starting_sets.h"
#include "store/designs.h"
#include "ui/commands/common/checkpoint.h"
#include "ui/commands/common/present.h"
#include "ui/commands/common/simulating.h"
#include "ui/output/channel.h"
#include "ui/output/json.h"
#include "ui/output/rates.h"

enum {
    DEFAULT_GENERATIONS = 40,
    DEFAULT_PARENTS = 5,
    DEFAULT_ERRORS = 300,
    DEFAULT_FRAMES = 1000000,
    CONCLUSION_GENERATIONS = 3, /* about what the playoff and the measurement cost */
    FEW_ERRORS = 20,
};

typedef struct {
    const call *call;
    floe_settings settings;
    int generations; /* after that of the starting sets */
    floe_evolution *evolution;
    checkpoint saved;
} search;

static bool check_unmatched(const floe_design *design, floe_error *error)
{
    return design->matching.kind == FLOE_MATCH_NONE ||
           FLOE_FAIL(
               error, FLOE_ERROR_UNAVAILABLE,
               "evolve breeds codes that send all N bits; for a rate-matched one use tune, or "
               "optimise --figure fer");
}

static bool add_given_starts(const call *self, int length, int dimension, floe_design_list *starts,
                             floe_error *error)
{
    for (int i = 2; i < self->operand_count; i++) {
        record *given = resolve_design(self, self->operands[i], error);
        if (!given)
            return false;
        const int its_length = given->design->length;
        const int its_dimension = floe_design_dimension(given->design);
        floe_design_list_add(starts, floe_design_copy(given->design));
        const bool unmatched = check_unmatched(given->design, error);
        record_destroy(given);
        if (!unmatched)
            return false;
        if (its_length != length || its_dimension != dimension)
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "%.100s is a (%d,%d) code; give starting designs that are (%d,%d)",
                             self->operands[i], its_length, its_dimension, length, dimension);
    }
    return true;
}

static bool gather_starts(search *self, floe_design_list *starts, floe_error *error)
{
    const call *asked = self->call;
    int length = 0, dimension = 0;
    if (!call_size(asked, 0, &length, &dimension, &self->settings, error))
        return false;
    if (asked->operand_count > 2)
        return add_given_starts(asked, length, dimension, starts, error);
    const overrides *chosen =
        asked->overrides.given[SETTING_PRECODER] ? &asked->overrides : &asked->session->defaults;
    floe_precoder precoder =
        chosen->given[SETTING_PRECODER] ? chosen->precoder : (floe_precoder){0};
    if (asked->operand_count == 0) {
        record *edited = resolve_design(asked, NULL, error);
        if (!edited)
            return false;
        precoder = edited->design->precoder;
        dimension = floe_design_dimension(edited->design);
        floe_design_list_add(starts, floe_design_copy(edited->design));
        const bool unmatched = check_unmatched(edited->design, error);
        record_destroy(edited);
        if (!unmatched)
            return false;
        if (precoder.kind == FLOE_PRECODER_EXPLICIT)
            return true;
    }
    return floe_evolve_add_starts(length, dimension, precoder, asked->progress, starts, error);
}

static bool read_settings(search *self, floe_design *first, floe_evolve_settings *settings,
                          floe_error *error)
{
    const call *asked = self->call;
    first->systematic |= call_flag(asked, "systematic"); /* every member takes after the first */
    *settings = (floe_evolve_settings){
        .fitness = (floe_fitness)call_choice(asked, "fitness", FLOE_FITNESS_FER),
        .mutation = (floe_mutation)call_choice(asked, "mutation", FLOE_MUTATION_UNIFORM),
        .parents = DEFAULT_PARENTS,
    };
    floe_simulation *simulation = &settings->simulation;
    if (!simulating_read(asked, &(record){.design = first, .settings = self->settings}, simulation,
                         error))
        return false;
    /* At either end of its range, a channel cannot tell sets apart. */
    const floe_channel_kind kind = simulation->channel.kind;
    const char *level = simulating_probability_option(asked, kind);
    if (level && !call_real(asked, level, 1e-6, 0.9999 * floe_channel_most_probability(kind),
                            &simulation->channel.erasure, error))
        return false;
    self->settings.ebn0 = FLOE_CLAMP(simulation->channel.ebn0, FLOE_LEAST_SNR, FLOE_MOST_SNR);
    floe_limits *limits = &simulation->limits;
    limits->errors = limits->errors ? limits->errors : DEFAULT_ERRORS;
    limits->frames = limits->frames ? limits->frames : DEFAULT_FRAMES;
    return call_int(asked, "parents", 1, FLOE_EVOLVE_MOST_PARENTS, &settings->parents, error) &&
           call_int(asked, "generations", 0, FLOE_EVOLVE_MOST_GENERATIONS, &self->generations,
                    error) &&
           call_real(asked, "target", 1e-12, 0.9, &settings->target, error);
}

static bool prepare(search *self, floe_error *error)
{
    const char *name = call_option(self->call, "save");
    floe_design_list starts = {0};
    floe_evolve_settings settings;
    if ((!name || name_check(name, "name", error)) && gather_starts(self, &starts, error) &&
        read_settings(self, starts.designs[0], &settings, error))
        self->evolution = floe_evolution_create(
            &settings, (const floe_design *const *)starts.designs, starts.count, error);
    floe_design_list_free(&starts);
    return self->evolution && (!name || session_catalogue(self->call->session, error));
}

static plot *rate_plot(const floe_evolution *self, const char *title)
{
    const bool by_bits = self->settings.fitness == FLOE_FITNESS_BER;
    plot *result = plot_create(title, "generation", by_bits ? "BER" : "FER", true);
    plot_series *fittest = plot_add_series(result, PLOT_LINE_MARKS, 0, "the fittest");
    for (int g = 0; g < self->generations; g++)
        plot_add_point(fittest, g, floe_evolution_rate(self, &self->history[g].tally).value);
    if (self->settings.target > 0)
        plot_add_rule(result, false, self->settings.target, "target");
    return result;
}

static plot *effort_plot(const floe_evolution *self, const char *title)
{
    const bool iterates = floe_decoder_type_of(self->settings.simulation.decoder.kind)->parameter ==
                          FLOE_PARAMETER_ITERATIONS;
    plot *result = plot_create(title, "generation", iterates ? "iterations" : "list size", false);
    plot_series *least = plot_add_series(result, PLOT_LINE_MARKS, 0, "the least that meets %g",
                                         self->settings.target);
    for (int g = 0; g < self->generations; g++)
        if (self->history[g].least_effort > 0)
            plot_add_point(least, g, self->history[g].least_effort);
    return result;
}

/* Over the generations: the error rate of the fittest, or the least effort that met the target. */
static plot *evolve_plot(const floe_evolution *evolution)
{
    const floe_simulation *simulation = &evolution->settings.simulation;
    char *title = floe_sprintf(
        "evolving (%d,%d) for %s on %s at %.4g dB", evolution->pattern->length,
        floe_design_dimension(evolution->pattern), floe_decoder_describe(simulation->decoder).text,
        floe_channel_describe(simulation->channel).text, simulation->channel.ebn0);
    plot *result =
        evolution->champion ? effort_plot(evolution, title) : rate_plot(evolution, title);
    free(title);
    return result;
}

static void resume(search *self)
{
    self->saved = (checkpoint){self->call, evolve_key(self->evolution)};
    json_t *state = checkpoint_load(&self->saved);
    const int last = evolve_state_generations(state) - 1;
    if (last > self->generations) {
        call_remark(self->call, "the checkpoint has reached generation %d; it is left as it is",
                    last);
        self->saved.store = NULL;
    } else if (state && evolve_restore(self->evolution, state)) {
        call_remark(self->call, "resuming after generation %d; --fresh starts again", last);
    } else if (state) {
        call_remark(self->call, "the checkpoint is damaged, so the search starts again");
    }
    json_decref(state);
}

static void keep(search *self)
{
    checkpoint_save(&self->saved, evolve_state(self->evolution));
    present_progress_plot(self->call, evolve_plot(self->evolution));
}

static floe_progress_part announce(const search *self, int from, int to)
{
    const floe_evolution *evolution = self->evolution;
    const double all = self->generations + 1 + CONCLUSION_GENERATIONS;
    char what[80] = "the starting sets";
    if (to > self->generations + 1)
        snprintf(what, sizeof what, "measuring the winner");
    else if (from > 0)
        snprintf(what, sizeof what, "generation %d of %d, best %s %.2e", from, self->generations,
                 floe_fitness_names[evolution->settings.fitness],
                 floe_evolution_rate(evolution, &evolution->history[from - 1].tally).value);
    floe_report(self->call->progress, from / all, what);
    return floe_progress_between(self->call->progress, from / all, to / all);
}

static bool run_generations(search *self, floe_evolve_result *result, floe_error *error)
{
    floe_evolution *evolution = self->evolution;
    while (evolution->generations <= self->generations && !floe_evolution_is_over(evolution)) {
        floe_progress_part part =
            announce(self, evolution->generations, evolution->generations + 1);
        if (!floe_evolution_step(evolution, &part.progress, error))
            return false;
        keep(self);
    }
    floe_progress_part part =
        announce(self, self->generations + 1, self->generations + 1 + CONCLUSION_GENERATIONS);
    return floe_evolution_conclude(evolution, &part.progress, result, error);
}

static json_t *json_of_result(const floe_evolution *evolution, const floe_evolve_result *result)
{
    const floe_evolve_settings *settings = &evolution->settings;
    const floe_generation *last = &evolution->history[evolution->generations - 1];
    json_t *json =
        json_pack("{ss ss ss si}", "decoder", floe_decoder_describe(result->decoder).text,
                  "channel", floe_channel_describe(settings->simulation.channel).text, "fitness",
                  floe_fitness_names[settings->fitness], "generations", evolution->generations - 1);
    json_put_rates(json, "", &result->winner_tally, floe_design_dimension(result->winner));
    json_put_rates(json, "start_", &result->start_tally, floe_design_dimension(result->winner));
    if (settings->target > 0) {
        json_object_set_new(json, "target", json_of_real(settings->target));
        json_object_set_new(json, "least_effort",
                            last->least_effort ? json_integer(last->least_effort) : json_null());
    }
    return json;
}

static void print_rates(const call *self, const char *who, const floe_tally *tally, int dimension)
{
    const floe_estimate fer = floe_tally_fer(tally);
    call_print(self, "%-10s  FER %.2e (%.2e to %.2e), BER %.2e, %" PRIu64 " errors", who, fer.value,
               fer.low, fer.high, floe_tally_ber(tally, dimension), tally->frame_errors);
}

static void print_result(const search *self, const floe_evolve_result *result)
{
    const floe_evolution *evolution = self->evolution;
    const floe_design *winner = result->winner;
    const floe_decoder_name decoder = floe_decoder_describe(result->decoder);
    call_print(self->call, "%s", "");
    call_print(self->call,
               "%s on %s after %d generations, on fresh frames with 95 %% intervals:", decoder.text,
               channel_in_words(evolution->settings.simulation.channel,
                                floe_design_rate(evolution->pattern))
                   .text,
               evolution->generations - 1);
    print_rates(self->call, "evolved", &result->winner_tally, floe_design_dimension(winner));
    print_rates(self->call, "best start", &result->start_tally, floe_design_dimension(winner));
    if (evolution->champion)
        call_print(self->call, "%s is the least that was found to meet %g", decoder.text,
                   evolution->settings.target);
    char *indices = floe_indices_text(winner->set, winner->length);
    call_print(self->call, "%d swaps from the best start: info:%d:%s",
               floe_design_distance(winner, result->best_start) / 2, winner->length, indices);
    free(indices);
}

static void advise(const search *self, const floe_evolve_result *result)
{
    const floe_evolution *evolution = self->evolution;
    const floe_evolve_settings *settings = &evolution->settings;
    const floe_tally *last = &evolution->history[evolution->generations - 1].tally;
    if (settings->target > 0 && !evolution->champion)
        call_remark(self->call, "warning: no design met the target %g, even with %s",
                    settings->target, floe_decoder_describe(result->decoder).text);
    if (last->frame_errors < FEW_ERRORS && last->frames == settings->simulation.limits.frames)
        call_remark(self->call, "warning: the designs made too few errors to be told apart; lower "
                                "--ebn0 or raise --frames");
}

/* The workbench always saves the winner, so that a job's result can be opened. */
static bool save(const call *self, record *winner, floe_error *error)
{
    const char *given = call_option(self, "save");
    if (!given && self->session->mode != SESSION_WORKBENCH)
        return true;
    catalogue *store = session_catalogue(self->session, error);
    if (!store)
        return false;
    char *name = given ? floe_strdup(given) : designs_free_name(store, "evolved");
    const bool ok = designs_save(store, name, winner, NULL, error);
    if (ok)
        call_remark(self, "saved as %s", name);
    free(name);
    return ok;
}

static bool deliver(const search *self, const floe_evolve_result *result, floe_error *error)
{
    const floe_simulation *simulation = &self->evolution->settings.simulation;
    char *origin = floe_sprintf("evolved for %s on %s at %.4g dB, seed %" PRIu64,
                                floe_decoder_describe(result->decoder).text,
                                floe_channel_describe(simulation->channel).text,
                                simulation->channel.ebn0, simulation->seed);
    record *winner = record_create(floe_design_copy(result->winner), origin);
    free(origin);
    winner->has_settings = true;
    winner->settings = self->settings;
    winner->settings.list = result->decoder.list;
    floe_evaluate(winner->design, &winner->settings, self->call->progress, &winner->figures);
    present_evaluation(self->call, winner, json_of_result(self->evolution, result));
    if (present_form(self->call) == FORM_TEXT)
        print_result(self, result);
    advise(self, result);
    const bool drawn = present_plot(self->call, evolve_plot(self->evolution), error);
    const bool saved = save(self->call, winner, error);
    record_destroy(winner);
    return drawn && saved;
}

static bool run_evolve(call *self, floe_error *error)
{
    search job = {.call = self, .generations = DEFAULT_GENERATIONS};
    floe_evolve_result result = {0};
    bool ok = prepare(&job, error);
    if (ok) {
        resume(&job);
        ok = run_generations(&job, &result, error);
        if (!ok && job.saved.store && job.evolution->generations > 0)
            call_remark(self, "generation %d is kept; the same command goes on from there",
                        job.evolution->generations - 1);
    }
    ok = ok && deliver(&job, &result, error);
    floe_design_destroy(result.winner);
    floe_design_destroy(result.best_start);
    floe_evolution_destroy(job.evolution);
    free(job.saved.key);
    return ok;
}

static const option evolve_options[] = {
    {"fitness", "RATE", "the error rate to minimise (default fer)", floe_fitness_names},
    {"target", "P", "find the least list size or iteration count that brings that rate down to P"},
    {"generations", "G", "the number of generations to breed (default 40)"},
    {"parents", "T", "how many sets survive each generation (default 5)"},
    {"mutation", "KIND",
     "uniform (the default) swaps any two bit channels; border prefers those whose reliability is "
     "near the frozen boundary",
     floe_mutation_names},
    {"errors", "E", "the frame errors to collect in judging a generation (default 300)"},
    {"frames", "F", "the most frames for one set in one generation (default 1000000)"},
    {"save", "NAME", "save the winner in the catalogue", .completes = WORD_NAME},
    {"fresh", NULL, "ignore the saved progress of an earlier run"},
    {0},
};

const command evolve_command = {
    .name = "evolve",
    .operands = "N K [DESIGN...]",
    .summary = "search by a genetic algorithm, for any decoder",
    .details =
        "This is Elkelesh's algorithm, which judges information sets by simulating the chosen "
        "decoder and channel. It starts from the DESIGNs, or else from Bhattacharyya and RM-polar "
        "sets. At the end, the winner and the best starting set are measured on fresh frames.\n"
        "Each generation is saved in the catalogue. The same command resumes an interrupted search "
        "and reaches the same result, and a larger --generations continues a finished one.",
    .example = "evolve 128 64 --decoder bp --ebn0 3 --save for-bp",
    .topic = TOPIC_SEARCH,
    .most = ANY_NUMBER,
    .completes = WORD_DESIGN,
    .options = evolve_options,
    .takes = TAKES_DESIGN | TAKES_SIMULATION | TAKES_TABLE | TAKES_PLOT,
    .traits = COMMAND_PARALLEL,
    .run = run_evolve,
};
