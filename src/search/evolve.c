#include "search/evolve.h"

#include <math.h>

#include "base/memory.h"
#include "channel/bhattacharyya.h"
#include "channel/ranking.h"
#include "decode/type.h"
#include "search/breeding.h"
#include "sim/channel_type.h"

const char *const floe_fitness_names[] = {"fer", "ber", NULL};
const char *const floe_mutation_names[] = {"uniform", "border", NULL};

/* Each use of frames in each generation has a stretch of the seed's frames to itself. */
typedef enum {
    USE_SELECTION,
    USE_TARGET,
    USE_PLAYOFF,
    USE_MEASUREMENT,
    USE_COUNT
} frame_use;

enum {
    STRETCH_BITS = 40,
    LONGER = 5, /* the playoff and the measurement, against a generation */
};

typedef struct {
    bool *set;
    floe_tally tally;
    double rate;
} member;

/* Sets that are run on the same frames. */
typedef struct {
    const floe_evolution *evolution;
    floe_simulation simulation;
    floe_progress *progress;
    floe_error *error;
} contest;

/* A decoder with no parameter has no effort to save, and ignores the list. */
static int *effort_of(floe_decoder_spec *decoder)
{
    int *parameter = floe_decoder_parameter_of(decoder);
    return parameter ? parameter : &decoder->list;
}

static int least_effort(const floe_evolution *self)
{
    return self->generations > 0 ? self->history[self->generations - 1].least_effort : 0;
}

bool floe_evolution_is_over(const floe_evolution *evolution)
{
    return least_effort(evolution) == 1;
}

floe_estimate floe_evolution_rate(const floe_evolution *evolution, const floe_tally *tally)
{
    const floe_estimate fer = floe_tally_fer(tally);
    if (evolution->settings.fitness == FLOE_FITNESS_FER || fer.value == 0)
        return fer;
    const double ber = floe_tally_ber(tally, floe_design_dimension(evolution->pattern));
    return (floe_estimate){ber, fer.low * ber / fer.value, fer.high * ber / fer.value};
}

static floe_design *design_of(const floe_evolution *self, const bool *set)
{
    floe_design *design = floe_design_copy(self->pattern);
    for (int i = 0; i < design->length; i++)
        floe_design_put(design, i, set[i]);
    return design;
}

static contest begin_contest(const floe_evolution *self, frame_use use, floe_progress *progress,
                             floe_error *error)
{
    floe_simulation simulation = self->settings.simulation;
    simulation.first_frame = (uint64_t)(1 + self->generations * USE_COUNT + (int)use)
                             << STRETCH_BITS;
    simulation.limits.seconds = 0;
    if (use >= USE_PLAYOFF) {
        simulation.limits.errors *= LONGER;
        simulation.limits.frames *= LONGER;
    }
    return (contest){self, simulation, progress, error};
}

/* It is step `step` of `steps`, for the progress. */
static bool measure(const contest *self, member *tested, int step, int steps)
{
    floe_progress_part part =
        floe_progress_between(self->progress, (double)step / steps, (double)(step + 1) / steps);
    floe_design *design = design_of(self->evolution, tested->set);
    floe_simulation simulation = self->simulation;
    simulation.design = design;
    floe_outcome outcome;
    const bool ok = floe_simulate(&simulation, NULL, &part.progress, &outcome, self->error);
    floe_design_destroy(design);
    tested->tally = outcome.tally;
    tested->rate = floe_evolution_rate(self->evolution, &outcome.tally).value;
    return ok;
}

/* Moves member m up among those before it, which are in order. A tie goes to the earlier. */
static void rank(member *members, int m)
{
    const member moved = members[m];
    for (; m > 0 && moved.rate < members[m - 1].rate; m--)
        members[m] = members[m - 1];
    members[m] = moved;
}

/*
 * Algorithm 3, and a sort. With `level` the first member decides the frames for all, and another
 * is given up once it has too many errors to be among the best `places`.
 */
static bool compete(contest *self, member *members, int count, int places, bool level)
{
    floe_limits *limits = &self->simulation.limits;
    const uint64_t usual_errors = limits->errors;
    /* Fewer frame errors can hold more bit errors. */
    const uint64_t slack = self->evolution->settings.fitness == FLOE_FITNESS_BER ? 2 : 1;
    for (int m = 0; m < count; m++) {
        if (level && m > 0)
            limits->errors =
                m < places ? 4 * usual_errors : slack * members[places - 1].tally.frame_errors + 1;
        if (!measure(self, &members[m], m, count))
            return false;
        if (level && m == 0)
            limits->frames = members[0].tally.frames;
        rank(members, m);
    }
    return true;
}

