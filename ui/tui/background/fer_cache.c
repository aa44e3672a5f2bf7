#include "ui/tui/background/fer_cache.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "store/estimates.h"

static shared_bank *shared_bank_create(floe_bank *bank)
{
    shared_bank *self = FLOE_NEW(shared_bank, 1);
    *self = (shared_bank){.bank = bank, .holders = 1};
    return self;
}

shared_bank *shared_bank_hold(shared_bank *self)
{
    self->holders++;
    return self;
}

void shared_bank_release(shared_bank *self)
{
    if (!self || --self->holders > 0)
        return;
    floe_bank_destroy(self->bank);
    free(self);
}

static void clear(fer_entry *entry)
{
    floe_design_destroy(entry->design);
    floe_fer_result_release(&entry->result);
    shared_bank_release(entry->bank);
    *entry = (fer_entry){0};
}

void fer_cache_release(fer_cache *self)
{
    for (int e = 0; e < FERS_KEPT; e++)
        clear(&self->entries[e]);
}

bool fer_requests_match(const floe_fer_request *a, const floe_fer_request *b)
{
    return a->channel.ebn0 == b->channel.ebn0 &&
           strcmp(floe_channel_describe(a->channel).text, floe_channel_describe(b->channel).text) ==
               0 &&
           strcmp(floe_decoder_describe(a->decoder).text, floe_decoder_describe(b->decoder).text) ==
               0;
}

fer_entry *fer_cache_entry(fer_cache *self, const floe_fer_request *request)
{
    fer_entry *oldest = &self->entries[0];
    for (fer_entry *each = self->entries; each < self->entries + FERS_KEPT; each++) {
        if (each->id && floe_design_equal(each->design, request->design) &&
            fer_requests_match(&each->request, request)) {
            each->used_at = ++self->clock;
            return each;
        }
        if (each->used_at < oldest->used_at)
            oldest = each;
    }
    clear(oldest);
    oldest->id = oldest->used_at = ++self->clock;
    oldest->design = floe_design_copy(request->design);
    oldest->request = *request;
    oldest->request.design = oldest->design;
    oldest->forecast = NAN;
    return oldest;
}

fer_entry *fer_cache_find(fer_cache *self, uint64_t id)
{
    for (int e = 0; id && e < FERS_KEPT; e++)
        if (self->entries[e].id == id)
            return &self->entries[e];
    return NULL;
}

static void fer_cache_note(fer_cache *self, uint64_t subject, uint64_t base,
                           floe_fer_comparison outcome)
{
    self->comparisons[self->next_comparison].subject = subject;
    self->comparisons[self->next_comparison].base = base;
    self->comparisons[self->next_comparison].outcome = outcome;
    self->next_comparison = (self->next_comparison + 1) % COMPARISONS_KEPT;
}

static floe_fer_comparison reversed(floe_fer_comparison outcome)
{
    const floe_estimate ratio = outcome.ratio;
    return (floe_fer_comparison){
        .ratio = {.value = 1 / ratio.value, .low = 1 / ratio.high, .high = 1 / ratio.low},
        .verdict = outcome.verdict == FLOE_BETTER  ? FLOE_WORSE
                   : outcome.verdict == FLOE_WORSE ? FLOE_BETTER
                                                   : outcome.verdict};
}

bool fer_cache_comparison(const fer_cache *self, uint64_t subject, uint64_t base,
                          floe_fer_comparison *outcome)
{
    for (int c = 0; c < COMPARISONS_KEPT; c++) {
        const uint64_t first = self->comparisons[c].subject, second = self->comparisons[c].base;
        if ((first == subject && second == base) || (first == base && second == subject)) {
            *outcome = first == subject ? self->comparisons[c].outcome
                                        : reversed(self->comparisons[c].outcome);
            return true;
        }
    }
    return false;
}

static floe_fer_result fer_result_copy(const floe_fer_result *result, int length)
{
    floe_fer_result copy = *result;
    copy.lost_at = result->lost_at ? FLOE_COPY(double, result->lost_at, length) : NULL;
    return copy;
}

typedef struct fer_work {
    task task;
    fer_step step;
    floe_design *design;
    floe_fer_request request;
    shared_bank *subject, *base; /* those that the step reads */

    floe_fer_result so_far; /* under the lock; it has no decodings once it is taken */

    floe_bank *made;
    floe_error error;
    floe_fer_comparison comparison;
    bool compared;
    double forecast;
} fer_work;

typedef struct {
    floe_fer_listener listener;
    fer_work *work;
} task_listener;

