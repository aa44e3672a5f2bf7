/*
 * The FERs that the editor has met lately, by design, decoder and channel, how pairs of them
 * compared, and the workers that find both. These functions are all for the screen's thread.
 */
#ifndef FLOE_UI_TUI_FER_CACHE_H
#define FLOE_UI_TUI_FER_CACHE_H

#include "fer/bank.h"
#include "ui/tui/background/task.h"

/* A bank, the frames behind an estimate, with a count of the entries and tasks that use it. */
typedef struct {
    floe_bank *bank;
    int holders;
} shared_bank;

shared_bank *shared_bank_hold(shared_bank *self);
/* NULL does nothing. */
void shared_bank_release(shared_bank *self);

typedef enum {
    FER_WAITING,   /* nothing is decoded yet */
    FER_NARROWING, /* `result` is the estimate so far */
    FER_FINAL,
    FER_REFUSED, /* `error` says why */
} fer_stage;

typedef struct {
    uint64_t id; /* never 0, and never used again */
    floe_design *design;
    floe_fer_request request; /* for that design */
    fer_stage stage;
    floe_fer_result result;
    floe_error error;
    double forecast; /* NaN while there is none */
    bool forecast_tried, stored;
    shared_bank *bank; /* or NULL: few entries keep theirs */
    uint64_t used_at;
} fer_entry;

enum {
    FERS_KEPT = 128,
    COMPARISONS_KEPT = 4 * FERS_KEPT,
};

/* Zeroed, it is empty. */
typedef struct {
    fer_entry entries[FERS_KEPT];
    struct {
        uint64_t subject, base;
        floe_fer_comparison outcome;
    } comparisons[COMPARISONS_KEPT];
    int next_comparison;
    uint64_t clock;
} fer_cache;

void fer_cache_release(fer_cache *self);

/* The entry for the request. A new one replaces the least recently used. */
fer_entry *fer_cache_entry(fer_cache *self, const floe_fer_request *request);

/* NULL once it has been replaced. */
fer_entry *fer_cache_find(fer_cache *self, uint64_t id);

/* Whether both are for one decoder, channel and Eb/N0. */
bool fer_requests_match(const floe_fer_request *a, const floe_fer_request *b);

/* False, and `outcome` is left alone, if the two have not been compared in either order. */
bool fer_cache_comparison(const fer_cache *self, uint64_t subject, uint64_t base,
                          floe_fer_comparison *outcome);

typedef enum {
    STEP_NONE,
    STEP_ESTIMATE, /* makes the bank of `subject` */
    STEP_COMPARE,  /* judges `subject` against `base`; both have their banks */
    STEP_FORECAST, /* forecasts `subject` from the bank of `base` */
} fer_step_kind;

typedef struct {
    fer_step_kind kind;
    uint64_t subject, base; /* ids of entries */
} fer_step;

/* One task at a time. Zeroed, it is idle. */
typedef struct {
    struct fer_work *work;
} fer_worker;

/* Puts what the task has found so far into the cache. True if that changed it. */
bool fer_worker_collect(fer_worker *self, fer_cache *cache);

/* Cancels any other step. The wanted one starts once that has ended, so that none pile up. */
void fer_worker_pursue(fer_worker *self, fer_step wanted, fer_cache *cache, task_pool *pool);

/* Waits so long at most for the task to end. */
void fer_worker_wait(fer_worker *self, double most_seconds);

void fer_worker_release(fer_worker *self);

/* Stores the entry's estimate in the catalogue at `path`, unless it holds one as good. */
void fer_entry_store(const fer_entry *entry, const char *path, const char *label, task_pool *pool);

#endif
