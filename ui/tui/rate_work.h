/* The background tasks behind the editor's error rate. Each fills in entries of the cache. */
#ifndef FLOE_UI_TUI_RATE_WORK_H
#define FLOE_UI_TUI_RATE_WORK_H

#include "ui/tui/rate_cache.h"
#include "ui/tui/task.h"

typedef enum {
    STEP_NONE,
    STEP_ESTIMATE, /* makes the bank of `subject` */
    STEP_COMPARE,  /* judges `subject` against `base`; both have their banks */
    STEP_FORECAST, /* forecasts `subject` from the bank of `base` */
} rate_step_kind;

typedef struct {
    rate_step_kind kind;
    uint64_t subject, base; /* ids of entries */
} rate_step;

/* One task at a time. Zeroed, it is idle. */
typedef struct {
    struct rate_work *work;
} rate_worker;

/* Puts what the task has found so far into the cache. True if that changed it. */
bool rate_worker_collect(rate_worker *self, rate_cache *cache);

/* Cancels any other step. The wanted one starts once that has ended, so that none pile up. */
void rate_worker_pursue(rate_worker *self, rate_step wanted, rate_cache *cache, task_pool *pool);

/* Waits so long at most for the task to end. */
void rate_worker_wait(rate_worker *self, double most_seconds);

void rate_worker_release(rate_worker *self);

/* Stores the entry's estimate in the catalogue at `path`, unless it holds one as good. */
void rate_store(const rate_entry *entry, const char *path, const char *label, task_pool *pool);

#endif
