#include "search/tune.h"

#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "channel/snr.h"
#include "fer/required.h"
#include "fer/scheduler.h"
#include "search/journal.h"
#include "search/pareto/problem.h"
#include "search/starts.h"
#include "search/steps.h"
#include "search/tune_settings.h"

/* The share of the effort that the search has; the rest is for the final measurements. */
static const double SEARCH_SHARE = 0.85;
/* With a target, the share that goes to a first search, whose winner fixes the Eb/N0 of the second.
 */
static const double FIRST_SHARE = 0.25;
/* Likewise for the first searches with several patterns, together. */
static const double PATTERNS_SHARE = 0.42;
/* With few frames, the rest of the work is held to this many times that of decoding them. */
static const double COST_OF_A_FRAME = 8;
/* A final rate is counted where that takes no more than this, in the nanoseconds of floe_effort. */
static const double CHEAP_COUNT = 2e9;

static void forget_candidates(floe_tuning *tuning)
{
    for (int c = 0; c < tuning->count; c++) {
        free(tuning->candidates[c].set);
        floe_design_destroy(tuning->candidates[c].design);
    }
    free(tuning->candidates);
    tuning->candidates = NULL;
    tuning->count = 0;
}

void floe_tuning_release(floe_tuning *tuning)
{
    forget_candidates(tuning);
    floe_fer_result_release(&tuning->winner_rate);
    floe_fer_result_release(&tuning->reference_rate);
    free(tuning->journal.tallies);
    *tuning = (floe_tuning){0};
}

/* The search's samples and kept failures take as much memory as this many banks. */
enum {
    SEARCH_BANKS = 4
};

typedef struct {
    floe_search_listener relay;
    floe_fer_source source; /* estimates within the search's frames and time */
    const floe_tune_settings *settings;
    floe_tune_listener *listener;
    floe_tuning *tuning;
    floe_error *error;
    bool dismissed; /* by the listener, which has set the error */
    floe_design *pattern;
    floe_problem *problem; /* for the candidates' bounds, or NULL */
    floe_tune_candidate *starts;
    int start_count;
    floe_search search;
    double share;  /* of the frames and time that are left, which one estimate may take */
    bool overtime; /* estimates take the time that they need */
} tuner;

/* ---- Keeping the caller's view ---- */

static floe_tune_candidate candidate_for(const tuner *self, const floe_design *design)
{
    floe_tune_candidate candidate = {.front = -1};
    for (int s = 0; s < self->start_count; s++)
        if (self->starts[s].design->matching.kind == design->matching.kind &&
            floe_design_distance(self->starts[s].design, design) == 0)
            candidate = self->starts[s];
    candidate.design = floe_design_copy(design);
    candidate.set = FLOE_COPY(bool, design->set, design->length);
    candidate.d_apx = candidate.tsb = NAN;
    if (!self->problem)
        return candidate;
    bool *message = FLOE_NEW(bool, design->length);
    floe_design_message_flags(design, message);
    floe_set packed = {{0}};
    floe_pack_flags(message, design->length, packed.word);
    double radius;
    const double variance = floe_noise_variance(self->tuning->ebn0, floe_design_rate(design));
    candidate.d_apx = floe_problem_d_apx(self->problem, &packed);
    candidate.tsb = (double)floe_tsb_of_set(self->problem->tsb, message, variance, &radius);
    free(message);
    return candidate;
}

static bool tell(tuner *self, floe_tune_stage stage)
{
    const floe_search *search = &self->search;
    floe_tuning *tuning = self->tuning;
    tuning->candidates = FLOE_RESIZE(floe_tune_candidate, tuning->candidates, search->count);
    for (; tuning->count < search->count; tuning->count++)
        tuning->candidates[tuning->count] =
            candidate_for(self, search->entries[tuning->count].design);
    for (int c = 0; c < tuning->count; c++)
        tuning->candidates[c].fer = search->entries[c].fer;
    tuning->stage = stage;
    tuning->leader = FLOE_MAX(search->leader, 0);
    tuning->frames = search->effort.decodings;
    self->dismissed =
        self->dismissed ||
        (self->listener && !self->listener->hear(self->listener, tuning, self->error));
    return !self->dismissed;
}

