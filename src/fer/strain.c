#include "fer/strain.h"

#include <math.h>

#include "base/memory.h"

float floe_strain_scale(double s)
{
    return (float)(s * M_LOG2E * 128);
}

floe_strain_plan floe_strain_plan_of(const floe_design *design, floe_strain_constants constants)
{
    const int length = design->length;
    floe_strain_plan plan = {.length = length,
                             .scale = floe_strain_scale(constants.s),
                             .h = (float)constants.h,
                             .borders = FLOE_NEW(int, length + 1)};
    int count = 0;
    for (int i = 0; i <= length; i++)
        if ((i < length && design->set[i]) != (i > 0 && design->set[i - 1]))
            plan.borders[count++] = i;
    plan.run_count = count / 2;
    plan.emphasis = FLOE_NEW(float, plan.run_count);
    for (int run = 0, passed = 0; run < plan.run_count; run++) {
        const int end = plan.borders[2 * run + 1];
        passed += end - plan.borders[2 * run];
        const double wanting = run + 1 < plan.run_count ? fmax(constants.slack - passed, 0) : 0;
        plan.emphasis[run] = (float)exp2(constants.tilt * (0.5 - (double)end / length) - wanting);
    }
    return plan;
}

void floe_strain_plan_release(floe_strain_plan *plan)
{
    free(plan->borders);
    free(plan->emphasis);
    *plan = (floe_strain_plan){0};
}
