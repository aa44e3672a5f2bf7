/* What error_curves.c needs of the bounds beyond what it offers to others. */
#ifndef FLOE_UI_ERROR_BOUNDS_H
#define FLOE_UI_ERROR_BOUNDS_H

#include "ui/studies/error_curves.h"

/* `prefix` goes before each bound's name. A bound wholly below the axis's floor is left out. */
void curve_bounds_draw(const curve_bounds *bounds, plot *into, int colour, const char *prefix);

/* The normal approximation, which all designs of one N and K share. */
void curve_bounds_draw_limit(const curve_bounds *bounds, plot *into, const floe_design *design);

#endif
