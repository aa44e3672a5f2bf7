#include "weights/word_sample.h"

#include <math.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "weights/walk.h"

enum {
    METRIC_GROUPS = 32
};

/* A path's standing in the sample. */
typedef struct {
    double count; /* the paths that it stands for */
    double risk; /* if it has just survived a roulette: what that adds to the variance, per sum^2 */
} standing;

/* A survivor whose subtree is being walked. It is over once a fork below `depth` is taken up. */
typedef struct {
    int depth;
    double risk, sum_before;
} survivor;

typedef struct {
    floe_walk walk;
    const floe_word_request *request;
    floe_random random;
    const double
        *leader_count; /* NULL for 1, or what a path stands for by the index of its first 1 */
    double count;      /* of the present path */
    double *arrived;   /* for each group, the sum of the counts that it has seen */
    standing *waiting; /* one for each of the walk's forks */
    survivor *survivors;
    int survivor_count;
    floe_word_totals totals;

    floe_word_list *list; /* or NULL */
    int first, most;      /* this walk's words in it */
    double threshold;     /* the value below which a word is kept only by chance */
} sampler;

void floe_word_list_release(floe_word_list *list)
{
    free(list->words);
    free(list->messages);
    *list = (floe_word_list){0};
}

/* ---- The words that are kept ---- */

static bool stays(sampler *self, floe_sampled_word *word)
{
    const double chance = word->value / self->threshold;
    if (!(chance < 1))
        return true;
    word->value = self->threshold;
    return floe_random_uniform(&self->random) < chance;
}

static void put_word(floe_word_list *list, int at, floe_sampled_word word, const uint64_t *message)
{
    list->words[at] = word;
    memmove(list->messages + (size_t)at * (size_t)list->message_words, message,
            (size_t)list->message_words * sizeof *message);
}

void floe_word_list_remove(floe_word_list *list, int first, int end)
{
    for (int w = end; w < list->size; w++)
        put_word(list, first++, list->words[w],
                 list->messages + (size_t)w * (size_t)list->message_words);
    list->size = first;
}

/* Leaves about half of a full list. */
static void thin_list(sampler *self)
{
    floe_word_list *list = self->list;
    self->threshold = fmax(1.5 * self->threshold, 2 * self->totals.sum / self->most);
    int kept = self->first;
    for (int w = self->first; w < list->size; w++) {
        floe_sampled_word word = list->words[w];
        if (stays(self, &word))
            put_word(list, kept++, word, list->messages + (size_t)w * (size_t)list->message_words);
    }
    list->size = kept;
}

static void take_word(sampler *self)
{
    floe_sampled_word word = {self->walk.weight,
                              self->count * self->request->value[self->walk.weight]};
    if (word.weight <= self->request->above || !(word.value > 0))
        return;
    floe_word_totals *totals = &self->totals;
    totals->sum += word.value;
    totals->count += self->count;
    totals->lightest = totals->lightest ? FLOE_MIN(totals->lightest, word.weight) : word.weight;
    if (!self->list)
        return;
    while (self->list->size - self->first == self->most)
        thin_list(self);
    if (stays(self, &word))
        put_word(self->list, self->list->size++, word, self->walk.message);
}

/* ---- The roulette ---- */

/* The probability with which `paths` more paths of this count go on in their group. */
static double chance_for(sampler *self, floe_fork at, int paths, double count)
{
    const int group = at.weight * METRIC_GROUPS / (self->walk.limit + 1);
    double *arrived = &self->arrived[self->walk.form->rank[at.index] * METRIC_GROUPS + group];
    *arrived += paths * count;
    return fmin(1, self->request->quota * count / *arrived);
}

static void begin_path(sampler *self, standing path)
{
    self->count = path.count;
    if (path.risk > 0)
        self->survivors[self->survivor_count++] =
            (survivor){self->walk.fork_count, path.risk, self->totals.sum};
}

/* Horvitz and Thompson's estimate of the variance, stage by stage. */
static void end_subtrees(sampler *self, int depth)
{
    while (self->survivor_count && self->survivors[self->survivor_count - 1].depth > depth) {
        const survivor *over = &self->survivors[--self->survivor_count];
        const double sum = self->totals.sum - over->sum_before;
        self->totals.variance += over->risk * sum * sum;
    }
}

