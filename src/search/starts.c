#include "search/starts.h"

#include <math.h>

#include "base/memory.h"
#include "bounds/path_loss.h"
#include "channel/ga.h"
#include "channel/ranking.h"
#include "channel/snr.h"
#include "search/pareto/trellis.h"
#include "sim/channel_type.h"
#include "weights/cosets.h"

/*
 * Of two sets with the same D_apx and TSB, a short list decodes the one with the lower SC error
 * rate better (Miloslavskaya, IV-B). So beside the Pareto front stands one that adds the SC sum to
 * the TSB, with this weight over L. Long codes, whose fronts are slow, have only that one.
 */
static const double sc_weights[] = {0, 0.2};
static const double LIMIT_RATIO = 1.15, LEAST_STEP = 0.04; /* from one limit on D_apx to the next */

/* The path loss is a loose lower bound. The sets that are best under each of these factors start.
 */
static const double loss_factors[] = {4, 16, 1};

enum {
    LONG_CODE = 1024,
    STARTS_FOR_A_FACTOR = 2,
};

typedef struct {
    floe_tune_candidate candidate;
    double loss, floor;
    bool chosen;
} offer;

typedef struct {
    const floe_start_request *request;
    floe_settings settings; /* at the Eb/N0 at which AWGN is like the channel */
    double variance, *means;
    int *order; /* the channels, the most reliable first */
    floe_coset *rows;
    long double *row_cost; /* where there is no TSB */
    bool is_dense;         /* the precoder is like a random one, and the code not too long */
    floe_problem *problem; /* for such a code, unless it is rate-matched */
    offer *offers;
    int count;
} gathering;

static bool is_held(const gathering *self, int i)
{
    const bool *pinned = self->request->pinned;
    return (pinned && pinned[i]) || floe_design_is_barred(self->request->pattern, i);
}

/* Moves the pinned and barred channels to their sides, and the least telling others to restore the
 * size. */
static void obey_pins(const gathering *self, floe_design *design)
{
    const floe_design *pattern = self->request->pattern;
    for (int i = 0; i < design->length; i++)
        floe_design_put(design, i, is_held(self, i) ? pattern->set[i] : design->set[i]);
    for (int place = 0; place < design->length && design->size != pattern->size; place++) {
        const bool joins = design->size < pattern->size;
        const int i = self->order[joins ? place : design->length - 1 - place];
        if (!is_held(self, i))
            floe_design_put(design, i, joins);
    }
}

/* The TSB, or else a union bound over the light words. */
static double floor_of(const gathering *self, const floe_design *design)
{
    double radius;
    long double sum = 0;
    if (self->problem)
        return (double)floe_tsb_of_set(self->problem->tsb, design->set, self->variance, &radius);
    for (int i = 0; i < design->length; i++)
        if (design->set[i])
            sum = sum * (self->is_dense ? 2 : 1) + self->row_cost[i];
    return (double)sum;
}

/* Under a dense precoder, those of the ensemble; otherwise each row's own lightest words. */
static void price_rows(gathering *self, const int *looks)
{
    const floe_design *pattern = self->request->pattern;
    int lightest = FLOE_NO_WORD;
    for (int place = 0; place < pattern->size; place++)
        lightest = FLOE_MIN(lightest, self->rows[self->order[place]].weight);
    self->row_cost = FLOE_NEW(long double, pattern->length);
    const int up_to = FLOE_MIN(3 * lightest + 2, floe_design_sent_length(pattern));
    long double *costs = FLOE_NEW(long double, up_to + 1);
    for (int w = 1; w <= up_to; w++)
        costs[w] = floe_q(sqrt(w / self->variance));
    if (self->is_dense)
        floe_ensemble_light_costs(pattern->length, looks, costs, up_to, self->row_cost);
    for (int i = 0; !self->is_dense && i < pattern->length; i++)
        self->row_cost[i] =
            floe_q(sqrt(self->rows[i].weight / self->variance)) *
            exp2(self->rows[i].log2_count - floe_precoder_check_bits(pattern->precoder));
    free(costs);
}

/* `origin` says where the set is from. */
static void add(gathering *self, const bool *set, floe_tune_candidate origin)
{
    floe_design *design = floe_design_copy(self->request->pattern);
    for (int i = 0; i < design->length; i++)
        floe_design_put(design, i, set[i]);
    obey_pins(self, design);
    for (int o = 0; o < self->count; o++) {
        if (floe_design_distance(self->offers[o].candidate.design, design) == 0) {
            floe_design_destroy(design);
            return;
        }
    }
    origin.design = design;
    self->offers = FLOE_RESIZE(offer, self->offers, self->count + 1);
    self->offers[self->count++] = (offer){
        origin,
        (double)floe_path_loss(self->means, design->set, design->length, self->settings.list, 0),
        floor_of(self, design)};
}

/* The most reliable channels among the rows of each least weight. */
static void add_reliable_sets(gathering *self)
{
    const floe_design *pattern = self->request->pattern;
    bool *set = FLOE_NEW(bool, pattern->length);
    for (int least = 0, size = pattern->size; size == pattern->size;) {
        int lightest = FLOE_NO_WORD;
        size = 0;
        for (int place = 0; place < pattern->length; place++) {
            const int i = self->order[place];
            set[i] = size < pattern->size && self->rows[i].weight >= least &&
                     !floe_design_is_barred(pattern, i);
            size += set[i];
            lightest = set[i] ? FLOE_MIN(lightest, self->rows[i].weight) : lightest;
        }
        if (size)
            add(self, set, (floe_tune_candidate){.front = -1});
        least = lightest + 1;
    }
    free(set);
}

