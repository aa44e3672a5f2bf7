#include "search/pareto/candidates.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "search/pareto/trellis.h"

/*
 * Of two sets with the same D_apx and TSB, a short list decodes the one with the lower SC error
 * rate better (Miloslavskaya, IV-B), and the shorter the list, the more so. So beside the Pareto
 * front stand fronts that add the SC sum to the TSB, with these weights over L.
 */
static const struct {
    double entropy_shift; /* dB */
    double sc_weight;
} fronts[] = {{0, 0}, {0, 0.02}, {0, 0.2}, {0, 2}, {-0.25, 0.2}, {0.25, 0.2}};

/* The limits rise by this ratio, and by at least this many bits, from the least that is met. */
static const double LIMIT_RATIO = 1.07, LEAST_STEP = 0.02;

typedef struct {
    const floe_tune_settings *settings;
    const floe_problem *plain; /* under the settings of the search */
    floe_tuning *tuning;
} gatherer;

static floe_front_settings front_settings(const floe_tune_settings *settings, double entropy_shift)
{
    floe_front_settings front = {
        .length = settings->length,
        .dimension = settings->dimension,
        .settings = settings->settings,
    };
    front.settings.entropy_ebn0 += entropy_shift;
    return front;
}

/* `candidate` says where the set is from. */
static void add(const gatherer *self, const floe_set *set, floe_tune_candidate candidate)
{
    const floe_problem *plain = self->plain;
    floe_tuning *tuning = self->tuning;
    candidate.set = floe_problem_flags(plain, set);
    for (int c = 0; c < tuning->count; c++) {
        if (memcmp(tuning->candidates[c].set, candidate.set, (size_t)plain->length) == 0) {
            free(candidate.set);
            return;
        }
    }
    double radius;
    candidate.d_apx = floe_problem_d_apx(plain, set);
    candidate.tsb = (double)floe_tsb_of_set(plain->tsb, candidate.set, plain->variance, &radius);
    tuning->candidates = FLOE_RESIZE(floe_tune_candidate, tuning->candidates, tuning->count + 1);
    tuning->candidates[tuning->count++] = candidate;
}

/* It ends where D has risen by more than the list could hold. False if cancelled. */
static bool add_front(const gatherer *self, int front, floe_progress *progress)
{
    const floe_front_settings settings =
        front_settings(self->settings, fronts[front].entropy_shift);
    floe_tune_candidate candidate = {
        .front = front,
        .entropy_ebn0 = settings.settings.entropy_ebn0,
        .sc_weight = fronts[front].sc_weight / settings.settings.list,
    };
    floe_problem *problem = floe_problem_create(&settings, NULL);
    floe_problem_weigh_sc(problem, candidate.sc_weight);
    floe_set easiest = floe_problem_reliable_set(problem, problem->design_ebn0);
    bool ok = floe_trellis_least_d(problem, progress, &easiest);
    floe_fit best = {0};
    floe_fit_improve(&best, problem, &easiest);
    candidate.max_d = floe_problem_d_apx(problem, &easiest);
    double last = candidate.max_d + log2(settings.settings.list) + 1;
    while (ok && candidate.max_d < last) {
        candidate.max_d = fmax(candidate.max_d * LIMIT_RATIO, candidate.max_d + LEAST_STEP);
        ok = floe_trellis_improve(problem, candidate.max_d, progress, &best, NULL);
        add(self, &best.set, candidate);
    }
    floe_fit_release(&best);
    floe_problem_destroy(problem);
    return ok;
}

bool floe_tune_gather(const floe_tune_settings *settings, floe_progress *progress,
                      floe_tuning *tuning, floe_error *error)
{
    const floe_front_settings plain_settings = front_settings(settings, 0);
    floe_problem *plain = floe_problem_create(&plain_settings, error);
    if (!plain)
        return false;
    const gatherer self = {settings, plain, tuning};
    const floe_set reliable = floe_problem_reliable_set(plain, settings->settings.ebn0);
    add(&self, &reliable, (floe_tune_candidate){.front = -1});
    bool ok = true;
    for (int front = 0; ok && front < FLOE_COUNT(fronts); front++) {
        double done = (double)front / FLOE_COUNT(fronts);
        floe_progress_part part = floe_progress_between(progress, done, done);
        ok = add_front(&self, front, &part.progress);
    }
    floe_problem_destroy(plain);
    return ok || floe_cancelled(error);
}