static bool take_update(floe_fer_listener *listener, const floe_fer_result *so_far)
{
    fer_work *self = ((task_listener *)listener)->work;
    task_lock(&self->task);
    floe_fer_result_release(&self->so_far);
    self->so_far = fer_result_copy(so_far, self->design->length);
    task_unlock(&self->task);
    task_notify(&self->task);
    return true;
}

static void run(task *base)
{
    fer_work *self = (fer_work *)base;
    task_listener link = {{take_update}, self};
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
    fer_work *self = (fer_work *)base;
    if (self->made)
        floe_bank_destroy(self->made);
    shared_bank_release(self->subject);
    shared_bank_release(self->base);
    floe_fer_result_release(&self->so_far);
    floe_design_destroy(self->design);
    free(self);
}

static fer_work *start(fer_step step, fer_cache *cache, task_pool *pool)
{
    const fer_entry *subject = fer_cache_find(cache, step.subject);
    const fer_entry *base = fer_cache_find(cache, step.base);
    fer_work *self = FLOE_NEW(fer_work, 1);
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

static void replace_result(fer_entry *entry, floe_fer_result result, fer_stage stage)
{
    floe_fer_result_release(&entry->result);
    entry->result = result;
    entry->stage = stage;
}

/* A rate that is known stays on the screen while its bank is made again. */
static bool take_so_far(fer_work *self, fer_entry *entry)
{
    task_lock(&self->task);
    const bool news = self->so_far.decodings > 0 && entry->stage != FER_FINAL;
    if (news) {
        replace_result(entry, self->so_far, FER_NARROWING);
        self->so_far = (floe_fer_result){0};
    }
    task_unlock(&self->task);
    return news;
}

static void take_outcome(fer_work *self, fer_entry *entry, fer_cache *cache)
{
    if (self->step.kind == STEP_FORECAST) {
        entry->forecast = self->forecast;
        entry->forecast_tried = true;
    } else if (self->compared) {
        fer_cache_note(cache, self->step.subject, self->step.base, self->comparison);
    } else if (self->made) {
        replace_result(entry, fer_result_copy(floe_bank_result(self->made), self->design->length),
                       FER_FINAL);
        entry->bank = shared_bank_create(self->made);
        self->made = NULL;
    } else if (self->step.kind == STEP_ESTIMATE && self->error.kind != FLOE_ERROR_CANCELLED) {
        entry->stage = FER_REFUSED;
        entry->error = self->error;
    }
}

bool fer_worker_collect(fer_worker *self, fer_cache *cache)
{
    fer_work *work = self->work;
    if (!work)
        return false;
    fer_entry *entry = fer_cache_find(cache, work->step.subject);
    if (!task_is_done(&work->task))
        return entry && take_so_far(work, entry);
    if (entry)
        take_outcome(work, entry, cache);
    fer_worker_release(self);
    return true;
}

static bool is_same(fer_step a, fer_step b)
{
    return a.kind == b.kind && a.subject == b.subject && a.base == b.base;
}

void fer_worker_pursue(fer_worker *self, fer_step wanted, fer_cache *cache, task_pool *pool)
{
    if (self->work && !is_same(self->work->step, wanted))
        task_cancel(&self->work->task);
    else if (!self->work && wanted.kind != STEP_NONE)
        self->work = start(wanted, cache, pool);
}

void fer_worker_wait(fer_worker *self, double most_seconds)
{
    if (self->work)
        task_wait(&self->work->task, most_seconds);
}

void fer_worker_release(fer_worker *self)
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
} store_task;

/* An estimate can always be made again, so a failure here is not worth a message. */
static void store(task *base)
{
    const store_task *self = (store_task *)base;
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

static void destroy_store_task(task *base)
{
    store_task *self = (store_task *)base;
    floe_fer_result_release(&self->result);
    floe_design_destroy(self->design);
    free(self->label);
    free(self->path);
    free(self);
}

void fer_entry_store(const fer_entry *entry, const char *path, const char *label, task_pool *pool)
{
    store_task *work = FLOE_NEW(store_task, 1);
    *work = (store_task){.task = {.run = store, .destroy = destroy_store_task},
                         .path = floe_strdup(path),
                         .label = floe_strdup(label),
                         .design = floe_design_copy(entry->design),
                         .request = entry->request,
                         .result = fer_result_copy(&entry->result, entry->design->length)};
    work->request.design = work->design;
    task_start(pool, &work->task);
    task_drop(&work->task);
}
