/* Reading a smooth function from an evenly spaced table, without the search that GSL's splines do.
 */
#ifndef FLOE_BASE_INTERPOLATE_H
#define FLOE_BASE_INTERPOLATE_H

/* The cubic through the four of `count` values around `position`, which is a fractional index. */
static inline double floe_interpolate(const double *values, int count, double position)
{
    int at = (int)position;
    at = at < 1 ? 1 : at > count - 3 ? count - 3 : at;
    const double t = position - at;
    const double *v = values + at - 1;
    const double bend = (v[0] + v[2]) / 2 - v[1];
    const double twist = (v[3] - v[0]) * (1.0 / 6) + (v[1] - v[2]) / 2;
    return v[1] + t * (v[2] - v[1] - bend - twist + t * (bend + t * twist));
}

#endif