/*
 * Bisects for the least effort, up to `most`, at which the upper end of the set's interval meets
 * the target. It leaves `least` alone if `most` does not.
 */
static bool seek_least_effort(contest *self, member tested, int most, int *least)
{
    const double target = self->evolution->settings.target;
    floe_limits *limits = &self->simulation.limits;
    limits->frames = (uint64_t)fmin(ceil((double)limits->errors / target), FLOE_EVOLVE_MOST_FRAMES);
    for (int failed = 0, effort = most; effort > failed; effort = (failed + most + 1) / 2) {
        *effort_of(&self->simulation.decoder) = effort;
        if (!measure(self, &tested, 1, 1))
            return false;
        if (floe_evolution_rate(self->evolution, &tested.tally).high <= target) {
            *least = effort;
            most = effort - 1;
        } else {
            failed = effort;
        }
        if (most <= failed)
            break;
    }
    return true;
}

/* By the Bhattacharyya values on the channel that is simulated. */
static int *reliability_order(const floe_evolution *self)
{
    const floe_channel_spec channel = self->settings.simulation.channel;
    const int length = self->pattern->length;
    const double esn0 = floe_design_rate(self->pattern) * pow(10, channel.ebn0 / 10);
    double *scores = FLOE_NEW(double, length);
    floe_bhattacharyya_scores(length, floe_channel_type_of(channel.kind)->log_bhattacharyya(esn0),
                              scores);
    int *order = FLOE_NEW(int, length);
    floe_rank(scores, length, order);
    free(scores);
    return order;
}

/* The starting sets (Algorithm 2), or the parents and their children. */
static member *next_members(const floe_evolution *self, int *count)
{
    const int wanted = self->settings.parents, length = self->pattern->length;
    bool **sets = FLOE_NEW(bool *, self->set_count + wanted * (wanted + 3) / 2);
    if (self->generations == 0) {
        for (*count = 0; *count < self->set_count; ++*count)
            sets[*count] = FLOE_COPY(bool, self->sets[*count], length);
    } else {
        int *order =
            self->settings.mutation == FLOE_MUTATION_BORDER ? reliability_order(self) : NULL;
        floe_breeder breeder = {
            length, order,
            floe_random_start(self->settings.simulation.seed, (uint64_t)self->generations)};
        *count = floe_breed(&breeder, self->sets, self->set_count, wanted, sets);
        free(order);
    }
    member *members = FLOE_NEW(member, *count);
    for (int m = 0; m < *count; m++)
        members[m].set = sets[m];
    free(sets);
    return members;
}

static void free_sets(floe_evolution *self)
{
    for (int s = 0; s < self->set_count; s++)
        free(self->sets[s]);
    free(self->sets);
}

static void advance(floe_evolution *self, const member *members, int count, floe_generation done)
{
    const int length = self->pattern->length;
    if (done.least_effort != least_effort(self)) {
        free(self->champion);
        self->champion = FLOE_COPY(bool, members[0].set, length);
    }
    if (self->generations == 0)
        self->best_start = FLOE_COPY(bool, members[0].set, length);
    free_sets(self);
    self->set_count = FLOE_MIN(count, self->settings.parents);
    self->sets = FLOE_NEW(bool *, self->set_count);
    for (int s = 0; s < self->set_count; s++)
        self->sets[s] = FLOE_COPY(bool, members[s].set, length);
    self->history = FLOE_RESIZE(floe_generation, self->history, self->generations + 1);
    self->history[self->generations++] = done;
}

bool floe_evolution_step(floe_evolution *evolution, floe_progress *progress, floe_error *error)
{
    if (evolution->generations > FLOE_EVOLVE_MOST_GENERATIONS)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "a search ends at generation %d; begin another",
                         FLOE_EVOLVE_MOST_GENERATIONS);
    contest selection = begin_contest(evolution, USE_SELECTION, progress, error);
    floe_generation done = {.least_effort = least_effort(evolution)};
    int *effort = effort_of(&selection.simulation.decoder);
    if (done.least_effort > 0)
        *effort = FLOE_MAX(done.least_effort - 1, 1);
    done.effort = *effort;

    int count;
    member *members = next_members(evolution, &count);
    bool ok = compete(&selection, members, count, evolution->settings.parents,
                      evolution->generations > 0);
    done.tally = members[0].tally;
    if (ok && evolution->settings.target > 0 && members[0].rate <= evolution->settings.target) {
        floe_progress_part end = floe_progress_between(progress, 1, 1);
        contest check = begin_contest(evolution, USE_TARGET, &end.progress, error);
        ok = seek_least_effort(&check, members[0], done.effort, &done.least_effort);
    }
    if (ok)
        advance(evolution, members, count, done);
    for (int m = 0; m < count; m++)
        free(members[m].set);
    free(members);
    return ok;
}

