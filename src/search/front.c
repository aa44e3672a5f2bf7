/* A front as a list of points. */
#include "search/front.h"

#include <string.h>

#include "base/memory.h"

const char *const floe_front_method_names[] = {"trellis", "genalg-t", "genalg-ts", "genalg-tb",
                                               NULL};
const char *const floe_front_objective_names[] = {"tsb", "union", NULL};

floe_front *floe_front_create(const floe_front_settings *settings)
{
    floe_front *front = FLOE_NEW(floe_front, 1);
    front->settings = *settings;
    if (settings->pins)
        front->settings.pins = FLOE_COPY(floe_pin, settings->pins, settings->length);
    return front;
}

void floe_front_destroy(floe_front *front)
{
    if (!front)
        return;
    for (int p = 0; p < front->count; p++)
        free(front->points[p].set);
    free(front->points);
    free(front->settings.pins);
    free(front);
}

static int points_up_to(const floe_front *front, double max_d)
{
    int count = 0;
    while (count < front->count && front->points[count].max_d <= max_d + FLOE_FRONT_SAME_LIMIT)
        count++;
    return count;
}

void floe_front_add(floe_front *front, const floe_front_point *point)
{
    floe_front_point copy = *point;
    copy.set = FLOE_COPY(bool, point->set, front->settings.length);
    int at = points_up_to(front, copy.max_d);
    if (at > 0 && front->points[at - 1].max_d >= copy.max_d - FLOE_FRONT_SAME_LIMIT) {
        free(front->points[--at].set);
    } else {
        front->points = FLOE_RESIZE(floe_front_point, front->points, front->count + 1);
        memmove(&front->points[at + 1], &front->points[at],
                (size_t)(front->count++ - at) * sizeof copy);
    }
    front->points[at] = copy;
}

const floe_front_point *floe_front_point_at(const floe_front *front, double max_d)
{
    int count = points_up_to(front, max_d);
    return count > 0 ? &front->points[count - 1] : NULL;
}
