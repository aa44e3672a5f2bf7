/* A front as a list of points. */
#include "search/front.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "bounds/path_loss.h"
#include "channel/ga.h"
#include "search/pareto/genalg.h"
#include "search/pareto/trellis.h"

const char *const floe_front_method_names[] = {"trellis", "genalg-t", "genalg-ts", "genalg-tb",
                                               NULL};
const char *const floe_front_objective_names[] = {"tsb", "union", NULL};

floe_front *floe_front_create(const floe_front_settings *settings)
{
    floe_front *front = FLOE_NEW(floe_front, 1);
    front->settings = *settings;
    if (settings->pins)
        front->settings.pins = FLOE_COPY(floe_pin, settings->pins, settings->length);
    return front;
}

void floe_front_destroy(floe_front *front)
{
    if (!front)
        return;
    for (int p = 0; p < front->count; p++)
        free(front->points[p].set);
    free(front->points);
    free(front->settings.pins);
    free(front);
}

static int points_up_to(const floe_front *front, double max_d)
{
    int count = 0;
    while (count < front->count && front->points[count].max_d <= max_d + FLOE_FRONT_SAME_LIMIT)
        count++;
    return count;
}

void floe_front_add(floe_front *front, const floe_front_point *point)
{
    floe_front_point copy = *point;
    copy.set = FLOE_COPY(bool, point->set, front->settings.length);
    int at = points_up_to(front, copy.max_d);
    if (at > 0 && front->points[at - 1].max_d >= copy.max_d - FLOE_FRONT_SAME_LIMIT) {
        free(front->points[--at].set);
    } else {
        front->points = FLOE_RESIZE(floe_front_point, front->points, front->count + 1);
        memmove(&front->points[at + 1], &front->points[at],
                (size_t)(front->count++ - at) * sizeof copy);
    }
    front->points[at] = copy;
}

const floe_front_point *floe_front_point_at(const floe_front *front, double max_d)
{
    int count = points_up_to(front, max_d);
    return count > 0 ? &front->points[count - 1] : NULL;
}

/* ---- The search ---- */

enum {
    MOST_DEFAULT_POINTS = 45,
    RUNS_PER_THREAD = 4, /* in one batch of a genetic search, so that few threads stand idle */
    MOST_STARTS = 3,
};

/* Costs are doubles. Within this range, no term that matters is lost. */
static const double LEAST_BOUND = 1e-250, MOST_BOUND = 1e250;

typedef struct {
    floe_problem *problem;
    floe_genalg *genalg; /* NULL for the trellis */
    const floe_front_request *request;
    floe_progress *progress;
    double *means; /* of the GA, at the operating Eb/N0 */
    /* Sets that join the search at the first limit that they meet. */
    floe_set starts[MOST_STARTS];
    int start_count;
    floe_fit best; /* at the last limit, and so a candidate at the next */
    floe_range limits;
    floe_front *front;
} search;

floe_front_settings floe_front_settings_default(int length, int dimension, floe_front_method method)
{
    return (floe_front_settings){
        .length = length,
        .dimension = dimension,
        .settings = floe_settings_default(length, dimension),
        .method = method,
        .genalg = floe_genalg_defaults(length, dimension, method),
        .seed = 1,
        .min_weight = 1,
    };
}

static bool check_bound(double bound, floe_error *error)
{
    if (bound < LEAST_BOUND)
        return FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                         "the error bound is below %g, too small to rank sets by; lower the Eb/N0",
                         LEAST_BOUND);
    return bound <= MOST_BOUND ||
           FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "the union bound is above %g, too large to rank sets by; raise the Eb/N0, or "
                     "rank by the TSB",
                     MOST_BOUND);
}

static bool gather_starts(search *self, floe_error *error)
{
    const floe_problem *problem = self->problem;
    self->starts[self->start_count++] = floe_problem_reliable_set(problem, problem->design_ebn0);
    if (!self->request->start)
        return true;
    floe_set *given = &self->starts[self->start_count++];
    floe_pack_flags(self->request->start, problem->length, given->word);
    return floe_problem_allows(problem, given) ||
           FLOE_FAIL(error, FLOE_ERROR_USAGE,
                     "the starting set breaks a pin or the least row weight, or does not hold %d "
                     "channels; change the set or the pins",
                     problem->dimension);
}

