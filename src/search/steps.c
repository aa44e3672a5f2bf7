#include "search/steps.h"

#include <math.h>

#include "base/memory.h"
#include "search/journal.h"

/* No race of the search needs a finer precision. */
static const double FINEST = 0.02;

double floe_search_usual_cost(const floe_fer_request *rate, bool free_expressions)
{
    const floe_simulation setup = {rate->design, rate->decoder};
    return fmin((free_expressions ? 4.5e10 : 2e9) + 1e7 * rate->design->length +
                    9e5 * floe_decoding_cost(&setup),
                1e11);
}

void floe_search_release(floe_search *self)
{
    for (int e = 0; e < self->count; e++)
        floe_design_destroy(self->entries[e].design);
    free(self->entries);
    self->entries = NULL;
    self->count = 0;
}

/* ---- Effort ---- */

static double share_of_time(const floe_search *self)
{
    return self->seconds > 0 ? (floe_now() - self->began) / self->seconds : 0;
}

double floe_search_share_spent(const floe_search *self)
{
    const floe_effort *effort = &self->effort;
    return fmax(self->seconds > 0 ? share_of_time(self) : effort->cost / effort->most_cost,
                (double)effort->decodings / (double)effort->most_decodings);
}

double floe_search_whole_cost(const floe_search *self)
{
    return self->seconds > 0 ? 1e9 * self->seconds : self->effort.most_cost;
}

bool floe_pass_goes_on(floe_watch *watch)
{
    const floe_search_pass *self = (const floe_search_pass *)watch;
    floe_search *search = self->search;
    search->stopped =
        search->stopped ||
        !floe_report(search->progress, fmin(floe_search_share_spent(search), 1), NULL);
    return !search->stopped && share_of_time(search) < self->stop_at;
}

floe_effort floe_pass_effort_until(floe_search_pass *self, double share)
{
    const floe_search *search = self->search;
    const floe_effort *all = &search->effort;
    const double end = self->from + share * (self->until - self->from),
                 seconds = floe_now() - search->began;
    const double left = fmax(end - floe_search_share_spent(search), (end - self->from) / 16);
    const double pace = all->cost > 0 ? all->cost / seconds : 1e9;
    const double decodings = end * (double)all->most_decodings - (double)all->decodings;
    self->stop_at = fmin(share_of_time(search) + 1.5 * left, self->until);
    return (floe_effort){left * (search->seconds > 0 ? pace * search->seconds : all->most_cost),
                         .most_decodings = (uint64_t)FLOE_CLAMP(decodings, 0, 0x1p62)};
}

void floe_search_spend(floe_search *self, double cost, uint64_t decodings)
{
    self->effort.cost += cost;
    self->effort.decodings += decodings;
}

/* ---- Steps, and the journal ---- */

floe_fer_request floe_search_step_request(const floe_search *self)
{
    floe_fer_request request = self->rate;
    request.seed = floe_journal_mix(self->rate.seed, (uint64_t)self->steps);
    request.precision = FINEST;
    return request;
}

bool floe_search_replay(floe_search *self, const floe_design *pattern, floe_entry *entries,
                        int count)
{
    floe_step step;
    int at = self->journal_at, read = 0;
    for (; self->journal && read < count && floe_journal_read(self->journal, &at, pattern, &step);
         read++)
        entries[read] = step.entry;
    if (!self->journal || read < count) {
        while (read)
            floe_design_destroy(entries[--read].design);
        if (self->journal)
            self->journal->count = self->journal_at;
        return false;
    }
    self->journal_at = at;
    self->effort.cost = step.cost;
    self->effort.decodings = step.decodings;
    self->began = fmin(self->began, floe_now() - step.seconds);
    self->steps++;
    return true;
}

void floe_search_record(floe_search *self, const floe_entry *entries, int count)
{
    for (int e = 0; self->journal && !self->stopped && e < count; e++) {
        floe_journal_add(self->journal,
                         &(floe_step){entries[e], self->effort.cost, floe_now() - self->began,
                                      self->effort.decodings});
        self->journal_at = self->journal->count;
    }
    self->steps++;
}

bool floe_search_recall(floe_search *self, double *number)
{
    floe_entry entry;
    if (!floe_search_replay(self, self->rate.design, &entry, 1))
        return false;
    floe_design_destroy(entry.design);
    *number = entry.fer.value;
    return true;
}

void floe_search_remember(floe_search *self, double number)
{
    floe_search_record(self, &(floe_entry){.fer.value = number}, 1);
}

double floe_merit(floe_estimate fer)
{
    return floe_estimate_precision(fer) <= 1 ? fer.value : fer.high;
}

int floe_pass_find(const floe_search_pass *self, const floe_design *design)
{
    for (int e = self->first; e < self->search->count; e++)
        if (floe_design_equal(self->search->entries[e].design, design))
            return e;
    return -1;
}

int floe_pass_enter(floe_search_pass *self, floe_entry entry)
{
    floe_search *search = self->search;
    int place = floe_pass_find(self, entry.design);
    if (place < 0) {
        search->entries = FLOE_RESIZE(floe_entry, search->entries, search->count + 1);
        search->entries[place = search->count++] = entry;
    } else {
        floe_entry *known = &search->entries[place];
        floe_design_destroy(entry.design);
        known->settled |= entry.settled;
        if (floe_estimate_precision(entry.fer) < floe_estimate_precision(known->fer)) {
            known->fer = entry.fer;
            known->ml = entry.ml;
        }
    }
    if (search->leader < self->first ||
        floe_merit(search->entries[place].fer) < floe_merit(search->entries[search->leader].fer))
        search->leader = place;
    return place;
}

void floe_search_tell(floe_search *self)
{
    self->stopped =
        self->stopped || (self->listener && !self->listener->hear(self->listener, self));
}
