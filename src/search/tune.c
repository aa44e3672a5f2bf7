#include "search/tune.h"

#include <math.h>

#include "base/memory.h"
#include "search/pareto/candidates.h"

enum {
    DEFAULT_ERRORS = 400,  /* as in Miloslavskaya, IV-B */
    COARSE_SHARE = 8,      /* the coarse race ends at this fraction of the errors */
    STRIDE = 4,            /* it takes every so many points of a front */
    SEEDS = 4,             /* the fine race takes the neighbours of its best few */
    REACH = STRIDE / 2,    /* so many on either side */
    FIRST_FRAMES = 256,    /* of a race; each round then doubles them */
    FIELD_AT_THE_END = 3,  /* runners for which a race has room at its last count of errors */
    DEFAULT_WORK_LOG = 37, /* frames * N * L */
};

/* Standard deviations behind the leader at which a runner is dropped. Common noise makes it safer.
 */
static const double CLEAR_LOSS = 2;

/* Each race has frames of its own, so that no runner is judged twice on the same luck. */
static const uint64_t COARSE_FRAMES = FLOE_MAX_FRAME / 4, FINE_FRAMES = FLOE_MAX_FRAME / 2;

floe_tune_settings floe_tune_settings_default(int length, int dimension,
                                              const floe_settings *settings)
{
    uint64_t frames = ((uint64_t)1 << DEFAULT_WORK_LOG) /
                      ((uint64_t)FLOE_MAX(length, 128) * (uint64_t)FLOE_MAX(settings->list, 4));
    return (floe_tune_settings){
        .length = length,
        .dimension = dimension,
        .settings = *settings,
        .precoder = {.kind = FLOE_PRECODER_PI},
        .decoder = FLOE_DECODER_SCL,
        .seed = 1,
        .errors = DEFAULT_ERRORS,
        .frames = FLOE_MAX(frames, FLOE_TUNE_LEAST_FRAMES),
    };
}

void floe_tuning_release(floe_tuning *tuning)
{
    for (int c = 0; c < tuning->count; c++)
        free(tuning->candidates[c].set);
    free(tuning->candidates);
    free(tuning->journal.tallies);
    *tuning = (floe_tuning){0};
}

floe_design *floe_tune_design(const floe_tune_settings *settings,
                              const floe_tune_candidate *candidate)
{
    floe_design *design = floe_design_create(settings->length, candidate->set);
    floe_design_set_precoder(design, settings->precoder);
    return design;
}

floe_decoder_spec floe_tune_decoder(const floe_tune_settings *settings, floe_precoder precoder)
{
    bool aided = precoder.kind == FLOE_PRECODER_CRC;
    return (floe_decoder_spec){.kind = aided ? FLOE_DECODER_CA_SCL : settings->decoder,
                               .list = settings->settings.list,
                               .iterations = FLOE_DEFAULT_ITERATIONS};
}

typedef struct {
    floe_listener relay; /* hears the simulation under way */
    const floe_tune_settings *settings;
    floe_workers workers;
    floe_tune_listener *listener;
    floe_progress *progress;
    floe_tuning *tuning;
    floe_error *error;
    bool stopped;       /* by the listener */
    int entry;          /* of the journal, for the simulation under way */
    floe_tally earlier; /* what that entry held when the simulation began */
    double done;        /* the share of the whole search */
} tuner;

static bool record(floe_listener *relay, const floe_outcome *so_far)
{
    tuner *self = (tuner *)relay;
    floe_tally *entry = &self->tuning->journal.tallies[self->entry];
    *entry = self->earlier;
    floe_tally_add(entry, &so_far->tally);
    self->stopped =
        self->stopped ||
        (self->listener && !self->listener->hear(self->listener, self->tuning, self->error));
    return !self->stopped;
}

static floe_simulation simulation_of(const tuner *self, const floe_design *design, uint64_t first,
                                     uint64_t frames)
{
    const floe_tune_settings *settings = self->settings;
    return (floe_simulation){
        .design = design,
        .decoder = floe_tune_decoder(settings, design->precoder),
        .channel = floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, settings->settings.ebn0,
                                        floe_design_rate(design)),
        .seed = settings->seed,
        .first_frame = first,
        .limits = {.frames = frames},
        .workers = self->workers,
    };
}

/* Adds so many frames from `first` on to `total`, out of the journal as far as it goes. */
static bool simulate(tuner *self, const floe_design *design, uint64_t first, uint64_t frames,
                     floe_outcome *total)
{
    floe_tune_journal *journal = &self->tuning->journal;
    if (self->entry == journal->count) {
        journal->tallies = FLOE_RESIZE(floe_tally, journal->tallies, journal->count + 1);
        journal->tallies[journal->count++] = (floe_tally){0};
    }
    self->earlier = journal->tallies[self->entry];
    uint64_t known = self->earlier.frames;
    if (known > frames || (known < frames && self->entry + 1 < journal->count))
        return FLOE_FAIL(self->error, FLOE_ERROR_DATA,
                         "the saved progress is not that of this search; start it afresh");
    if (known < frames) {
        floe_simulation rest = simulation_of(self, design, first + known, frames - known);
        floe_progress_part part = floe_progress_between(self->progress, self->done, self->done);
        floe_outcome outcome;
        bool ok = floe_simulate(&rest, &self->relay, &part.progress, &outcome, self->error);
        total->seconds += outcome.seconds;
        if (!record(&self->relay, &outcome) || !ok)
            return false;
    }
    floe_tally_add(&total->tally, &journal->tallies[self->entry++]);
    self->tuning->frames += frames;
    return true;
}

