#include "fer/light_words.h"

#include <math.h>

#include "base/bits.h"
#include "base/memory.h"
#include "sim/pairwise.h"
#include "weights/counting.h"

static const uint64_t SEARCH_STREAM = (uint64_t)1 << 41, TRIAL_JOB = (uint64_t)1 << 38;
static const double FIRST_QUOTA = 8, MINOR = 0.06;

enum {
    WORDS_IN_A_BAND = 2048, /* at a precision of 10 % or worse */
    BULK = 1000,            /* a band with so many words is past the gaps of the spectrum */
};

typedef struct {
    floe_worker *worker;
    const floe_simulation *setup;
    const floe_constraints *form;
    floe_light_request request;
    floe_budget *budget;
    double *value; /* for each weight so far */
    uint64_t passes;
    int lightest; /* the least weight found, or 0 */
    double floor; /* the rate of the light errors so far */
    floe_light_words found;
    bool past_the_bulk; /* the last band had many words, which together were a trifle */
} search;

/* The weights above found.up_to, up to a limit. */
typedef struct {
    int up_to;
    floe_word_totals sample, expected;
    double hit_rate; /* negative until it is measured */
} band;

static double rate_so_far(const search *self, const band *next)
{
    return fmax(self->request.rate, self->request.other_rate + self->floor +
                                        fmax(next->hit_rate, 0) * next->sample.sum);
}

/* A part of the rate that is too small to matter at this precision. */
static double trifle(const search *self, const band *next)
{
    return self->request.precision / 8 * rate_so_far(self, next);
}

static floe_word_request request_for(search *self, const band *next, double quota)
{
    return (floe_word_request){
        self->found.up_to,
        next->up_to,
        self->value,
        quota,
        self->request.most_steps,
        floe_random_start(self->setup->seed, SEARCH_STREAM + self->passes++)};
}

/* Replaces the band's sample, which is the list from `first` on, unless the pass is cut short. */
static bool sample_band(search *self, band *next, double quota, int first)
{
    const floe_word_request request = request_for(self, next, quota);
    const double finer = fmax(0.1 / self->request.precision, 1);
    floe_word_list *words = &self->found.words;
    const int end = words->size;
    const floe_word_totals sample =
        floe_sample_words(self->form, &request, (int)fmin(WORDS_IN_A_BAND * finer * finer, 1 << 16),
                          self->budget, words);
    self->request.most_steps -= sample.steps;
    floe_word_list_remove(words, sample.whole ? first : end, sample.whole ? end : words->size);
    if (sample.whole)
        next->sample = sample;
    return sample.whole;
}

static bool always(floe_watch *watch)
{
    (void)watch;
    return true;
}

static void measure_hit_rate(search *self, band *next, int first)
{
    const floe_word_list *all = &self->found.words;
    const floe_word_list words = {all->message_words, all->size - first, all->words + first,
                                  all->messages + first * all->message_words};
    const floe_round round = {FLOE_JOB_LIGHT, 1, FLOE_LANES, TRIAL_JOB + self->passes,
                              .ladder.blocks = self->request.blocks};
    floe_job_result result =
        floe_worker_run(self->worker, &round, &words, 0, &(floe_watch){always});
    next->hit_rate = (double)result.failure_count / FLOE_LANES;
    self->found.decodings += FLOE_LANES;
    floe_job_result_release(&result);
}

/*
 * Where a word that is likelier than the sent one is seldom the output, such frames have many
 * rivals. They are then strained enough for splitting, and sampling them here would be slow.
 */
static bool is_crowded(const search *self, const band *next)
{
    return next->hit_rate >= 0 && next->hit_rate < 0.08 &&
           next->hit_rate * next->sample.sum <= fmax(self->request.rate, self->floor);
}

/* A sample that has under half of what is expected has probably missed the rest. */
static double missed_in(const band *next)
{
    return next->sample.exact ? 0 : fmax(next->expected.sum - 2 * next->sample.sum, 0);
}

/* How far the band's sum may be out. A sample of a few words understates its own variance. */
static double doubt_in(const band *next)
{
    const double deviation = sqrt(next->sample.variance);
    return fmax(deviation > next->sample.sum / 3 ? 2 * deviation : deviation, missed_in(next));
}

/* Takes spare steps for a finer sample, where the floor's own figure is poor and they suffice. */
static bool affords_finer(search *self, const band *next)
{
    const int64_t steps = 4 * next->sample.steps;
    if (doubt_in(next) <= (self->found.mass + next->sample.sum) / 4 ||
        steps > self->request.spare_steps)
        return false;
    self->request.spare_steps -= steps;
    return true;
}

