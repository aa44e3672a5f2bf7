#include "sim/true_profile.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/room.h"
#include "sim/posterior_list.h"
#include "sim/simulation.h"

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
    floe_posterior_list *list = floe_posterior_list_create(self->constraints, self->request.list);
    uint64_t *sent = FLOE_NEW(uint64_t, floe_words(length));
    float *llr = FLOE_NEW(float, length);
    double *entropy = FLOE_NEW(double, length);
    for (int frame = self->next_frame++; frame < frames; frame = self->next_frame++) {
        if (thread == 0 && !floe_report(self->progress, (double)frame / frames, "true D profile"))
            self->cancelled = true;
        if (self->cancelled)
            break;
        floe_link_frame(link, self->request.seed, (uint64_t)frame, sent, llr);
        add_frame(self, entropy, floe_posterior_list_run(list, llr, sent, entropy));
    }
    free(entropy);
    free(llr);
    free(sent);
    floe_posterior_list_destroy(list);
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
    const size_t each = floe_posterior_list_memory(self->design->length, request->list);
    char *work = floe_sprintf("a list of %d at N = %d", request->list, self->design->length);
    const bool fits =
        floe_room_check((floe_load){1, request->threads, each}, work, "a smaller list", error);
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
