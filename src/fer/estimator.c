#include "fer/estimator.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "decode/type.h"
#include "fer/share_out.h"

enum {
    LEAST_JOBS = 24,    /* of strata, from whose spread an interval may be believed */
    MOST_JOBS = 1024,   /* in a round */
    FIRST_FRAMES = 128, /* are counted before anything else is tried */
    OFTEN_ENOUGH = 6,   /* errors among those, with which counting goes on */
    LEAST_TRACED = 400, /* failures; of those beyond, a tenth is traced */
    PILOT_STRATA = 8,   /* the pilot's population is that of a ladder with so many */
    MOST_SEARCHES = 3,
    MOST_KEPT = 8000, /* failures of a part */
    MOST_KEPT_BYTES = 12 << 20,
    PILOT_DECODINGS = 3000, /* it and the search for words never take more */
};

static const double JOB_COST = 2e6; /* nanoseconds; a job does several runs or frames to reach it */
/* Above this rate the strata are sampled well enough to show ML errors too. */
static const double SHALLOW = 1e-4;
static const double MOST_SEARCH_STEPS = 4e9;
static const uint64_t FIRST_LIGHT_JOB = (uint64_t)1 << 37;

bool floe_fer_can_steer(floe_decoder_spec decoder, floe_channel_spec channel)
{
    const floe_channel_type *type = floe_channel_type_of(channel.kind);
    const floe_decoder_type *decoding = floe_decoder_type_of(decoder.kind);
    return type && decoding && type->normals > 0 && type->log_pairwise && decoding->outdoes_sc;
}

floe_estimator *floe_estimator_create(const floe_fer_request *request, bool keep_failures)
{
    floe_estimator *self = FLOE_NEW(floe_estimator, 1);
    self->setup = (floe_simulation){request->design, request->decoder, request->channel,
                                    request->seed, .workers = request->workers};
    const int noise_bytes = floe_noise_count(&self->setup) * (int)sizeof(float);
    self->search_seconds = request->seconds > 0 ? request->seconds / 3 : INFINITY;
    self->kept.most =
        keep_failures && noise_bytes ? FLOE_MIN(MOST_KEPT, MOST_KEPT_BYTES / noise_bytes) : 0;
    self->most_decodings = UINT64_MAX;
    self->most_cost = INFINITY;
    self->lost = FLOE_NEW(double, request->design->length);
    self->part[FLOE_PART_LIGHT].next = FIRST_LIGHT_JOB;
    return self;
}

static void forget_failures(floe_kept_failures *kept)
{
    free(kept->failures);
    free(kept->noise);
    *kept = (floe_kept_failures){.most = kept->most};
}

void floe_estimator_destroy(floe_estimator *self)
{
    if (!self)
        return;
    floe_word_list_release(&self->light.words);
    forget_failures(&self->kept);
    free(self->lost);
    free(self);
}

/* ---- What is known ---- */

static floe_estimate part_rate(const floe_estimator *self, floe_part part, floe_error_class errors)
{
    const floe_strata *found = &self->part[part].found;
    if (part == FLOE_PART_STRAINED && self->method != FLOE_FER_COUNTING)
        return floe_strata_rate(found, &self->pilot.ladder, errors);
    const floe_estimate share = floe_strata_proportion(found, errors);
    const double mass = part == FLOE_PART_LIGHT ? self->light.mass : 1;
    return (floe_estimate){mass * share.value, mass * share.low, mass * share.high};
}

/* The half-width that the sample of words leaves, however many frames are drawn from it. */
static double word_margin(const floe_estimator *self, floe_error_class errors)
{
    const double hit_rate =
        floe_strata_proportion(&self->part[FLOE_PART_LIGHT].found, errors).value;
    return 2 * sqrt(self->light.variance) * hit_rate;
}

floe_estimate floe_estimator_rate(const floe_estimator *self, floe_error_class errors)
{
    const double margin = word_margin(self, errors);
    floe_estimate rate = floe_estimate_sum(part_rate(self, FLOE_PART_STRAINED, errors),
                                           part_rate(self, FLOE_PART_LIGHT, errors));
    rate = floe_estimate_sum(rate, (floe_estimate){0, -margin, margin + self->light.missed});
    rate.low = fmax(rate.low, 0);
    return rate;
}

