/*
 * The error rates that the editor has met lately, by design, decoder and channel, and how pairs of
 * them compared. All on the screen's thread.
 */
#ifndef FLOE_UI_TUI_RATE_CACHE_H
#define FLOE_UI_TUI_RATE_CACHE_H

#include "fer/bank.h"

/* A bank that entries and tasks hold together. A task takes and lets go on the screen's thread. */
typedef struct {
    floe_bank *bank;
    int holders;
} shared_bank;

shared_bank *shared_bank_create(floe_bank *bank);
shared_bank *shared_bank_hold(shared_bank *self);
/* NULL does nothing. */
void shared_bank_let_go(shared_bank *self);

typedef enum {
    RATE_WAITING,   /* nothing is decoded yet */
    RATE_NARROWING, /* `result` is the estimate so far */
    RATE_FINAL,
    RATE_REFUSED, /* `error` says why */
} rate_stage;

typedef struct {
    uint64_t id; /* never 0, and never used again */
    floe_design *design;
    floe_fer_request request; /* for that design */
    rate_stage stage;
    floe_fer_result result;
    floe_error error;
    double forecast; /* NaN while there is none */
    bool forecast_tried, stored;
    shared_bank *bank; /* or NULL: few entries keep theirs */
    uint64_t used_at;
} rate_entry;

enum {
    RATES_KEPT = 128,
    COMPARISONS_KEPT = 4 * RATES_KEPT,
};

/* Zeroed, it is empty. */
typedef struct {
    rate_entry entries[RATES_KEPT];
    struct {
        uint64_t subject, base;
        floe_fer_comparison outcome;
    } comparisons[COMPARISONS_KEPT];
    int next_comparison;
    uint64_t clock;
} rate_cache;

void rate_cache_release(rate_cache *self);

/* The entry for the request. A new one takes the place of the one that was asked for longest ago.
 */
rate_entry *rate_cache_entry(rate_cache *self, const floe_fer_request *request);

/* NULL once it has been replaced. */
rate_entry *rate_cache_find(rate_cache *self, uint64_t id);

/* Whether both are for one decoder, channel and Eb/N0. */
bool rate_requests_match(const floe_fer_request *a, const floe_fer_request *b);

void rate_cache_note(rate_cache *self, uint64_t subject, uint64_t base,
                     floe_fer_comparison outcome);

/* False, and `outcome` is left alone, if the two have not been compared in either order. */
bool rate_cache_comparison(const rate_cache *self, uint64_t subject, uint64_t base,
                           floe_fer_comparison *outcome);

/* The caller releases it. */
floe_fer_result rate_result_copy(const floe_fer_result *result, int length);

#endif
