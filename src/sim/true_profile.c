#include "sim/true_profile.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/memory_limit.h"
#include "base/parallel.h"
#include "code/constraints.h"
#include "code/design.h"
#include "sim/simulation.h"

/* ---- The list of posteriors ---- */

/*
 * List decoding by the exact rule, which follows the posterior of the paths. It is told
 * the sent word, and never drops that path.
 */

typedef struct posterior_list posterior_list;

/* The product of two ratios must not overflow. */
static const double MOST_RATIO = 1e150;

/* A path whose posterior is below this is dropped even while there is room. */
static const double NEGLIGIBLE = 1e-9;

/* The paths' view of the node in hand at one level of the SC tree. */
typedef struct {
    double *ratios;   /* 2^level for each path that entered it */
    uint8_t *bits;    /* its 2^level decided bits, for each path that left it */
    int *origin;      /* for each path that left it, which one it was on entering */
    uint8_t *left;    /* `bits` and `origin` of its left child, while the right one is decoded */
    int *left_origin; /* likewise */
} layer;

/* Path 0 is always that of the sent word. */
struct posterior_list {
    const floe_constraints *constraints;
    int list, levels, words;
    layer layers[FLOE_MAX_LEVELS + 1];
    int count;
    double *posterior, *forked, *ranked;
    uint64_t *messages, *next_messages; /* `words` for each path */
    const uint64_t *sent;
    double *entropy;
    bool overflowed;
};

/* The bytes that one needs, roughly. */
static size_t posterior_list_memory(int length, int list)
{
    return (size_t)list * (20 * (size_t)length + 256);
}

/* It keeps `constraints`. */
static posterior_list *posterior_list_create(const floe_constraints *constraints, int list)
{
    posterior_list *self = FLOE_NEW(posterior_list, 1);
    const size_t paths = (size_t)list;
    self->constraints = constraints;
    self->list = list;
    self->levels = floe_log2(constraints->length);
    self->words = floe_words(constraints->dimension);
    for (int level = 0; level <= self->levels; level++)
        self->layers[level] =
            (layer){FLOE_NEW(double, paths << level), FLOE_NEW(uint8_t, paths << level),
                    FLOE_NEW(int, paths), FLOE_NEW(uint8_t, paths << level), FLOE_NEW(int, paths)};
    self->posterior = FLOE_NEW(double, paths);
    self->forked = FLOE_NEW(double, 2 * paths);
    self->ranked = FLOE_NEW(double, 2 * paths);
    self->messages = FLOE_NEW(uint64_t, list * self->words);
    self->next_messages = FLOE_NEW(uint64_t, list * self->words);
    return self;
}

static void posterior_list_destroy(posterior_list *self)
{
    for (int level = 0; level <= self->levels; level++) {
        free(self->layers[level].ratios);
        free(self->layers[level].bits);
        free(self->layers[level].origin);
        free(self->layers[level].left);
        free(self->layers[level].left_origin);
    }
    free(self->posterior);
    free(self->forked);
    free(self->ranked);
    free(self->messages);
    free(self->next_messages);
    free(self);
}

static double bounded(double ratio)
{
    return FLOE_CLAMP(ratio, 1 / MOST_RATIO, MOST_RATIO);
}

static double chance_of(bool bit, double ratio)
{
    return (bit ? 1 : ratio) / (1 + ratio);
}

/* Scales the weights to a sum of 1, and returns their entropy. */
static double normalise(double *weights, int count)
{
    double sum = 0, entropy = 0;
    for (int p = 0; p < count; p++)
        sum += weights[p];
    for (int p = 0; p < count; p++) {
        weights[p] = fmax(weights[p] / sum, 1 / MOST_RATIO);
        entropy -= weights[p] * logf((float)fmax(weights[p], 1e-30));
    }
    return entropy / M_LN2;
}

static void pass_frozen(posterior_list *self, int phase)
{
    const layer *leaf = &self->layers[0];
    const uint64_t *row = self->constraints->row[phase];
    const int words = floe_words(self->constraints->rank[phase]);
    for (int p = 0; p < self->count; p++) {
        leaf->origin[p] = p;
        leaf->bits[p] = row && floe_bits_dot(row, self->messages + p * self->words, words);
        self->posterior[p] *= chance_of(leaf->bits[p], leaf->ratios[p]);
    }
    self->entropy[phase] = normalise(self->posterior, self->count);
}

/* The posterior that a fork other than the first needs in order to stay. */
static double least_to_stay(posterior_list *self, int forks)
{
    int others = 0;
    for (int f = 1; f < forks; f++)
        if (self->forked[f] >= NEGLIGIBLE)
            self->ranked[others++] = self->forked[f];
    if (others < self->list)
        return NEGLIGIBLE;
    return gsl_stats_select(self->ranked, 1, (size_t)others, (size_t)(others - self->list));
}