bool floe_estimator_floor_unknown(const floe_estimator *self)
{
    return self->needs_floor && !self->light.complete;
}

static bool has_enough_jobs(const floe_estimator *self)
{
    return self->method == FLOE_FER_COUNTING ||
           self->part[FLOE_PART_STRAINED].found.jobs >= LEAST_JOBS;
}

static bool lacks_light_jobs(const floe_estimator *self)
{
    return self->light.mass > 0 && self->part[FLOE_PART_LIGHT].found.jobs == 0;
}

bool floe_estimator_is_sound(const floe_estimator *self)
{
    return self->decodings > 0 && has_enough_jobs(self) && !lacks_light_jobs(self);
}

bool floe_estimator_has_met(const floe_estimator *self, floe_goal goal)
{
    return floe_estimator_is_sound(self) &&
           floe_estimate_precision(floe_estimator_rate(self, goal.errors)) <= goal.precision;
}

double floe_estimator_cost(const floe_estimator *self)
{
    return self->planning_cost + self->part[FLOE_PART_STRAINED].cost +
           self->part[FLOE_PART_LIGHT].cost;
}

double floe_estimator_kept_mass(const floe_estimator *self, int failure)
{
    const floe_kept_failure *kept = &self->kept.failures[failure];
    return kept->weight / self->kept.exposure[kept->part][kept->stratum] *
           (kept->part == FLOE_PART_LIGHT ? self->light.mass : 1);
}

/* ---- Rounds ---- */

static void keep_job(floe_estimator *self, floe_part part, const floe_round *round,
                     const floe_job_result *result)
{
    floe_kept_failures *kept = &self->kept;
    const size_t each = (size_t)floe_noise_count(&self->setup),
                 added = (size_t)result->failure_count;
    for (int k = 0; k < FLOE_MAX_STRATA; k++)
        kept->exposure[part][k] += round->size * round->share[k];
    if (!added)
        return;
    kept->failures = FLOE_RESIZE(floe_kept_failure, kept->failures, (size_t)kept->count + added);
    kept->noise = FLOE_RESIZE(float, kept->noise, ((size_t)kept->count + added) * each);
    memcpy(kept->noise + (size_t)kept->count * each, result->noise,
           added * each * sizeof *kept->noise);
    const int first = kept->count;
    for (int f = 0; f < result->failure_count; f++, kept->count++)
        kept->failures[kept->count] = (floe_kept_failure){
            part, result->failures[f].stratum, round->kind == FLOE_JOB_STRATA ? first : kept->count,
            result->failures[f].weight};
    kept->in_part[part] += result->failure_count;
}

static uint64_t decodings_of(const floe_job_result *result)
{
    uint64_t count = 0;
    for (int k = 0; k < FLOE_MAX_STRATA; k++)
        count += (uint64_t)result->decoded[k];
    return count;
}

static uint64_t decodings_left(const floe_estimator *self)
{
    return self->most_decodings - FLOE_MIN(self->decodings, self->most_decodings);
}

static void take_job(floe_estimator *self, floe_part part, const floe_round *round,
                     const floe_job_result *result)
{
    floe_strata_add(&self->part[part].found, round, result);
    if (round->keep_noise && self->kept.in_part[part] < self->kept.most)
        keep_job(self, part, round, result);
    self->decodings += decodings_of(result);
    for (int f = 0; f < result->failure_count; f++) {
        const floe_failure *failure = &result->failures[f];
        if (failure->lost_at >= 0) {
            self->lost[failure->lost_at] += failure->weight / round->share[failure->stratum];
            self->traced++;
        }
    }
}

static double decoded_in(const floe_part_state *state)
{
    double count = 0;
    for (int k = 0; k < FLOE_MAX_STRATA; k++)
        count += state->found.stratum[k].decoded;
    return count;
}

static double failures_of(const floe_part_state *state)
{
    double count = 0;
    for (int k = 0; k < FLOE_MAX_STRATA; k++)
        count += state->found.stratum[k].failed[FLOE_ERRORS_ALL];
    return count;
}