/* Adds the set of least D_apx that the trellis finds. */
static bool add_easiest_start(search *self, floe_error *error)
{
    floe_set *easiest = &self->starts[self->start_count++];
    *easiest = self->starts[0];
    floe_progress_part part = floe_progress_between(self->progress, 0, 0);
    return floe_trellis_least_d(self->problem, &part.progress, easiest) || floe_cancelled(error);
}

static double least_limit(const search *self)
{
    if (self->genalg)
        return floe_genalg_least_limit(self->genalg);
    double least = INFINITY;
    for (int s = 0; s < self->start_count; s++)
        least = fmin(least, floe_problem_d_apx(self->problem, &self->starts[s]));
    return least;
}

/* Round limits from the least that can be met, ending where more D buys nothing. */
static bool choose_limits(search *self, floe_error *error)
{
    static const int hundredths[] = {10, 20, 25, 50, 100};
    const floe_problem *problem = self->problem;
    if (!self->genalg && !add_easiest_start(self, error))
        return false;
    double low = least_limit(self);
    double most = floe_problem_d_apx(problem, &self->starts[0]) + problem->profiler->levels;
    floe_progress_part part = floe_progress_between(self->progress, 0, 0);
    floe_fit top = {0};
    floe_fit_improve(&top, problem, &self->starts[0]);
    bool ok =
        check_bound(top.bound, error) &&
        (floe_trellis_improve(problem, most, &part.progress, &top, NULL) || floe_cancelled(error));
    double high = fmax(floe_problem_d_apx(problem, &top.set), low);
    floe_fit_release(&top);
    for (int i = 0; ok && i < FLOE_COUNT(hundredths); i++) {
        double step = hundredths[i], first = ceil(100 * low / step + FLOE_ROUNDING);
        int count = (int)(ceil(100 * high / step + FLOE_ROUNDING) - first) + 1;
        if (count > MOST_DEFAULT_POINTS && i + 1 < FLOE_COUNT(hundredths))
            continue;
        self->limits = (floe_range){FLOE_NEW(double, count), count};
        for (int l = 0; l < count; l++)
            self->limits.values[l] = (first + l) * step / 100;
        break;
    }
    return ok;
}

static bool sort_limits(search *self, floe_error *error)
{
    floe_range given = self->request->limits;
    for (int l = 0; l < given.count; l++)
        if (!isfinite(given.values[l]))
            return FLOE_FAIL(error, FLOE_ERROR_USAGE,
                             "a limit on D_apx is not finite; give a number of bits");
    double *values = FLOE_COPY(double, given.values, given.count);
    gsl_sort(values, 1, (size_t)given.count);
    int count = 1;
    for (int l = 1; l < given.count; l++)
        if (values[l] > values[count - 1] + FLOE_FRONT_SAME_LIMIT)
            values[count++] = values[l];
    self->limits = (floe_range){values, count};
    return true;
}

/* Makes sure that some set meets the lowest limit. */
static bool check_lowest_limit(search *self, floe_error *error)
{
    double limit = self->limits.values[0];
    if (!self->genalg && least_limit(self) > limit && !add_easiest_start(self, error))
        return false;
    return least_limit(self) <= limit ||
           FLOE_FAIL(error, FLOE_ERROR_UNAVAILABLE,
                     "%s D_apx <= %g; the least limit that it can meet is %.4f",
                     self->genalg ? "the genetic search has no starting set with"
                                  : "the search finds no set with",
                     limit, ceil(least_limit(self) * 1e4 + FLOE_ROUNDING) / 1e4);
}

static void admit_starts(search *self, double limit)
{
    for (int s = self->start_count - 1; s >= 0; s--) {
        if (floe_problem_d_apx(self->problem, &self->starts[s]) <= limit) {
            floe_fit_improve(&self->best, self->problem, &self->starts[s]);
            self->starts[s] = self->starts[--self->start_count];
        }
    }
}

