#include "ui/tui/rate_work.h"

#include <math.h>

#include "base/memory.h"
#include "store/estimates.h"

typedef struct rate_work {
    task task;
    rate_step step;
    floe_design *design;
    floe_fer_request request;
    shared_bank *subject, *base; /* those that the step reads */

    floe_fer_result so_far; /* under the lock; it has no decodings once it is taken */

    floe_bank *made;
    floe_error error;
    floe_fer_comparison comparison;
    bool compared;
    double forecast;
} rate_work;

typedef struct {
    floe_fer_listener listener;
    rate_work *work;
} relay;

static bool hear(floe_fer_listener *listener, const floe_fer_result *so_far)
{
    rate_work *self = ((relay *)listener)->work;
    task_lock(&self->task);
    floe_fer_result_release(&self->so_far);
    self->so_far = rate_result_copy(so_far, self->design->length);
    task_unlock(&self->task);
    task_notify(&self->task);
    return true;
}

static void run(task *base)
{
    rate_work *self = (rate_work *)base;
    relay link = {{hear}, self};
    if (self->step.kind == STEP_ESTIMATE)
        self->made =
            floe_bank_create(&self->request, &link.listener, &base->progress, &self->error);
    else if (self->step.kind == STEP_COMPARE)
        self->compared = floe_bank_compare(self->subject->bank, self->base->bank, &base->progress,
                                           &self->comparison);
    else
        self->forecast = floe_bank_forecast(self->base->bank, self->design);
}

static void destroy(task *base)
{
    rate_work *self = (rate_work *)base;
    if (self->made)
        floe_bank_destroy(self->made);
    shared_bank_let_go(self->subject);
    shared_bank_let_go(self->base);
    floe_fer_result_release(&self->so_far);
    floe_design_destroy(self->design);
    free(self);
}

static rate_work *start(rate_step step, rate_cache *cache, task_pool *pool)
{
    const rate_entry *subject = rate_cache_find(cache, step.subject);
    const rate_entry *base = rate_cache_find(cache, step.base);
    rate_work *self = FLOE_NEW(rate_work, 1);
    self->task = (task){.run = run, .destroy = destroy, .urgent = step.kind == STEP_FORECAST};
    self->step = step;
    self->design = floe_design_copy(subject->design);
    self->request = subject->request;
    self->request.design = self->design;
    self->subject = step.kind == STEP_COMPARE ? shared_bank_hold(subject->bank) : NULL;
    self->base = base ? shared_bank_hold(base->bank) : NULL;
    task_start(pool, &self->task);
    return self;
}

static void replace_result(rate_entry *entry, floe_fer_result result, rate_stage stage)
{
    floe_fer_result_release(&entry->result);
    entry->result = result;
    entry->stage = stage;
}

/* A rate that is known stays on the screen while its bank is made again. */
static bool take_so_far(rate_work *self, rate_entry *entry)
{
    task_lock(&self->task);
    const bool news = self->so_far.decodings > 0 && entry->stage != RATE_FINAL;
    if (news) {
        replace_result(entry, self->so_far, RATE_NARROWING);
        self->so_far = (floe_fer_result){0};
    }
    task_unlock(&self->task);
    return news;
}

static void take_outcome(rate_work *self, rate_entry *entry, rate_cache *cache)
{
    if (self->step.kind == STEP_FORECAST) {
        entry->forecast = self->forecast;
        entry->forecast_tried = true;
    } else if (self->compared) {
        rate_cache_note(cache, self->step.subject, self->step.base, self->comparison);
    } else if (self->made) {
        replace_result(entry, rate_result_copy(floe_bank_result(self->made), self->design->length),
                       RATE_FINAL);
        entry->bank = shared_bank_create(self->made);
        self->made = NULL;
    } else if (self->step.kind == STEP_ESTIMATE && self->error.kind != FLOE_ERROR_CANCELLED) {
        entry->stage = RATE_REFUSED;
        entry->error = self->error;
    }
}

bool rate_worker_collect(rate_worker *self, rate_cache *cache)
{
    rate_work *work = self->work;
    if (!work)
        return false;
    rate_entry *entry = rate_cache_find(cache, work->step.subject);
    if (!task_is_done(&work->task))
        return entry && take_so_far(work, entry);
    if (entry)
        take_outcome(work, entry, cache);
    rate_worker_release(self);
    return true;
}

static bool is_same(rate_step a, rate_step b)
{
    return a.kind == b.kind && a.subject == b.subject && a.base == b.base;
}

void rate_worker_pursue(rate_worker *self, rate_step wanted, rate_cache *cache, task_pool *pool)
{
    if (self->work && !is_same(self->work->step, wanted))
        task_cancel(&self->work->task);
    else if (!self->work && wanted.kind != STEP_NONE)
        self->work = start(wanted, cache, pool);
}

void rate_worker_wait(rate_worker *self, double most_seconds)
{
    if (self->work)
        task_wait(&self->work->task, most_seconds);
}

void rate_worker_release(rate_worker *self)
{
    task_drop((task *)self->work);
    self->work = NULL;
}

typedef struct {
    task task;
    char *path, *label;
    floe_design *design;
    floe_fer_request request;
    floe_fer_result result;
} storing;

/* An estimate can always be made again, so a failure here is not worth a message. */
static void store(task *base)
{
    const storing *self = (storing *)base;
    catalogue *into = catalogue_open(self->path, CATALOGUE_EXISTING, NULL);
    if (!into)
        return;
    floe_fer_result found = {0};
    estimate_entry entry;
    if (estimates_find(into, &self->request, RUN_CONTINUE, &found, NULL) && found.decodings == 0 &&
        estimates_open(into, &self->request, self->label, RUN_CONTINUE, &entry, NULL))
        estimates_update(&entry, &self->result, NULL);
    floe_fer_result_release(&found);
    catalogue_close(into);
}

static void destroy_storing(task *base)
{
    storing *self = (storing *)base;
    floe_fer_result_release(&self->result);
    floe_design_destroy(self->design);
    free(self->label);
    free(self->path);
    free(self);
}

void rate_store(const rate_entry *entry, const char *path, const char *label, task_pool *pool)
{
    storing *work = FLOE_NEW(storing, 1);
    *work = (storing){.task = {.run = store, .destroy = destroy_storing},
                      .path = floe_strdup(path),
                      .label = floe_strdup(label),
                      .design = floe_design_copy(entry->design),
                      .request = entry->request,
                      .result = rate_result_copy(&entry->result, entry->design->length)};
    work->request.design = work->design;
    task_start(pool, &work->task);
    task_drop(&work->task);
}