/* `round` lacks its jobs. It gets about `units` frames or runs, which cost `unit_cost` each. */
static bool run_round(floe_estimator *self, floe_part part, floe_round *round, double units,
                      double unit_cost, floe_watch *watch)
{
    floe_part_state *state = &self->part[part];
    const double most_jobs = FLOE_CLAMP((double)state->found.jobs / 4, 64, MOST_JOBS);
    round->jobs = (int)FLOE_CLAMP(2 * ceil(units / round->size / 2), 2, most_jobs);
    const double each =
        state->found.runs > 0 ? round->size * decoded_in(state) / state->found.runs : 1;
    round->jobs = (int)FLOE_CLAMP((double)decodings_left(self) / each, 1, round->jobs);
    round->first = state->next;
    round->ladder = self->pilot.ladder;
    round->light_up_to = self->light.up_to;
    round->keep_noise = self->kept.in_part[part] < self->kept.most;
    round->trace = floe_decoder_type_of(self->setup.decoder.kind)->traces &&
                   self->traced < LEAST_TRACED + failures_of(state) / 10;
    floe_job_result *results =
        floe_scheduler_run(self->scheduler, round, &self->light.words, watch);
    bool whole = true;
    for (int job = 0; job < round->jobs; job++) {
        const bool counts =
            results[job].done && decodings_of(&results[job]) <= decodings_left(self);
        whole &= counts;
        if (counts) {
            take_job(self, part, round, &results[job]);
            state->cost += round->size * unit_cost;
        }
        floe_job_result_release(&results[job]);
    }
    free(results);
    state->next +=
        (uint64_t)round->jobs * (uint64_t)(round->kind == FLOE_JOB_COUNT ? round->size : 1);
    return whole;
}

static bool decode_frames(floe_estimator *self, floe_part part, double frames, floe_watch *watch)
{
    const double cost = floe_decoding_cost(&self->setup);
    const double least = cost * FLOE_LANES < 50 * JOB_COST ? FLOE_LANES : 1;
    const double size =
        fmax(fmin(JOB_COST / cost, frames / 8), fmax(least, frames / MOST_JOBS / 4));
    floe_round round = {part == FLOE_PART_LIGHT ? FLOE_JOB_LIGHT : FLOE_JOB_COUNT,
                        .size = 1 << floe_log2((int)fmin(size, fmax(10 * JOB_COST / cost, least))),
                        .share = {1}};
    return run_round(self, part, &round, frames, cost, watch);
}

static floe_allocation allocation_for(const floe_estimator *self, const floe_ladder *ladder)
{
    static const floe_strata nothing;
    const floe_strata *found =
        self->method == FLOE_FER_COUNTING ? &nothing : &self->part[FLOE_PART_STRAINED].found;
    const floe_outlook outlook = floe_outlook_of(&self->pilot, found, self->light.up_to);
    return floe_allocate_decodings(&self->setup, ladder, &outlook);
}

static bool climb_ladders(floe_estimator *self, double cost, floe_watch *watch)
{
    const floe_allocation plan = allocation_for(self, &self->pilot.ladder);
    const double jobs = (double)self->part[FLOE_PART_STRAINED].found.jobs;
    floe_round round = {FLOE_JOB_STRATA,
                        .size = (int)FLOE_CLAMP(fmin(JOB_COST, cost / 12) / plan.cost, 1, 4096)};
    memcpy(round.share, plan.share, sizeof round.share);
    const double runs = jobs < LEAST_JOBS ? LEAST_JOBS / 2.0 * round.size : cost / plan.cost;
    return run_round(self, FLOE_PART_STRAINED, &round, runs, plan.cost, watch);
}

/* ---- Choosing the method ---- */

static int population_blocks(const floe_estimator *self, int strata)
{
    return floe_population_blocks(&self->setup,
                                  FLOE_MIN(strata + strata / 4, FLOE_MOST_POPULATION_BLOCKS));
}