/* Samples ever more finely. False if the steps ran out first. */
static bool resolve_band(search *self, band *next)
{
    const int first = self->found.words.size;
    double quota = FIRST_QUOTA;
    if (!sample_band(self, next, quota, first))
        return false;
    if (!next->sample.exact && self->form->dynamic_count) {
        const floe_word_request request = request_for(self, next, FIRST_QUOTA);
        next->expected = floe_expect_words(self->form, &request, self->budget);
        self->request.most_steps -= next->expected.steps;
    }
    for (;;) {
        if (next->hit_rate < 0 && next->sample.sum > rate_so_far(self, next) / 4)
            measure_hit_rate(self, next, first);
        const double coarseness =
            doubt_in(next) * (next->hit_rate > 0 ? next->hit_rate : 1) / trifle(self, next);
        if (is_crowded(self, next) || !(coarseness > 1 || affords_finer(self, next)))
            return next->expected.whole || !next->expected.steps;
        quota *= fmin(fmax(coarseness * coarseness, 4), 8);
        if (!sample_band(self, next, quota, first))
            return !(coarseness > 1);
    }
}

static void take_band(search *self, const band *next, int first)
{
    floe_light_words *found = &self->found;
    double mass = 0;
    for (int w = first; w < found->words.size; w++)
        mass += found->words.words[w].value;
    /* The list is a sample of the words that the walk met, whose sum is the better estimate. */
    for (int w = first; w < found->words.size; w++)
        found->words.words[w].value *= next->sample.sum / mass;
    self->lightest = self->lightest ? self->lightest : next->sample.lightest;
    found->up_to = next->up_to;
    found->mass += next->sample.sum;
    found->variance += next->sample.variance;
    found->missed += missed_in(next);
    self->floor += next->sample.sum * (next->hit_rate < 0 ? 0.5 : next->hit_rate);
    found->hit_rate = found->mass > 0 ? self->floor / found->mass : 0;
}

/* Rows have weights that are powers of two, and the spectrum has its peaks there. */
static bool is_past_the_bulk(const search *self, const band *next, int above)
{
    const int weight = next->up_to;
    const double most = fmax(next->sample.sum, next->expected.sum);
    const double bulk = 1 << floe_log2(weight) > above ? BULK : BULK * BULK;
    const bool in_bulk = fmax(next->sample.count, next->expected.count) >= bulk;
    /* Splitting finds most errors to words this heavy, so what it may miss of a minor part is
     * little. */
    const bool is_heavy =
        self->lightest && weight >= 2 * self->lightest && next->sample.count >= BULK * BULK;
    return ((in_bulk || self->past_the_bulk) && most <= trifle(self, next)) ||
           (is_heavy && most <= MINOR * rate_so_far(self, next));
}

/* Rate matching can spread a peak into the next band, so that one must be a trifle too. */
static bool is_last(search *self, const band *next, int above)
{
    const bool confirmed = !self->form->looks || self->past_the_bulk;
    self->past_the_bulk = is_past_the_bulk(self, next, above);
    return next->up_to == self->form->sent_length ||
           ldexp(self->value[next->up_to], self->form->dimension) <= trifle(self, next) ||
           (confirmed && self->past_the_bulk);
}

floe_light_words floe_find_light_words(floe_worker *worker, const floe_simulation *setup,
                                       floe_light_request request, floe_budget *budget)
{
    const floe_constraints *form = floe_worker_constraints(worker);
    floe_pairwise *pairwise = floe_pairwise_create(setup->channel, floe_design_rate(setup->design));
    if (!pairwise)
        return (floe_light_words){0};
    search self = {worker, setup, form, request, budget, FLOE_NEW(double, form->sent_length + 1)};
    for (int weight = FLOE_MAX(floe_least_weight(form), 1); !self.found.complete;) {
        for (int w = FLOE_MAX(self.found.up_to + 1, weight / 2); w <= weight; w++)
            self.value[w] = exp(floe_pairwise_log(pairwise, w));
        const int first = self.found.words.size, above = self.found.up_to;
        band next = {.up_to = weight, .hit_rate = -1};
        const bool resolved = resolve_band(&self, &next);
        self.found.complete = is_crowded(&self, &next);
        if (self.found.complete || !(resolved || (request.required && next.sample.whole))) {
            self.found.words.size = first;
            break;
        }
        take_band(&self, &next, first);
        if (!resolved)
            break;
        self.found.complete = is_last(&self, &next, above);
        weight += FLOE_MAX((1 << floe_log2(weight)) / 4, FLOE_MIN(weight, 2));
        weight = FLOE_MIN(weight, form->sent_length);
    }
    self.found.steps = request.most_steps - self.request.most_steps;
    free(self.value);
    floe_pairwise_destroy(pairwise);
    return self.found;
}