static floe_problem *create_problem(const gathering *self)
{
    const floe_design *pattern = self->request->pattern;
    return floe_problem_create(
        &(floe_front_settings){pattern->length, pattern->size, self->settings}, NULL);
}

/* It ends where D has risen by more than the list could hold. False if cancelled. */
static bool add_front(gathering *self, int front, floe_progress *progress)
{
    floe_tune_candidate origin = {.front = front,
                                  .entropy_ebn0 = self->settings.entropy_ebn0,
                                  .sc_weight = sc_weights[front] / self->settings.list};
    floe_problem *problem = create_problem(self);
    floe_problem_weigh_sc(problem, origin.sc_weight);
    floe_set easiest = floe_problem_reliable_set(problem, problem->design_ebn0);
    bool ok = floe_trellis_least_d(problem, progress, &easiest);
    floe_fit best = {0};
    floe_fit_improve(&best, problem, &easiest);
    origin.max_d = floe_problem_d_apx(problem, &easiest);
    const double last = origin.max_d + log2(self->settings.list) + 1;
    const double ratio = problem->length > LONG_CODE ? LIMIT_RATIO * LIMIT_RATIO : LIMIT_RATIO;
    while (ok && origin.max_d < last) {
        origin.max_d = fmax(origin.max_d * ratio, origin.max_d + LEAST_STEP);
        ok = floe_trellis_improve(problem, origin.max_d, progress, &best, NULL);
        bool *set = floe_problem_flags(problem, &best.set);
        add(self, set, origin);
        free(set);
    }
    floe_fit_release(&best);
    floe_problem_destroy(problem);
    return ok;
}

static bool gather(gathering *self, const int *looks, floe_progress *progress)
{
    const floe_start_request *request = self->request;
    const floe_design *pattern = request->pattern;
    const floe_precoder_kind precoder = pattern->precoder.kind;
    self->is_dense = precoder != FLOE_PRECODER_NONE && precoder != FLOE_PRECODER_CRC &&
                     pattern->length <= FLOE_ENSEMBLE_MAX_LENGTH;
    if (self->is_dense && pattern->matching.kind == FLOE_MATCH_NONE)
        self->problem = create_problem(self);
    else
        price_rows(self, looks);
    add_reliable_sets(self);
    for (int o = 0; o < request->other_count; o++)
        if (request->others[o]->length == pattern->length &&
            request->others[o]->matching.kind == pattern->matching.kind &&
            request->others[o]->size == pattern->size)
            add(self, request->others[o]->set, (floe_tune_candidate){.front = -1});
    bool ok = floe_report(progress, -1, NULL);
    for (int front = pattern->length > LONG_CODE;
         ok && self->problem && front < FLOE_COUNT(sc_weights); front++)
        ok = add_front(self, front, progress);
    return ok;
}

static offer *best_left(const gathering *self, double factor)
{
    offer *best = NULL;
    for (offer *each = self->offers; each < self->offers + self->count; each++)
        if (!each->chosen &&
            (!best || factor * each->loss + each->floor < factor * best->loss + best->floor))
            best = each;
    return best;
}

int floe_choose_starts(const floe_start_request *request, floe_progress *progress,
                       floe_tune_candidate **starts)
{
    const int length = request->pattern->length;
    const double rate = floe_design_rate(request->pattern),
                 esn0 = rate * pow(10, request->channel.ebn0 / 10);
    const double like = -floe_channel_type_of(request->channel.kind)->log_bhattacharyya(esn0);
    gathering self = {request, request->settings, .means = FLOE_NEW(double, length),
                      .order = FLOE_NEW(int, length)};
    self.settings.ebn0 = FLOE_CLAMP(10 * log10(like / rate), FLOE_LEAST_SNR, FLOE_MOST_SNR);
    self.variance = floe_noise_variance(self.settings.ebn0, rate);
    int *looks = floe_design_looks(request->pattern);
    self.rows = floe_cosets(length, looks);
    floe_design_reliabilities(request->pattern, self.settings.ebn0, self.means);
    floe_rank(self.means, length, self.order);
    floe_ga_matched_means(length, looks, self.variance, self.means);
    const int wanted = gather(&self, looks, progress)
                           ? FLOE_MIN(STARTS_FOR_A_FACTOR * FLOE_COUNT(loss_factors), self.count)
                           : 0;
    *starts = FLOE_NEW(floe_tune_candidate, wanted);
    for (int s = 0; s < wanted; s++) {
        offer *best = best_left(&self, loss_factors[s % FLOE_COUNT(loss_factors)]);
        best->chosen = true;
        (*starts)[s] = best->candidate;
    }
    for (int o = 0; o < self.count; o++)
        floe_design_destroy(self.offers[o].chosen ? NULL : self.offers[o].candidate.design);
    floe_problem_destroy(self.problem);
    free(self.offers);
    free(self.rows);
    free(self.row_cost);
    free(looks);
    free(self.means);
    free(self.order);
    return wanted;
}
