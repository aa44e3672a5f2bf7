#include "weights/budget.h"

#include <stdio.h>

enum {
    STEPS_BETWEEN_LOOKS = 1 << 18
};

floe_budget floe_budget_start(double seconds, floe_progress *progress)
{
    return (floe_budget){.deadline = floe_now() + seconds,
                         .progress = progress,
                         .fraction = -1,
                         .stage = "counting words",
                         .credit = STEPS_BETWEEN_LOOKS};
}

void floe_budget_begin_weight(floe_budget *budget, int weight)
{
    snprintf(budget->stage, sizeof budget->stage, "words of weight %d", weight);
    budget->fraction = -1;
}

bool floe_budget_renew(floe_budget *budget)
{
    if (budget->spent)
        return false;
    budget->cancelled = !floe_report(budget->progress, budget->fraction, budget->stage);
    budget->spent = budget->cancelled || floe_now() >= budget->deadline;
    budget->credit = budget->spent ? 0 : STEPS_BETWEEN_LOOKS;
    return !budget->spent;
}