static bool hear_step(floe_search_listener *relay, const floe_search *search)
{
    return tell((tuner *)relay, search->stage);
}

/* ---- Measuring ---- */

static floe_fer_request request_for(const tuner *self, const floe_design *design)
{
    floe_fer_request request = self->search.rate;
    request.design = design;
    request.decoder = floe_tune_decoder(self->settings, design->precoder);
    request.channel =
        floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, self->tuning->ebn0, floe_design_rate(design));
    request.precision =
        FLOE_CLAMP(2 / sqrt((double)self->settings->errors), FLOE_LEAST_PRECISION, 1);
    return request;
}

static uint64_t frames_allowed(const tuner *self)
{
    return (uint64_t)(self->share *
                      (double)(self->settings->frames - self->search.effort.decodings));
}

/* A measurement always gets a little time, so that it has something to say. */
static double seconds_allowed(const tuner *self)
{
    const floe_search *search = &self->search;
    const double left = search->began + search->seconds - floe_now();
    return search->seconds > 0 && !self->overtime
               ? self->share * fmax(left, (1 - SEARCH_SHARE) * search->seconds)
               : FLOE_DEFAULT_FER_SECONDS;
}

static bool estimate(floe_fer_source *source, const floe_fer_request *asked,
                     floe_progress *progress, floe_fer_result *result, floe_error *error)
{
    tuner *self = (tuner *)((char *)source - offsetof(tuner, source));
    floe_fer_request request = *asked;
    request.seconds = seconds_allowed(self);
    floe_estimator *estimator = floe_estimator_create(&request, false);
    estimator->most_decodings = frames_allowed(self);
    const bool ok = floe_estimator_run(estimator, &request, NULL, progress, result);
    self->search.effort.decodings += result->decodings;
    floe_estimator_destroy(estimator);
    return ok || floe_cancelled(error);
}

static bool count(tuner *self, const floe_fer_request *request, floe_progress *progress,
                  floe_outcome *outcome, floe_fer_result *result)
{
    const floe_simulation simulation = {
        request->design,
        request->decoder,
        request->channel,
        request->seed,
        .limits = {self->settings->errors, FLOE_MAX(frames_allowed(self), 1),
                   self->search.seconds > 0 ? seconds_allowed(self) : 0},
        request->workers};
    const bool ok = floe_simulate(&simulation, NULL, progress, outcome, self->error);
    const floe_tally *tally = &outcome->tally;
    self->search.effort.decodings += tally->frames;
    *result = (floe_fer_result){floe_tally_fer(tally),
                                floe_tally_fer(&(floe_tally){tally->frames, tally->ml_errors}),
                                {NAN, NAN, NAN},
                                .converged = tally->frame_errors >= self->settings->errors,
                                .decodings = tally->frames,
                                .seconds = outcome->seconds};
    return ok;
}

/* `guess` is about its rate. With few frames left there is no room for the pilot of an estimate. */
static bool measure(tuner *self, const floe_design *design, double guess, floe_outcome *outcome,
                    floe_fer_result *result)
{
    const floe_fer_request request = request_for(self, design);
    const double frames = (double)self->settings->errors / guess,
                 allowed = (double)frames_allowed(self);
    const double cost = frames * floe_decoding_cost(&(floe_simulation){design, request.decoder});
    const double affordable =
        self->search.seconds > 0 ? fmin(CHEAP_COUNT, 2e8 * seconds_allowed(self)) : CHEAP_COUNT;
    floe_progress_part part = floe_progress_between(self->search.progress, 0.95, 0.95);
    if ((cost <= affordable && 2 * frames <= allowed) || allowed < 2 * FLOE_TUNE_LEAST_FRAMES)
        return count(self, &request, &part.progress, outcome, result);
    return estimate(&self->source, &request, &part.progress, result, self->error);
}