static void pass_message(posterior_list *self, int phase)
{
    const layer *leaf = &self->layers[0];
    const bool sent = floe_bit(self->sent, phase);
    const int forks = 2 * self->count;
    for (int f = 0; f < forks; f++)
        self->forked[f] = self->posterior[f / 2] * chance_of(f % 2 != sent, leaf->ratios[f / 2]);
    self->entropy[phase] = normalise(self->forked, forks);
    const double least = least_to_stay(self, forks);
    self->overflowed |= self->forked[0] < least;

    int kept = 0;
    for (int f = 0; f < forks; f++) {
        if (f > 0 && self->forked[f] <= least)
            continue;
        uint64_t *message = self->next_messages + kept * self->words;
        memcpy(message, self->messages + f / 2 * self->words, (size_t)self->words * 8);
        leaf->origin[kept] = f / 2;
        leaf->bits[kept] = f % 2 != sent;
        floe_bit_put(message, self->constraints->rank[phase], leaf->bits[kept]);
        self->posterior[kept++] = self->forked[f];
    }
    self->count = kept;
    uint64_t *spent = self->messages;
    self->messages = self->next_messages;
    self->next_messages = spent;
}

static void enter_left(const layer *node, const layer *child, size_t paths, size_t half)
{
    for (size_t p = 0; p < paths; p++) {
        const double *in = node->ratios + 2 * half * p;
        for (size_t j = 0; j < half; j++)
            child->ratios[half * p + j] = (1 + in[j] * in[half + j]) / (in[j] + in[half + j]);
    }
}

static void enter_right(const layer *node, const layer *child, size_t paths, size_t half)
{
    memcpy(node->left, child->bits, paths * half);
    memcpy(node->left_origin, child->origin, paths * sizeof *child->origin);
    for (size_t p = 0; p < paths; p++) {
        const double *in = node->ratios + 2 * half * (size_t)node->left_origin[p];
        for (size_t j = 0; j < half; j++) {
            const double by_bit[2] = {in[j], 1 / in[j]};
            child->ratios[half * p + j] = bounded(in[half + j] * by_bit[node->left[half * p + j]]);
        }
    }
}

static void leave(const layer *node, const layer *child, size_t paths, size_t half)
{
    for (size_t p = 0; p < paths; p++) {
        const uint8_t *left = node->left + half * (size_t)child->origin[p];
        const uint8_t *right = child->bits + half * p;
        node->origin[p] = node->left_origin[child->origin[p]];
        for (size_t j = 0; j < half; j++) {
            node->bits[2 * half * p + j] = left[j] ^ right[j];
            node->bits[2 * half * p + half + j] = right[j];
        }
    }
}

static void decode_node(posterior_list *self, int level, int first)
{
    if (level == 0) {
        (self->constraints->is_message[first] ? pass_message : pass_frozen)(self, first);
        return;
    }
    const layer *node = &self->layers[level], *child = node - 1;
    const int half = 1 << (level - 1);
    enter_left(node, child, (size_t)self->count, (size_t)half);
    decode_node(self, level - 1, first);
    enter_right(node, child, (size_t)self->count, (size_t)half);
    decode_node(self, level - 1, first + half);
    leave(node, child, (size_t)self->count, (size_t)half);
}

/*
 * Writes the entropy of the list, in bits, after each of the N bits. Returns whether the path of
 * the packed `sent` u would have been dropped.
 */
static bool posterior_list_run(posterior_list *self, const float *llr, const uint64_t *sent,
                               double *entropy)
{
    for (int i = 0; i < self->constraints->length; i++)
        self->layers[self->levels].ratios[i] = bounded(exp((double)llr[i]));
    self->count = 1;
    self->posterior[0] = 1;
    self->sent = sent;
    self->entropy = entropy;
    self->overflowed = false;
    decode_node(self, self->levels, 0);
    return self->overflowed;
}

/* ---- The profile ---- */

enum {
    MOST_LIST = 1 << 20,
    MOST_FRAMES = 1 << 22,
    STEPS_PER_BIT = 1 << 16, /* sums are kept in integers, so that their order does not matter */
};

static const double Z_95 = 1.959964;

typedef struct {
    floe_task task;
    const floe_design *design;
    floe_constraints *constraints;
    floe_true_profile_request request;
    floe_channel_spec channel;
    floe_progress *progress;
    atomic_int next_frame;
    atomic_bool cancelled;

    pthread_mutex_t lock; /* over the rest */
    uint64_t *sums, *squares;
    int overflows;
} survey;

