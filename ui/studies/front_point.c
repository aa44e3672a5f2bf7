#include "ui/studies/front_point.h"

#include "base/memory.h"

record *front_point_record(const char *name, const floe_front *front, const floe_front_point *point)
{
    char *origin = floe_sprintf("%s@%g", name, point->max_d);
    record *result = record_create(floe_design_create(front->settings.length, point->set), origin);
    free(origin);
    floe_design_set_precoder(result->design, (floe_precoder){.kind = FLOE_PRECODER_PI});
    record_adopt_settings(result, &front->settings.settings);
    return result;
}