static bool find_required(tuner *self, const floe_fer_request *request, floe_estimate *ebn0)
{
    floe_progress_part part =
        floe_progress_between(self->search.progress, self->search.reached, self->search.reached);
    floe_required_fer found;
    const double target = self->settings->target;
    floe_error cause = {0};
    bool ok =
        floe_fer_required_ebn0(request, target, &self->source, &part.progress, &found, &cause);
    if (!ok && cause.kind == FLOE_ERROR_UNAVAILABLE && self->search.seconds > 0) {
        /* Running late is better than losing the search. */
        self->overtime = true;
        ok = floe_fer_required_ebn0(request, target, &self->source, &part.progress, &found, &cause);
        self->overtime = false;
    }
    if (!ok && self->error)
        *self->error = cause;
    *ebn0 = ok ? found.ebn0 : *ebn0;
    return ok;
}

static void move_to(tuner *self, double ebn0)
{
    self->tuning->ebn0 = ebn0;
    self->search.rate.channel =
        floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, ebn0, floe_design_rate(self->pattern));
}

/* Moves the search to about where this design reaches the target. */
static bool aim(tuner *self, const floe_design *design)
{
    floe_estimate ebn0 = {0};
    if (!floe_search_recall(&self->search, &ebn0.value)) {
        floe_fer_request request = request_for(self, design);
        request.seed = ~request.seed;
        request.precision = 0.4;
        self->share = 0.1;
        if (!find_required(self, &request, &ebn0))
            return false;
        floe_search_remember(&self->search, ebn0.value);
    }
    move_to(self, round(100 * ebn0.value) / 100);
    return true;
}

static bool conclude(tuner *self)
{
    const floe_tune_settings *settings = self->settings;
    floe_tuning *tuning = self->tuning;
    const floe_entry *winner = &self->search.entries[self->search.leader];
    floe_report(self->search.progress, SEARCH_SHARE, "measuring the winner");
    self->share = 0.25;
    floe_fer_request request = request_for(self, winner->design);
    if (!tell(self, FLOE_TUNE_WINNER) ||
        (settings->target > 0 && !find_required(self, &request, &tuning->required)))
        return false;
    if (settings->target > 0)
        move_to(self, round(100 * tuning->required.value) / 100);
    const double guess = settings->target > 0 ? settings->target : winner->fer.value;
    self->share = settings->reference ? 0.6 : 1;
    if (!measure(self, winner->design, guess, &tuning->winner, &tuning->winner_rate))
        return false;
    if (!settings->reference)
        return true;
    floe_report(self->search.progress, 0.95, "measuring the reference");
    self->share = settings->target > 0 ? 0.3 : 1;
    request = request_for(self, settings->reference);
    return tell(self, FLOE_TUNE_REFERENCE) &&
           measure(self, settings->reference, guess, &tuning->reference, &tuning->reference_rate) &&
           (settings->target == 0 || find_required(self, &request, &tuning->reference_required));
}

/* ---- Searching ---- */

static void forget_starts(tuner *self)
{
    while (self->start_count)
        floe_design_destroy(self->starts[--self->start_count].design);
    free(self->starts);
    self->starts = NULL;
}

static bool choose_starts(tuner *self)
{
    const floe_tune_settings *settings = self->settings;
    floe_start_request request = {self->pattern,      NULL,
                                  settings->settings, self->search.rate.channel,
                                  settings->starts,   settings->start_count};
    request.settings.list = floe_list_of(self->search.rate.decoder);
    floe_progress_part part =
        floe_progress_between(self->search.progress, self->search.reached, self->search.reached);
    floe_report(&part.progress, 0, "searching the fronts");
    forget_starts(self);
    self->start_count = floe_choose_starts(&request, &part.progress, &self->starts);
    return self->start_count > 0 || floe_cancelled(self->error);
}

