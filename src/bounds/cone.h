/*
 * The geometry of the tangential-sphere bound. Let u be the cosine of the angle between the
 * received and the sent word; the cone of radius r holds u >= 1 / sqrt(1 + r^2 / N). Given u, the
 * direction of the noise around the sent word is uniform, so a word of weight t wins on a spherical
 * cap whatever the SNR. That turns each of Poltyrev's double integrals into a single one over u.
 */
#ifndef FLOE_BOUNDS_CONE_H
#define FLOE_BOUNDS_CONE_H

#include "bounds/tsb.h"

enum {
    FLOE_CAP_TABLE_SIZE = 257
};

struct floe_tsb {
    int length;
    double log_density_scale;        /* the constant factor in the density of u */
    double cap[FLOE_CAP_TABLE_SIZE]; /* the smooth part of a cap's share of its sphere */
};

/* Each needs N >= 4 and 0 < t < N. */

/* The share of the cone's rim on which a word of weight t wins: I_{1 - a_t^2/r^2}(..) / 2. */
long double floe_cone_rim_share(const floe_tsb *tsb, int weight, double cosine);

/* c_t: the probability that a word of weight t wins and the received word is inside the cone. */
long double floe_cone_inside(const floe_tsb *tsb, int weight, double cosine, double variance);

/* c0: the probability that the received word is outside. */
long double floe_cone_outside(const floe_tsb *tsb, double cosine, double variance);

#endif