/* Screens or splits, whichever looks cheaper, and returns what the precision would then cost. */
static double choose_ladder(floe_estimator *self, double precision)
{
    floe_ladder *ladder = &self->pilot.ladder;
    ladder->blocks = population_blocks(self, ladder->strata);
    ladder->last_stage = 0;
    floe_allocation best = allocation_for(self, ladder);
    floe_ladder staged = *ladder;
    staged.last_stage = FLOE_MAX(ladder->strata - 3, 0);
    const floe_allocation splitting = allocation_for(self, &staged);
    if (splitting.cost * splitting.variance < best.cost * best.variance) {
        *ladder = staged;
        best = splitting;
    }
    return best.cost * fmax(best.variance * pow(2.2 / precision, 2), LEAST_JOBS);
}

/* SC's errors are all of high strain. Other decoders outdo it, and can be left with the light
 * words. */
static bool find_words(floe_estimator *self, floe_light_request request, floe_watch *watch,
                       floe_light_words *light)
{
    *light = (floe_light_words){.complete = true};
    if (floe_list_of(self->setup.decoder) == 1)
        return true;
    floe_watch_progress listener = floe_progress_of(watch);
    floe_budget budget = floe_budget_start(self->search_seconds, &listener.progress);
    *light = floe_find_light_words(floe_scheduler_worker(self->scheduler), &self->setup, request,
                                   &budget);
    if (budget.cancelled)
        floe_word_list_release(&light->words);
    return !budget.cancelled;
}

/* Finds the light words for about this rate, and starts both parts afresh. False if it was stopped.
 */
static bool divide_errors(floe_estimator *self, double rate, double other_rate, double precision,
                          floe_watch *watch)
{
    const bool required = rate < SHALLOW;
    /* With a CRC the floor is much of the undetected rate, and its words are harder to find. */
    const bool has_crc = self->setup.design->precoder.kind == FLOE_PRECODER_CRC;
    const double spare =
        fmin(choose_ladder(self, precision) / (has_crc ? 2 : 16), MOST_SEARCH_STEPS / 16);
    const double steps = required ? MOST_SEARCH_STEPS : 2 * spare;
    const floe_light_request request = {rate,
                                        other_rate,
                                        precision,
                                        (int64_t)steps,
                                        (int64_t)fmin(spare, steps / 2),
                                        required,
                                        population_blocks(self, PILOT_STRATA)};
    floe_light_words light;
    if (!find_words(self, request, watch, &light))
        return false;
    floe_word_list_release(&self->light.words);
    self->light = light;
    self->needs_floor = required;
    self->searches++;
    self->planning_cost += 2 * (double)light.steps;
    self->decodings += (uint64_t)light.decodings;
    for (floe_part part = 0; part < FLOE_PARTS; part++)
        self->part[part] = (floe_part_state){.next = self->part[part].next};
    memset(self->lost, 0, (size_t)self->setup.design->length * sizeof *self->lost);
    self->traced = 0;
    forget_failures(&self->kept);
    floe_pilot_trim(&self->pilot, precision / 8 * light.mass * light.hit_rate);
    choose_ladder(self, precision);
    self->method = self->pilot.ladder.last_stage ? FLOE_FER_SPLITTING : FLOE_FER_SCREENING;
    return true;
}

/* Counting stays the method unless the pilot finds a cheaper one. False if it was stopped. */
static bool choose_method(floe_estimator *self, double precision, floe_watch *watch)
{
    if (!floe_pilot_climb(floe_scheduler_worker(self->scheduler), &self->setup,
                          population_blocks(self, PILOT_STRATA), watch, &self->pilot))
        return false;
    self->decodings += (uint64_t)self->pilot.decodings;
    /* About as long again goes to the climb. */
    self->planning_cost += 2 * self->pilot.decodings * floe_decoding_cost(&self->setup);
    const double rate = floe_pilot_rate(&self->pilot, 0);
    const double counting = floe_decoding_cost(&self->setup) * pow(2.2 / precision, 2) / rate;
    /* The strata will be spared a list decoder's ML errors, and need be less precise for that. */
    const int length = floe_design_sent_length(self->setup.design);
    self->light.up_to = floe_list_of(self->setup.decoder) > 1 ? length : 0;
    const double other_rate = floe_pilot_rate(&self->pilot, self->light.up_to);
    const double estimating = choose_ladder(self, precision * rate / fmax(other_rate, rate / 10));
    self->light.up_to = 0;
    if (self->pilot.ladder.strata == 1 || counting <= estimating)
        return true;
    return divide_errors(self, rate, other_rate, precision, watch);
}