/*
 * Decides on the fork just pushed and, at a tie, on the present path too: one random number serves
 * both, so that they seldom die together. Returns whether the present path goes on.
 */
static bool thin_fork(sampler *self)
{
    floe_walk *walk = &self->walk;
    const floe_fork other = walk->forks[walk->fork_count - 1];
    const bool is_tie = other.weight == walk->weight;
    const bool leads = walk->weight == 0 && self->leader_count;
    const double count = leads ? self->leader_count[other.index] : self->count;
    const double chance = count > 0 ? chance_for(self, other, 1 + is_tie, count) : 0;
    const double luck = chance < 1 ? floe_random_uniform(&self->random) : 0;
    self->totals.exact &= chance == 1;
    if (luck < chance)
        self->waiting[walk->fork_count - 1] = (standing){count / chance, (1 - chance) / count};
    else
        walk->fork_count--;
    if (!is_tie || chance == 1)
        return true;
    if (1 - luck >= chance)
        return false;
    begin_path(self, (standing){count / chance, (1 - chance) / count});
    return true;
}

static void follow_path(sampler *self, int next)
{
    floe_walk *walk = &self->walk;
    while (next >= 0 && next < walk->form->length) {
        const int forks = walk->fork_count;
        next = floe_walk_advance(walk, next);
        if (walk->fork_count > forks && !thin_fork(self))
            return;
    }
    if (next >= 0)
        take_word(self);
}

static floe_word_totals walk_thinned(sampler *self, const floe_constraints *form,
                                     floe_budget *budget)
{
    floe_walk *walk = &self->walk;
    *walk = floe_walk_create(form);
    walk->limit = self->request->up_to;
    self->random = self->request->random;
    self->count = 1;
    self->arrived = FLOE_NEW(double, form->dimension *METRIC_GROUPS);
    self->waiting = FLOE_NEW(standing, form->dimension);
    self->survivors = FLOE_NEW(survivor, form->dimension);
    self->totals.exact = true;
    for (int next = 0; !self->totals.whole;) {
        const int64_t before = walk->steps;
        follow_path(self, next);
        if (!floe_budget_spend(budget, walk->steps - before + 1) ||
            walk->steps > self->request->most_steps)
            break;
        end_subtrees(self, walk->fork_count - 1);
        next = floe_walk_back_up(walk);
        self->totals.whole = next < 0;
        if (next >= 0)
            begin_path(self, self->waiting[walk->fork_count]);
    }
    self->totals.steps = walk->steps;
    free(self->arrived);
    free(self->waiting);
    free(self->survivors);
    floe_walk_release(walk);
    return self->totals;
}

floe_word_totals floe_sample_words(const floe_constraints *form, const floe_word_request *request,
                                   int most, floe_budget *budget, floe_word_list *list)
{
    if (!list)
        return walk_thinned(&(sampler){.request = request}, form, budget);
    list->message_words = floe_words(form->dimension);
    list->words = FLOE_RESIZE(floe_sampled_word, list->words, list->size + most);
    list->messages =
        FLOE_RESIZE(uint64_t, list->messages, (list->size + most) * list->message_words);
    sampler self = {.request = request, .list = list, .first = list->size, .most = most};
    return walk_thinned(&self, form, budget);
}

/* The walk takes the dynamic bits as free. They lead no word, and each one after the leader halves.
 */
floe_word_totals floe_expect_words(const floe_constraints *form, const floe_word_request *request,
                                   floe_budget *budget)
{
    floe_design *design = floe_design_create(form->length, form->is_message);
    double *leader_count = FLOE_NEW(double, form->length);
    for (int i = form->length - 1, dynamic = 0; i >= 0; i--) {
        leader_count[i] = form->is_message[i] ? ldexp(1, -dynamic) : 0;
        dynamic += form->row[i] != NULL;
        floe_design_put(design, i, form->is_message[i] || form->row[i]);
    }
    floe_constraints *relaxed = floe_constraints_create(design);
    floe_constraints_send_like(relaxed, form);
    sampler self = {.request = request, .leader_count = leader_count};
    const floe_word_totals totals = walk_thinned(&self, relaxed, budget);
    floe_constraints_destroy(relaxed);
    floe_design_destroy(design);
    free(leader_count);
    return totals;
}
