#include "ui/commands/common/checkpoint.h"

#include <inttypes.h>

#include "base/memory.h"
#include "base/text.h"
#include "code/literal.h"
#include "store/checkpoints.h"
#include "store/record.h"

static void give_up(checkpoint *self, const floe_error *why)
{
    call_remark(self->call,
                "warning: no checkpoints are being kept, so this search cannot be resumed: %s",
                why->message);
    self->store = NULL;
}

json_t *checkpoint_load(checkpoint *self)
{
    floe_error why;
    json_t *state = NULL;
    self->store = session_catalogue(self->call->session, &why);
    if (!self->store ||
        (!call_flag(self->call, "fresh") && !checkpoints_get(self->store, self->key, &state, &why)))
        give_up(self, &why);
    return state;
}

void checkpoint_save(checkpoint *self, json_t *state)
{
    floe_error why;
    if (self->store && !checkpoints_put(self->store, self->key, state, &why))
        give_up(self, &why);
    json_decref(state);
}

/* ---- evolve ---- */

static json_t *json_of_set(const floe_evolution *self, const bool *set)
{
    if (!set)
        return json_null();
    char *text = floe_indices_text(set, self->pattern->length);
    json_t *json = json_string(text);
    free(text);
    return json;
}

static json_t *json_of_sets(const floe_evolution *self)
{
    json_t *sets = json_array();
    for (int s = 0; s < self->set_count; s++)
        json_array_append_new(sets, json_of_set(self, self->sets[s]));
    return sets;
}

char *evolve_key(const floe_evolution *unbegun)
{
    const floe_evolve_settings *settings = &unbegun->settings;
    const floe_simulation *simulation = &settings->simulation;
    json_t *sets = json_of_sets(unbegun);
    char *starts = json_dumps(sets, JSON_COMPACT);
    char *key = floe_sprintf(
        "evolve %s %s %s %s ebn0=%.17g erasure=%.17g seed=%" PRIu64 " errors=%" PRIu64
        " frames=%" PRIu64 " %s %s parents=%d target=%.17g %s",
        code_fingerprint_of(unbegun->pattern).text,
        floe_precoder_describe(unbegun->pattern->precoder).text,
        floe_decoder_describe(simulation->decoder).text,
        floe_channel_describe(simulation->channel).text, simulation->channel.ebn0,
        simulation->channel.erasure, simulation->seed, simulation->limits.errors,
        simulation->limits.frames, floe_fitness_names[settings->fitness],
        floe_mutation_names[settings->mutation], settings->parents, settings->target, starts);
    free(starts);
    json_decref(sets);
    return key;
}

json_t *evolve_state(const floe_evolution *evolution)
{
    json_t *history = json_array();
    for (int g = 0; g < evolution->generations; g++) {
        const floe_generation *done = &evolution->history[g];
        json_array_append_new(history, json_pack("[iiIII]", done->effort, done->least_effort,
                                                 (json_int_t)done->tally.frames,
                                                 (json_int_t)done->tally.frame_errors,
                                                 (json_int_t)done->tally.bit_errors));
    }
    return json_pack("{so so so so}", "history", history, "parents", json_of_sets(evolution),
                     "best_start", json_of_set(evolution, evolution->best_start), "champion",
                     json_of_set(evolution, evolution->champion));
}

int evolve_state_generations(const json_t *state)
{
    return (int)json_array_size(json_object_get(state, "history"));
}

/* NULL unless it is a set of the pattern's size. */
static bool *read_set(const floe_design *pattern, const json_t *json)
{
    bool *set = FLOE_NEW(bool, pattern->length);
    int size = 0;
    if (json_is_string(json) &&
        floe_indices_parse(json_string_value(json), pattern->length, set, NULL))
        for (int i = 0; i < pattern->length; i++)
            size += set[i];
    if (size == pattern->size)
        return set;
    free(set);
    return NULL;
}

static bool read_generation(json_t *json, floe_generation *done)
{
    json_int_t frames, errors, bit_errors;
    if (json_unpack(json, "[iiIII]", &done->effort, &done->least_effort, &frames, &errors,
                    &bit_errors) != 0)
        return false;
    done->tally = (floe_tally){(uint64_t)frames, (uint64_t)errors, (uint64_t)bit_errors};
    return done->least_effort >= 0 && errors >= 0 && errors <= frames;
}

static bool read_state(floe_evolution *self, const json_t *state)
{
    const json_t *history = json_object_get(state, "history");
    const json_t *parents = json_object_get(state, "parents");
    self->generations = evolve_state_generations(state);
    self->history = FLOE_NEW(floe_generation, self->generations);
    self->set_count = (int)json_array_size(parents);
    self->sets = FLOE_NEW(bool *, self->set_count);
    self->best_start = read_set(self->pattern, json_object_get(state, "best_start"));
    self->champion = read_set(self->pattern, json_object_get(state, "champion"));
    bool ok = self->generations > 0 && self->best_start && self->set_count > 0 &&
              self->set_count <= self->settings.parents;
    for (int g = 0; ok && g < self->generations; g++)
        ok = read_generation(json_array_get(history, (size_t)g), &self->history[g]);
    for (int s = 0; ok && s < self->set_count; s++) {
        self->sets[s] = read_set(self->pattern, json_array_get(parents, (size_t)s));
        ok = self->sets[s] != NULL;
    }
    return ok && (self->history[self->generations - 1].least_effort > 0) == !!self->champion;
}

bool evolve_restore(floe_evolution *unbegun, const json_t *state)
{
    floe_evolution *other = FLOE_NEW(floe_evolution, 1);
    other->settings = unbegun->settings;
    other->pattern = floe_design_copy(unbegun->pattern);
    const bool ok = read_state(other, state);
    if (ok) {
        const floe_evolution restored = *other;
        *other = *unbegun;
        *unbegun = restored;
    }
    floe_evolution_destroy(other);
    return ok;
}

/* ---- tune ---- */

#define TALLY_FORM "[IIIII]"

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