/* The stages run to a count of errors, within a share of the frames that are left. */
typedef struct {
    uint64_t errors;
    uint64_t last_frame; /* of `tuning->frames` */
    double from, to;     /* its share of the progress */
    uint64_t began;
} stage;

static stage begin_stage(tuner *self, floe_tune_stage which)
{
    static const struct {
        const char *what;
        double frames, to;
    } stages[] = {
        [FLOE_TUNE_FRONTS] = {"searching the fronts", 0, 0.05},
        [FLOE_TUNE_COARSE] = {"coarse race", 0.25, 0.25},
        [FLOE_TUNE_FINE] = {"fine race", 0.7, 0.85},
        [FLOE_TUNE_WINNER] = {"measuring the winner", 0.7, 0.95},
        [FLOE_TUNE_REFERENCE] = {"measuring the reference", 1, 1},
    };
    uint64_t spent = self->tuning->frames, left = self->settings->frames - spent;
    uint64_t errors = self->settings->errors;
    self->tuning->stage = which;
    self->done = which > 0 ? stages[which - 1].to : 0;
    floe_report(self->progress, self->done, stages[which].what);
    return (stage){which == FLOE_TUNE_COARSE ? errors / COARSE_SHARE + 1 : errors,
                   spent + FLOE_MIN((uint64_t)(stages[which].frames * (double)left), left),
                   self->done, stages[which].to, spent};
}

/* How many more frames each runner gets, given the leader's tally: 0 when the stage is over. */
static uint64_t next_round(tuner *self, const stage *now, const floe_tally *leader, int runners)
{
    uint64_t spent = self->tuning->frames,
             affordable = (now->last_frame - spent) / (uint64_t)runners;
    double share = fmax((double)leader->frame_errors / (double)now->errors,
                        (double)(spent - now->began) / (double)(now->last_frame - now->began));
    self->done = now->from + (now->to - now->from) * fmin(share, 1);
    if (leader->frame_errors >= now->errors)
        return 0;
    if (leader->frames == 0)
        return FLOE_MIN(FIRST_FRAMES, (affordable + 3) / 4);
    double needed = (double)leader->frames * (double)(now->errors - leader->frame_errors + 1) /
                    (double)(leader->frame_errors + 1);
    uint64_t wanted = (uint64_t)fmin(1.05 * needed + FIRST_FRAMES, (double)leader->frames);
    return FLOE_MIN(wanted, affordable);
}

/* Candidates, the best first. Those past `running` were dropped, the latest first. */
typedef struct {
    int *members;
    int count, running;
} field;

static const floe_tally *tally_at(const tuner *self, const field *runners, int place)
{
    return &self->tuning->candidates[runners->members[place]].tally;
}

/* A stable sort, so that a tie keeps the order of the round before. */
static void rank(const tuner *self, field *runners)
{
    for (int place = 1; place < runners->running; place++) {
        int member = runners->members[place], at = place;
        uint64_t errors = tally_at(self, runners, place)->frame_errors;
        for (; at > 0 && tally_at(self, runners, at - 1)->frame_errors > errors; at--)
            runners->members[at] = runners->members[at - 1];
        runners->members[at] = member;
    }
    self->tuning->leader = runners->members[0];
}

/* Drops the clear losers, and as many more as keeps the cost of every round about the same. */
static void drop_losers(const tuner *self, const stage *now, field *runners)
{
    const floe_tally *leader = tally_at(self, runners, 0);
    double least = (double)leader->frame_errors;
    double room = FIELD_AT_THE_END * (double)self->settings->errors / (least + 1);
    room =
        fmin(room, (double)(now->last_frame - self->tuning->frames) / (2 * (double)leader->frames));
    while (runners->running > 1) {
        double errors = (double)tally_at(self, runners, runners->running - 1)->frame_errors;
        if (errors - least <= CLEAR_LOSS * sqrt(errors + least) &&
            runners->running <= fmax(room, 2))
            return;
        runners->running--;
    }
}