/* Searches, unless the set is `given`, and writes the floor at the best set's own TSB radius. */
static bool settle(search *self, double limit, const floe_set *given, floe_progress *progress,
                   double *floor, floe_error *error)
{
    const floe_problem *problem = self->problem;
    if (given)
        floe_fit_improve(&self->best, problem, given);
    admit_starts(self, limit);
    if (!check_bound(self->best.bound, error))
        return false;
    if (!given && !floe_trellis_improve(problem, limit, progress, &self->best, floor))
        return floe_cancelled(error);
    if (given || problem->objective != FLOE_OBJECTIVE_TSB) {
        floe_fit tight = {0};
        floe_fit_to(&tight, problem, FLOE_OBJECTIVE_TSB, &self->best.set);
        bool done = floe_trellis_floor(problem, limit, progress, &tight, floor);
        floe_fit_release(&tight);
        if (!done)
            return floe_cancelled(error);
    }
    return check_bound(*floor, error);
}

static bool finish_point(search *self, int number, const floe_set *given, floe_error *error)
{
    const floe_problem *problem = self->problem;
    double done = (double)self->front->count / self->limits.count;
    floe_progress_part part = floe_progress_between(self->progress, done, done);
    floe_front_point point = {.max_d = self->limits.values[number]};
    if (!settle(self, point.max_d, given, &part.progress, &point.floor, error))
        return false;
    point.set = floe_problem_flags(problem, &self->best.set);
    point.d_apx = floe_problem_d_apx(problem, &self->best.set);
    point.tsb = (double)floe_tsb_of_set(problem->tsb, point.set, problem->variance, &point.radius);
    point.sc_upper = (double)floe_sc_bound(self->means, point.set, problem->length).upper;
    if (point.floor > point.tsb * (1 - FLOE_ROUNDING))
        point.floor = point.tsb;
    point.gap = point.tsb / point.floor - 1;
    floe_front_add(self->front, &point);
    floe_front_listener *listener = self->request->listener;
    bool ok = !listener || listener->found(listener, &point, error);
    free(point.set);
    return ok;
}

static bool run_trellis(search *self, floe_error *error)
{
    bool ok = true;
    for (int l = 0; ok && l < self->limits.count; l++)
        ok = finish_point(self, l, NULL, error);
    return ok;
}

static bool run_genalg(search *self, floe_error *error)
{
    int threads = self->request->threads > 0 ? self->request->threads : floe_core_count();
    int runs = self->front->settings.genalg.runs, total = self->limits.count;
    int batch = FLOE_MIN((RUNS_PER_THREAD * threads + runs - 1) / runs, total);
    floe_set *sets = FLOE_NEW(floe_set, batch);
    bool ok = true;
    for (int first = 0; ok && first < total; first += batch) {
        int count = FLOE_MIN(batch, total - first);
        floe_progress_part part = floe_progress_between(self->progress, (double)first / total,
                                                        (double)(first + 1) / total);
        ok = floe_genalg_search(self->genalg, self->limits.values + first, count, threads,
                                &part.progress, sets) ||
             floe_cancelled(error);
        for (int l = 0; ok && l < count; l++)
            ok = finish_point(self, first + l, &sets[l], error);
    }
    free(sets);
    return ok;
}

static bool run(search *self, const floe_front_settings *settings, floe_error *error)
{
    if (settings->method != FLOE_FRONT_TRELLIS &&
        !(self->genalg = floe_genalg_create(self->problem, settings, error)))
        return false;
    if (!floe_report(self->progress, 0, "searching the front"))
        return floe_cancelled(error);
    floe_ga_means(settings->length, self->problem->variance, FLOE_PHI_TRUE, self->means);
    return gather_starts(self, error) &&
           (self->request->limits.count > 0
                ? sort_limits(self, error) && check_lowest_limit(self, error)
                : choose_limits(self, error)) &&
           (self->genalg ? run_genalg : run_trellis)(self, error);
}

floe_front *floe_front_search(const floe_front_settings *settings,
                              const floe_front_request *request, floe_progress *progress,
                              floe_error *error)
{
    floe_problem *problem = floe_problem_create(settings, error);
    if (!problem)
        return NULL;
    search self = {
        .problem = problem,
        .request = request,
        .progress = progress,
        .means = FLOE_NEW(double, settings->length),
        .front = floe_front_create(settings),
    };
    if (!run(&self, settings, error)) {
        floe_front_destroy(self.front);
        self.front = NULL;
    }
    floe_fit_release(&self.best);
    free(self.limits.values);
    free(self.means);
    floe_genalg_destroy(self.genalg);
    floe_problem_destroy(problem);
    return self.front;
}
