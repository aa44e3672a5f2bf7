#include "search/pareto/genalg.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/parallel.h"

/* ---- The initial population ---- */

/* The paper gives the step but no range: these reach from 3 dB below the design to 5 dB above. */
static const double SNR_STEP = 0.25;
enum {
    STEPS_BELOW = 12,
    STEPS_ABOVE = 20,
};

void floe_population_add(floe_population *population, const floe_problem *problem,
                         const floe_member *member)
{
    size_t size = (size_t)problem->words * sizeof(uint64_t);
    for (int i = 0; i < population->count; i++)
        if (memcmp(&population->members[i].set, &member->set, size) == 0)
            return;
    if (population->count == population->room) {
        population->room = 2 * population->room + 32;
        population->members = FLOE_RESIZE(floe_member, population->members, population->room);
    }
    population->members[population->count++] = *member;
}

static void add_set(floe_population *population, const floe_problem *problem, const floe_set *set)
{
    floe_member member = {.set = *set, .d_apx = floe_problem_d_apx(problem, set)};
    floe_population_add(population, problem, &member);
}

/* Swaps the least reliable of the lightest rows for the most reliable heavier one, if any. */
static bool step_towards_reed_muller(const floe_problem *problem, floe_set *set)
{
    int lightest = -1;
    for (int rank = 0; rank < problem->free_count; rank++) {
        int i = problem->order[rank];
        if (floe_bit(set->word, i) &&
            (lightest < 0 || floe_index_weight(i) <= floe_index_weight(lightest)))
            lightest = i;
    }
    for (int rank = 0; lightest >= 0 && rank < problem->free_count; rank++) {
        int i = problem->order[rank];
        if (!floe_bit(set->word, i) && floe_index_weight(i) > floe_index_weight(lightest)) {
            floe_bit_flip(set->word, lightest);
            floe_bit_flip(set->word, i);
            return true;
        }
    }
    return false;
}

floe_population floe_starting_sets(const floe_problem *problem)
{
    floe_population population = {0};
    floe_set set = floe_problem_reliable_set(problem, problem->design_ebn0);
    do
        add_set(&population, problem, &set);
    while (step_towards_reed_muller(problem, &set));
    for (int step = -STEPS_BELOW; step <= STEPS_ABOVE; step++) {
        set = floe_problem_reliable_set(problem, problem->design_ebn0 + SNR_STEP * step);
        add_set(&population, problem, &set);
    }
    return population;
}

/* ---- GenAlgT, GenAlgTS and GenAlgTB ---- */

enum {
    PAPER_S = 160,
    PAPER_S_STEP = 40,
    PAPER_LENGTH = 512, /* at which the paper gives those two, and from which others scale */
};

struct floe_genalg {
    floe_front_method method;
    floe_genalg_parameters parameters;
    uint64_t seed;
    floe_structure structure;
    floe_population starts;
};

static int scaled(int at_paper_length, int length, int least)
{
    return FLOE_MAX(at_paper_length * length / PAPER_LENGTH, least);
}

/* Each rule passes through the paper's values at (128, 64) and (512, 256) (III-E and IV-A). */
floe_genalg_parameters floe_genalg_defaults(int length, int dimension, floe_front_method method)
{
    floe_genalg_parameters parameters = {
        .population = 5,
        .patience = method == FLOE_FRONT_GENALG_TB ? FLOE_MAX(5 * floe_log2(length) - 15, 20)
                                                   : scaled(200, length, 50),
        .runs = 5,
        .s = FLOE_GENALG_RAISE_S,
        .b = {scaled(37, length, 37), scaled(23, length, 8)},
        .x = {scaled(8, length, 8), scaled(6, length, 6)},
    };
    if ((length == 128 || length == PAPER_LENGTH) && 2 * dimension == length)
        parameters.s = FLOE_MIN(PAPER_S, length - dimension);
    return parameters;
}

static bool check_range(const char *what, int value, int least, int most, floe_error *error)
{
    return (value >= least && value <= most) ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE, "%s is %d; choose it from %d to %d", what, value,
                     least, most);
}

static bool check_parameters(const floe_genalg_parameters *p, floe_error *error)
{
    bool ok = check_range("the population", p->population, 1, FLOE_GENALG_MOST_POPULATION, error) &&
              check_range("the patience", p->patience, 1, INT32_MAX, error) &&
              check_range("the number of runs", p->runs, 1, FLOE_GENALG_MOST_RUNS, error) &&
              (p->s == FLOE_GENALG_RAISE_S || check_range("S", p->s, 0, FLOE_MAX_LENGTH, error));
    for (int v = 0; ok && v < 2; v++)
        ok = check_range("B", p->b[v], 0, FLOE_MAX_LENGTH, error) &&
             check_range("X", p->x[v], 0, FLOE_MAX_LENGTH, error);
    return ok;
}

floe_genalg *floe_genalg_create(const floe_problem *problem, const floe_front_settings *settings,
                                floe_error *error)
{
    if (!check_parameters(&settings->genalg, error))
        return NULL;
    floe_genalg *genalg = FLOE_NEW(floe_genalg, 1);
    *genalg = (floe_genalg){settings->method, settings->genalg, settings->seed,
                            floe_structure_create(problem), floe_starting_sets(problem)};
    return genalg;
}