/* The best start runs too, so that a search that only drifted gives it back. */
static bool play_off(const floe_evolution *self, floe_progress *progress, member *winner,
                     floe_error *error)
{
    member members[FLOE_EVOLVE_MOST_PARENTS + 1] = {0};
    int count = 0;
    for (; count < self->set_count; count++)
        members[count].set = self->sets[count];
    if (!floe_sets_contain(self->sets, count, self->best_start, self->pattern->length))
        members[count++].set = self->best_start;
    contest playoff = begin_contest(self, USE_PLAYOFF, progress, error);
    const bool ok = compete(&playoff, members, count, 1, true);
    *winner = members[0];
    return ok;
}

bool floe_evolution_conclude(const floe_evolution *evolution, floe_progress *progress,
                             floe_evolve_result *result, floe_error *error)
{
    floe_progress_part first = floe_progress_between(progress, 0, 0.7);
    floe_progress_part second = floe_progress_between(progress, 0.7, 1);
    member winner = {evolution->champion}, start = {evolution->best_start};
    contest fresh = begin_contest(evolution, USE_MEASUREMENT, &second.progress, error);
    if (winner.set)
        *effort_of(&fresh.simulation.decoder) = least_effort(evolution);
    if ((!winner.set && !play_off(evolution, &first.progress, &winner, error)) ||
        !measure(&fresh, &winner, 0, 2) || !measure(&fresh, &start, 1, 2))
        return false;
    *result =
        (floe_evolve_result){design_of(evolution, winner.set), design_of(evolution, start.set),
                             fresh.simulation.decoder, winner.tally, start.tally};
    return true;
}

static bool check_settings(const floe_evolve_settings *settings, const floe_design *design,
                           floe_error *error)
{
    floe_simulation simulation = settings->simulation;
    simulation.design = design;
    if (settings->parents < 1 || settings->parents > FLOE_EVOLVE_MOST_PARENTS)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "there cannot be %d parents; give 1 to %d",
                         settings->parents, FLOE_EVOLVE_MOST_PARENTS);
    if (FLOE_MIN(simulation.limits.errors, simulation.limits.frames) < 1 ||
        FLOE_MAX(simulation.limits.errors, simulation.limits.frames) > FLOE_EVOLVE_MOST_FRAMES)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "a candidate's errors or frames are out of range; give 1 to %.2g",
                         (double)FLOE_EVOLVE_MOST_FRAMES);
    if (!(settings->target >= 0 && settings->target < 1))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the target is no error rate; give one below 1");
    if (settings->target > 0 && !floe_decoder_parameter_of(&simulation.decoder))
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "%s has no list size or iterations to save; use another decoder, or no "
                         "target",
                         floe_decoder_describe(simulation.decoder).text);
    return floe_simulation_check(&simulation, error);
}

static bool add_start(floe_evolution *self, const floe_design *start, int number, floe_error *error)
{
    const int length = self->pattern->length;
    bool alike = start->length == length && start->size == self->pattern->size;
    if (alike) {
        floe_design *expected = design_of(self, start->set);
        alike = floe_design_equal(expected, start);
        floe_design_destroy(expected);
    }
    if (alike && !floe_sets_contain(self->sets, self->set_count, start->set, length))
        self->sets[self->set_count++] = FLOE_COPY(bool, start->set, length);
    return alike || FLOE_FAIL(error, FLOE_ERROR_USAGE,
                              "starting design %d differs from the first in N, K or precoder; give "
                              "designs that agree in those",
                              number);
}

floe_evolution *floe_evolution_create(const floe_evolve_settings *settings,
                                      const floe_design *const *starts, int start_count,
                                      floe_error *error)
{
    if (start_count < 1) {
        floe_error_set(error, FLOE_ERROR_USAGE, "there is nothing to start from; give a design");
        return NULL;
    }
    if (!check_settings(settings, starts[0], error))
        return NULL;
    floe_evolution *self = FLOE_NEW(floe_evolution, 1);
    self->settings = *settings;
    self->pattern = floe_design_copy(starts[0]);
    self->sets = FLOE_NEW(bool *, start_count);
    for (int s = 0; s < start_count; s++)
        if (!add_start(self, starts[s], s + 1, error)) {
            floe_evolution_destroy(self);
            return NULL;
        }
    return self;
}

void floe_evolution_destroy(floe_evolution *evolution)
{
    if (!evolution)
        return;
    free_sets(evolution);
    floe_design_destroy(evolution->pattern);
    free(evolution->history);
    free(evolution->best_start);
    free(evolution->champion);
    free(evolution);
}