/* From the starts at the present Eb/N0, and from `leader` unless that is NULL. */
static bool search_until(tuner *self, const floe_design *leader, double share)
{
    floe_search *search = &self->search;
    const floe_design **starts = FLOE_NEW(const floe_design *, self->start_count + 1);
    int count = 0;
    for (; count < self->start_count; count++)
        starts[count] = self->starts[count].design;
    if (leader)
        starts[count++] = leader;
    floe_search_run(search, starts, count, share);
    free(starts);
    return !search->stopped || (!self->dismissed && floe_cancelled(self->error));
}

static void take_pattern(tuner *self, floe_match match)
{
    floe_design_destroy(self->pattern);
    self->search.rate.design = self->pattern = floe_tune_pattern(self->settings, match, NULL);
}

/* A short search with each pattern. The best one's winner becomes the leader. */
static bool try_patterns(tuner *self, const floe_match *matches, int count)
{
    floe_search *search = &self->search;
    const double share = count > 1 ? PATTERNS_SHARE / count : FIRST_SHARE;
    int best = -1;
    for (int m = 0; m < count; m++) {
        take_pattern(self, matches[m]);
        if (!choose_starts(self) || !search_until(self, NULL, (m + 1) * share))
            return false;
        if (best < 0 ||
            floe_merit(search->entries[search->leader].fer) < floe_merit(search->entries[best].fer))
            best = search->leader;
    }
    search->leader = best;
    take_pattern(self, search->entries[best].design->matching.kind);
    return true;
}

static bool find_winner(tuner *self)
{
    floe_match matches[FLOE_MATCH_CUSTOM];
    const int count = floe_tune_patterns(self->settings, matches);
    const bool aims = self->settings->target > 0;
    if (aims && !(choose_starts(self) && aim(self, self->starts->design)))
        return false;
    const floe_design *leader = NULL;
    if (aims || count > 1) {
        if (!try_patterns(self, matches, count))
            return false;
        leader = self->search.entries[self->search.leader].design;
    }
    return (!aims || aim(self, leader)) && choose_starts(self) &&
           search_until(self, leader, SEARCH_SHARE);
}

bool floe_tune(const floe_tune_settings *settings, floe_workers workers,
               floe_tune_listener *listener, floe_progress *progress, floe_tuning *tuning,
               floe_error *error)
{
    if (!floe_tune_check(settings, error))
        return false;
    tuner self = {{hear_step},
                  {estimate},
                  settings,
                  listener,
                  tuning,
                  error,
                  .pattern = floe_tune_pattern(settings, settings->match, NULL)};
    const floe_fer_request rate = {self.pattern, floe_tune_decoder(settings, settings->precoder),
                                   .seed = settings->seed, FLOE_DEFAULT_PRECISION,
                                   .workers = workers};
    const double most_cost = COST_OF_A_FRAME * (double)settings->frames *
                             floe_decoding_cost(&(floe_simulation){rate.design, rate.decoder});
    self.search =
        (floe_search){rate,
                      NULL,
                      settings->free_expressions,
                      {fmin(floe_search_usual_cost(&rate, settings->free_expressions), most_cost),
                       .most_decodings = settings->frames},
                      floe_now(),
                      settings->seconds,
                      &tuning->journal,
                      &self.relay,
                      progress,
                      .journal_at = floe_journal_begin(&tuning->journal, floe_tune_key(settings))};
    forget_candidates(tuning);
    tuning->required = tuning->reference_required = (floe_estimate){NAN, NAN, NAN};
    move_to(&self, settings->settings.ebn0);
    const floe_simulation setup = {rate.design, rate.decoder, self.search.rate.channel,
                                   .workers = workers};
    bool ok = floe_fer_check_memory(&setup, SEARCH_BANKS, error);
    if (self.pattern->matching.kind == FLOE_MATCH_NONE)
        self.problem = floe_problem_create(
            &(floe_front_settings){settings->length, settings->dimension, settings->settings},
            NULL);
    ok = ok && find_winner(&self) && conclude(&self);
    tuning->frames = self.search.effort.decodings;
    tuning->stage = ok ? FLOE_TUNE_DONE : tuning->stage;
    forget_starts(&self);
    floe_search_release(&self.search);
    floe_problem_destroy(self.problem);
    floe_design_destroy(self.pattern);
    return ok;
}