void floe_genalg_destroy(floe_genalg *genalg)
{
    if (!genalg)
        return;
    floe_structure_release(&genalg->structure);
    free(genalg->starts.members);
    free(genalg);
}

/* The method at one value of S. The result points to `flexible`. */
static floe_evolution evolution_at(const floe_genalg *genalg, int s, floe_set *flexible)
{
    *flexible = genalg->method == FLOE_FRONT_GENALG_TS
                    ? floe_s_flexible(&genalg->structure, s)
                    : floe_free_channels(genalg->structure.problem);
    return (floe_evolution){
        .structure = &genalg->structure,
        .parameters = &genalg->parameters,
        .starts = &genalg->starts,
        .flexible = genalg->method == FLOE_FRONT_GENALG_TB ? NULL : flexible,
    };
}

static bool raises_s(const floe_genalg *genalg)
{
    return genalg->method == FLOE_FRONT_GENALG_TS && genalg->parameters.s == FLOE_GENALG_RAISE_S;
}

double floe_genalg_least_limit(const floe_genalg *genalg)
{
    floe_set flexible;
    floe_evolution evolution =
        evolution_at(genalg, raises_s(genalg) ? FLOE_MAX_LENGTH : genalg->parameters.s, &flexible);
    double least = INFINITY;
    for (int i = 0; i < genalg->starts.count; i++)
        if (floe_evolution_admits(&evolution, &genalg->starts.members[i].set))
            least = fmin(least, genalg->starts.members[i].d_apx);
    return least;
}

/* One run. With no S given, it raises S from 0 while the bound falls (the end of III-E2). */
static void run_once(const floe_genalg *genalg, double limit, int number, floe_progress *progress,
                     floe_fit *best)
{
    const floe_problem *problem = genalg->structure.problem;
    uint64_t stream = (uint64_t)llround(fmin(limit, problem->length) * 1e6) * FLOE_GENALG_MOST_RUNS;
    floe_random random = floe_random_start(genalg->seed, stream + (uint64_t)number);
    int step = scaled(PAPER_S_STEP, problem->length, 4);
    for (int s = raises_s(genalg) ? 0 : genalg->parameters.s;; s += step) {
        floe_set flexible, set;
        floe_evolution evolution = evolution_at(genalg, s, &flexible);
        evolution.limit = limit;
        evolution.random = &random;
        evolution.progress = progress;
        bool stalled =
            floe_evolution_run(&evolution, &set) && !floe_fit_improve(best, problem, &set);
        if (!raises_s(genalg) || stalled || s >= problem->free_count - problem->free_info ||
            !floe_report(progress, 0, NULL))
            return;
    }
}

/* Lets every thread ask whether to go on, and passes on one call at a time. */
typedef struct {
    floe_progress progress;
    floe_progress *listener;
    pthread_mutex_t lock;
    int jobs;
    atomic_int finished;
    atomic_bool cancelled;
} shared_progress;

static bool report_shared(floe_progress *progress, double fraction, const char *what)
{
    (void)fraction;
    shared_progress *self = (shared_progress *)progress;
    if (self->listener && pthread_mutex_trylock(&self->lock) == 0) {
        if (!floe_report(self->listener, (double)self->finished / self->jobs, what))
            self->cancelled = true;
        pthread_mutex_unlock(&self->lock);
    }
    return !self->cancelled;
}

typedef struct {
    floe_task task;
    const floe_genalg *genalg;
    const double *limits;
    floe_member *results; /* one for each run of each limit, with its own bound as its cost */
    atomic_int next;
    shared_progress shared;
} batch;

static void run_jobs(floe_task *task, int thread)
{
    (void)thread;
    batch *self = (batch *)task;
    int runs = self->genalg->parameters.runs;
    for (int job = self->next++; job < self->shared.jobs && !self->shared.cancelled;
         job = self->next++) {
        floe_fit best = {0};
        run_once(self->genalg, self->limits[job / runs], job % runs, &self->shared.progress, &best);
        self->results[job] = (floe_member){.set = best.set, .cost = best.bound};
        floe_fit_release(&best);
        self->shared.finished++;
    }
}

bool floe_genalg_search(const floe_genalg *genalg, const double *limits, int count, int threads,
                        floe_progress *progress, floe_set *best)
{
    int runs = genalg->parameters.runs, jobs = count * runs;
    batch work = {
        .task = {run_jobs},
        .genalg = genalg,
        .limits = limits,
        .results = FLOE_NEW(floe_member, jobs),
        .shared = {{report_shared}, progress, PTHREAD_MUTEX_INITIALIZER, .jobs = jobs},
    };
    floe_parallel_run(&work.task, FLOE_MIN(threads, jobs));
    for (int l = 0; l < count; l++) {
        const floe_member *winner = &work.results[l * runs];
        for (int job = l * runs + 1; job < (l + 1) * runs; job++)
            if (work.results[job].cost < winner->cost)
                winner = &work.results[job];
        best[l] = winner->set;
    }
    free(work.results);
    pthread_mutex_destroy(&work.shared.lock);
    return !work.shared.cancelled;
}
