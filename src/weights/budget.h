/* The time that a count may take, and the listener who may cancel it. Internal. */
#ifndef FLOE_WEIGHTS_BUDGET_H
#define FLOE_WEIGHTS_BUDGET_H

#include <stdint.h>

#include "base/progress.h"

typedef struct {
    double deadline;
    floe_progress *progress;
    double fraction; /* what the listener is told; the count keeps it current */
    char stage[48];
    int64_t credit; /* steps left before the next look at the clock */
    bool spent;     /* the time ran out, or the listener cancelled */
    bool cancelled;
} floe_budget;

floe_budget floe_budget_start(double seconds, floe_progress *progress);

/* Names the stage, "words of weight W", and makes the fraction unknown. */
void floe_budget_begin_weight(floe_budget *budget, int weight);

/* Looks at the clock and reports. True to go on. */
bool floe_budget_renew(floe_budget *budget);

/* Accounts for `steps` of about a nanosecond each. True to go on. */
static inline bool floe_budget_spend(floe_budget *budget, int64_t steps)
{
    budget->credit -= steps;
    return budget->credit > 0 || floe_budget_renew(budget);
}

#endif
