/* A point of a front, as a design. */
#ifndef FLOE_UI_FRONT_POINT_H
#define FLOE_UI_FRONT_POINT_H

#include "search/front.h"
#include "store/record.h"

/* With the front's settings and the precoder pi: its figures describe a precoded code. */
record *front_point_record(const char *name, const floe_front *front,
                           const floe_front_point *point);

#endif
