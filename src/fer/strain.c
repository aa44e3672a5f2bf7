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
                             .multiple = 1,
                             .h = (float)constants.h,
                             .borders = FLOE_NEW(int, length + 1)};
    int count = 0;
    for (int i = 0; i <= length; i++)
        if ((i < length && design->set[i]) != (i > 0 && design->set[i - 1]))
            plan.borders[count++] = i;
    plan.run_count = count / 2;
    return plan;
}

void floe_strain_plan_release(floe_strain_plan *plan)
{
    free(plan->borders);
    plan->borders = NULL;
}
