#include "ui/tui/rate_cache.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

shared_bank *shared_bank_create(floe_bank *bank)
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

void shared_bank_let_go(shared_bank *self)
{
    if (!self || --self->holders > 0)
        return;
    floe_bank_destroy(self->bank);
    free(self);
}

static void clear(rate_entry *entry)
{
    floe_design_destroy(entry->design);
    floe_fer_result_release(&entry->result);
    shared_bank_let_go(entry->bank);
    *entry = (rate_entry){0};
}

void rate_cache_release(rate_cache *self)
{
    for (int e = 0; e < RATES_KEPT; e++)
        clear(&self->entries[e]);
}

bool rate_requests_match(const floe_fer_request *a, const floe_fer_request *b)
{
    return a->channel.ebn0 == b->channel.ebn0 &&
           strcmp(floe_channel_describe(a->channel).text, floe_channel_describe(b->channel).text) ==
               0 &&
           strcmp(floe_decoder_describe(a->decoder).text, floe_decoder_describe(b->decoder).text) ==
               0;
}

rate_entry *rate_cache_entry(rate_cache *self, const floe_fer_request *request)
{
    rate_entry *oldest = &self->entries[0];
    for (rate_entry *each = self->entries; each < self->entries + RATES_KEPT; each++) {
        if (each->id && floe_design_equal(each->design, request->design) &&
            rate_requests_match(&each->request, request)) {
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

rate_entry *rate_cache_find(rate_cache *self, uint64_t id)
{
    for (int e = 0; id && e < RATES_KEPT; e++)
        if (self->entries[e].id == id)
            return &self->entries[e];
    return NULL;
}

void rate_cache_note(rate_cache *self, uint64_t subject, uint64_t base, floe_fer_comparison outcome)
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

bool rate_cache_comparison(const rate_cache *self, uint64_t subject, uint64_t base,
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

floe_fer_result rate_result_copy(const floe_fer_result *result, int length)
{
    floe_fer_result copy = *result;
    copy.lost_at = result->lost_at ? FLOE_COPY(double, result->lost_at, length) : NULL;
    return copy;
}