static void add_frame(survey *self, const double *entropy, bool overflowed)
{
    pthread_mutex_lock(&self->lock);
    for (int i = 0; i < self->design->length; i++) {
        const uint64_t steps = (uint64_t)lround(entropy[i] * STEPS_PER_BIT);
        self->sums[i] += steps;
        self->squares[i] += steps * steps;
    }
    self->overflows += overflowed;
    pthread_mutex_unlock(&self->lock);
}

static void work(floe_task *task, int thread)
{
    survey *self = (survey *)task;
    const int length = self->design->length, frames = self->request.frames;
    floe_link *link =
        floe_link_create(self->design, (floe_decoder_spec){FLOE_DECODER_SC}, self->channel);
    posterior_list *list = posterior_list_create(self->constraints, self->request.list);
    uint64_t *sent = FLOE_NEW(uint64_t, floe_words(length));
    float *llr = FLOE_NEW(float, length);
    double *entropy = FLOE_NEW(double, length);
    for (int frame = self->next_frame++; frame < frames; frame = self->next_frame++) {
        if (thread == 0 && !floe_report(self->progress, (double)frame / frames, "true D profile"))
            self->cancelled = true;
        if (self->cancelled)
            break;
        floe_link_frame(link, self->request.seed, (uint64_t)frame, sent, llr);
        add_frame(self, entropy, posterior_list_run(list, llr, sent, entropy));
    }
    free(entropy);
    free(llr);
    free(sent);
    posterior_list_destroy(list);
    floe_link_destroy(link);
}

static bool check(const survey *self, floe_error *error)
{
    const floe_true_profile_request *request = &self->request;
    if (request->list < 1 || request->list > MOST_LIST)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the list size cannot be %d; give 1 to %d",
                         request->list, MOST_LIST);
    if (request->frames < 2 || request->frames > MOST_FRAMES)
        return FLOE_FAIL(error, FLOE_ERROR_USAGE, "the profile cannot take %d frames; give 2 to %d",
                         request->frames, MOST_FRAMES);
    const floe_simulation sending = {
        .design = self->design, .channel = self->channel, .workers = {request->threads}};
    if (!floe_simulation_check(&sending, error))
        return false;
    const size_t each = posterior_list_memory(self->design->length, request->list);
    char *work = floe_sprintf("a list of %d at N = %d", request->list, self->design->length);
    const bool fits = floe_memory_check((floe_memory_use){1, request->threads, each}, work,
                                        "a smaller list", error);
    free(work);
    return fits;
}

static floe_true_profile *summarise(const survey *self)
{
    const int length = self->design->length;
    const double frames = self->request.frames;
    floe_true_profile *profile = FLOE_NEW(floe_true_profile, 1);
    *profile = (floe_true_profile){.length = length,
                                   .d = FLOE_NEW(double, length),
                                   .margin = FLOE_NEW(double, length),
                                   .list = self->request.list,
                                   .frames = self->request.frames,
                                   .overflow = self->overflows / frames};
    for (int i = 0; i < length; i++) {
        const double mean = (double)self->sums[i] / frames;
        const double spread = fmax((double)self->squares[i] / frames - mean * mean, 0);
        profile->d[i] = mean / STEPS_PER_BIT;
        profile->margin[i] = Z_95 * sqrt(spread / (frames - 1)) / STEPS_PER_BIT;
        if (profile->d[i] > profile->d[profile->peak])
            profile->peak = i;
    }
    return profile;
}

floe_true_profile *floe_true_profile_estimate(const floe_design *design,
                                              const floe_true_profile_request *request,
                                              floe_progress *progress, floe_error *error)
{
    survey self = {
        .task = {work},
        .design = design,
        .request = {request->ebn0, request->list ? request->list : FLOE_TRUE_PROFILE_LIST,
                    request->frames ? request->frames : FLOE_TRUE_PROFILE_FRAMES, request->seed,
                    request->threads ? request->threads : floe_cluster_cores(NULL)},
        .channel = floe_channel_at_ebn0(FLOE_CHANNEL_AWGN, request->ebn0, floe_design_rate(design)),
        .progress = progress,
    };
    if (!check(&self, error))
        return NULL;
    self.constraints = floe_constraints_create(design);
    self.sums = FLOE_NEW(uint64_t, design->length);
    self.squares = FLOE_NEW(uint64_t, design->length);
    pthread_mutex_init(&self.lock, NULL);
    floe_parallel_run(&self.task, FLOE_MIN(self.request.threads, self.request.frames));
    floe_true_profile *profile = self.cancelled ? NULL : summarise(&self);
    if (!profile)
        floe_cancelled(error);
    pthread_mutex_destroy(&self.lock);
    free(self.squares);
    free(self.sums);
    floe_constraints_destroy(self.constraints);
    return profile;
}

void floe_true_profile_destroy(floe_true_profile *profile)
{
    if (!profile)
        return;
    free(profile->d);
    free(profile->margin);
    free(profile);
}