static bool plan(floe_estimator *self, double precision, floe_watch *watch)
{
    const floe_stratum *counted = &self->part[FLOE_PART_STRAINED].found.stratum[0];
    if (counted->decoded < FIRST_FRAMES)
        return decode_frames(self, FLOE_PART_STRAINED, FIRST_FRAMES / 2.0, watch);
    self->planned = counted->failed[FLOE_ERRORS_ALL] >= OFTEN_ENOUGH ||
                    decodings_left(self) < 2 * PILOT_DECODINGS ||
                    !floe_fer_can_steer(self->setup.decoder, self->setup.channel) ||
                    choose_method(self, precision, watch);
    return self->planned;
}

/* ---- Deciding what to do next ---- */

static double margin_of(floe_estimate estimate)
{
    return fmax(estimate.value - estimate.low, estimate.high - estimate.value);
}

/*
 * A part's margin falls as the root of its cost, so the costs that reach the goal most cheaply are
 * in proportion to margin times root of cost. Returns the factor by which each cost should grow.
 */
static void growth_needed(const floe_estimator *self, floe_goal goal, double *growth)
{
    const double allowed = goal.precision * floe_estimator_rate(self, goal.errors).value;
    const double fixed = word_margin(self, goal.errors) + self->light.missed;
    const double room = fmax(allowed * allowed - fixed * fixed, allowed * allowed / 4);
    double need[FLOE_PARTS], sum = 0;
    for (floe_part part = 0; part < FLOE_PARTS; part++) {
        need[part] = margin_of(part_rate(self, part, goal.errors)) * sqrt(self->part[part].cost);
        sum += need[part];
    }
    for (floe_part part = 0; part < FLOE_PARTS; part++)
        growth[part] = need[part] > 0 ? need[part] * sum / room / self->part[part].cost : 0;
}

/* The ladder ends not far below this, so the interval would not narrow. */
static bool is_out_of_reach(const floe_estimator *self)
{
    return floe_estimator_rate(self, FLOE_ERRORS_ALL).high < 1e-24;
}

/* The pilot's rate can be several times too high, and a later goal can be finer than the first. */
static bool words_are_too_coarse(const floe_estimator *self, double precision)
{
    const double margin = word_margin(self, FLOE_ERRORS_ALL) + self->light.missed;
    return self->searches < MOST_SEARCHES && decodings_left(self) > 2 * PILOT_DECODINGS &&
           !floe_estimator_floor_unknown(self) &&
           margin > 0.6 * precision * floe_estimator_rate(self, FLOE_ERRORS_ALL).high;
}

bool floe_estimator_step(floe_estimator *self, floe_goal goal, floe_watch *watch)
{
    if (floe_estimator_has_met(self, goal))
        return false;
    if (!self->planned)
        return plan(self, goal.precision, watch);
    if (lacks_light_jobs(self))
        return decode_frames(self, FLOE_PART_LIGHT, 2 * FLOE_LANES, watch);
    if (!has_enough_jobs(self))
        return climb_ladders(self, 0, watch);
    if (goal.errors == FLOE_ERRORS_ALL && words_are_too_coarse(self, goal.precision))
        return divide_errors(self, floe_estimator_rate(self, goal.errors).value, 0, goal.precision,
                             watch);
    double growth[FLOE_PARTS];
    growth_needed(self, goal, growth);
    const floe_part part =
        growth[FLOE_PART_LIGHT] > growth[FLOE_PART_STRAINED] ? FLOE_PART_LIGHT : FLOE_PART_STRAINED;
    if (growth[part] < 1 || is_out_of_reach(self))
        return false;
    /* The margin of few events overstates what is needed, so go most of the way and look again. */
    const double cost = self->part[part].cost * FLOE_CLAMP(0.6 * (growth[part] - 1), 0.1, 1);
    if (part == FLOE_PART_STRAINED && self->method != FLOE_FER_COUNTING)
        return climb_ladders(self, cost, watch);
    return decode_frames(self, part, cost / floe_decoding_cost(&self->setup), watch);
}