/* All runners meet the same frames, and so the same noise. */
static bool race(tuner *self, floe_tune_stage which, field *runners)
{
    const stage now = begin_stage(self, which);
    const uint64_t first = which == FLOE_TUNE_COARSE ? COARSE_FRAMES : FINE_FRAMES;
    for (int place = 0; place < runners->count; place++)
        self->tuning->candidates[runners->members[place]].tally = (floe_tally){0};
    runners->running = runners->count;
    while (runners->running > 1) {
        uint64_t frames = next_round(self, &now, tally_at(self, runners, 0), runners->running);
        if (frames == 0)
            break;
        for (int place = 0; place < runners->running; place++) {
            floe_tune_candidate *runner = &self->tuning->candidates[runners->members[place]];
            floe_design *design = floe_tune_design(self->settings, runner);
            floe_outcome total = {.tally = runner->tally};
            bool ok = simulate(self, design, first + total.tally.frames, frames, &total);
            floe_design_destroy(design);
            if (!ok)
                return false;
            runner->tally = total.tally;
        }
        rank(self, runners);
        drop_losers(self, &now, runners);
    }
    return true;
}

static void enter(field *runners, int candidate)
{
    for (int place = 0; place < runners->count; place++)
        if (runners->members[place] == candidate)
            return;
    runners->members[runners->count++] = candidate;
}

static void enter_coarse(const floe_tuning *tuning, field *coarse)
{
    for (int c = 0, along = 0; c < tuning->count; c++) {
        bool same_front = c > 0 && tuning->candidates[c].front == tuning->candidates[c - 1].front;
        bool last = c + 1 == tuning->count ||
                    tuning->candidates[c + 1].front != tuning->candidates[c].front;
        along = same_front ? along + 1 : 0;
        if (along % STRIDE == 1 || last)
            enter(coarse, c);
    }
}

static void enter_fine(const floe_tuning *tuning, const field *coarse, field *fine)
{
    for (int place = 0; place < FLOE_MIN(SEEDS, coarse->count); place++) {
        int seed = coarse->members[place];
        enter(fine, seed);
        for (int c = FLOE_MAX(seed - REACH, 0); c <= seed + REACH && c < tuning->count; c++)
            if (tuning->candidates[c].front == tuning->candidates[seed].front)
                enter(fine, c);
    }
    for (int place = 0; place < coarse->running; place++)
        enter(fine, coarse->members[place]);
}

static bool run_races(tuner *self)
{
    field coarse = {.members = FLOE_NEW(int, self->tuning->count)};
    field fine = {.members = FLOE_NEW(int, self->tuning->count)};
    enter_coarse(self->tuning, &coarse);
    bool ok = race(self, FLOE_TUNE_COARSE, &coarse);
    if (ok)
        enter_fine(self->tuning, &coarse, &fine);
    ok = ok && race(self, FLOE_TUNE_FINE, &fine);
    free(coarse.members);
    free(fine.members);
    return ok;
}

static bool measure(tuner *self, floe_tune_stage which, const floe_design *design,
                    floe_outcome *total)
{
    const stage now = begin_stage(self, which);
    for (;;) {
        uint64_t frames = next_round(self, &now, &total->tally, 1);
        if (frames == 0)
            return true;
        if (!simulate(self, design, total->tally.frames, frames, total))
            return false;
    }
}

bool floe_tune_check(const floe_tune_settings *settings, floe_error *error)
{
    floe_precoder_kind precoder = settings->precoder.kind;
    if (precoder == FLOE_PRECODER_CRC || precoder == FLOE_PRECODER_EXPLICIT)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the points of a front cannot take the precoder %s; choose pi, pac, "
                         "random:SEED or none",
                         floe_precoder_describe(settings->precoder).text);
    if (settings->frames < FLOE_TUNE_LEAST_FRAMES || settings->frames > COARSE_FRAMES)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                         "the frames are those of the whole search; allow from %d to 2^60",
                         FLOE_TUNE_LEAST_FRAMES);
    if (settings->settings.list < 1 || settings->settings.list > FLOE_MAX_DECODER_LIST)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the list size is %d; choose it from 1 to %d",
                         settings->settings.list, FLOE_MAX_DECODER_LIST);
    return settings->errors > 0 ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE, "no errors are asked for; ask for at least 1");
}

bool floe_tune(const floe_tune_settings *settings, floe_workers workers,
               floe_tune_listener *listener, floe_progress *progress, floe_tuning *tuning,
               floe_error *error)
{
    if (!floe_tune_check(settings, error))
        return false;
    tuner self = {{record}, settings, workers, listener, progress, tuning, error};
    const stage gathering = begin_stage(&self, FLOE_TUNE_FRONTS);
    floe_progress_part part = floe_progress_between(progress, gathering.from, gathering.to);
    if (!floe_tune_gather(settings, &part.progress, tuning, error) || !run_races(&self))
        return false;
    floe_design *winner = floe_tune_design(settings, &tuning->candidates[tuning->leader]);
    bool ok = measure(&self, FLOE_TUNE_WINNER, winner, &tuning->winner) &&
              (!settings->reference ||
               measure(&self, FLOE_TUNE_REFERENCE, settings->reference, &tuning->reference));
    floe_design_destroy(winner);
    if (ok)
        tuning->stage = FLOE_TUNE_DONE;
    return ok;
}
