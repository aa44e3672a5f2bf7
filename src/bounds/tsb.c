#include "bounds/tsb.h"

#include <math.h>

#include "base/memory.h"
#include "base/roots.h"
#include "bounds/cone.h"
#include "channel/snr.h"
#include "weights/ensemble.h"

typedef struct {
    floe_function function;
    const floe_tsb *tsb;
    const long double *weights;
} rim;

/* ln of how often the words cover the cone's rim. The best cone is covered just once. */
static double log_cover(floe_function *self, double cosine)
{
    const rim *cone = (const rim *)self;
    long double cover = 1e-30L;
    for (int t = 1; t < cone->tsb->length; t++)
        if (cone->weights[t] > 0)
            cover += cone->weights[t] * floe_cone_rim_share(cone->tsb, t, cosine);
    return (double)logl(cover);
}

double floe_tsb_radius(const floe_tsb *tsb, const long double *weights)
{
    rim cone = {{log_cover}, tsb, weights};
    if (tsb->length < 4 || log_cover(&cone.function, 0) < 1e-6)
        return INFINITY;
    const double narrowest = sqrt(1 - 1.0 / tsb->length);
    const double cosine = floe_find_root(&cone.function, 0, narrowest, 1e-10);
    return sqrt(tsb->length * (1 - cosine * cosine)) / cosine;
}

static double cone_cosine(const floe_tsb *tsb, double radius)
{
    return 1 / sqrt(1 + radius * radius / tsb->length);
}

static long double outside_cost(const floe_tsb *tsb, double radius, double variance)
{
    return isinf(radius) ? 0 : floe_cone_outside(tsb, cone_cosine(tsb, radius), variance);
}

static long double weight_cost(const floe_tsb *tsb, int weight, double radius, double variance)
{
    if (isinf(radius))
        return floe_q_long(sqrt(weight / variance));
    return floe_cone_inside(tsb, weight, cone_cosine(tsb, radius), variance);
}

long double floe_tsb_at(const floe_tsb *tsb, const long double *weights, double radius,
                        double variance)
{
    long double bound = outside_cost(tsb, radius, variance);
    for (int t = 1; t <= tsb->length; t++) {
        /* No cost exceeds the union bound's, so at high SNR most weights need no integral. */
        if (weights[t] > 0 && weights[t] * expl(-t / (2 * variance)) > 1e-17L * bound)
            bound += weights[t] * weight_cost(tsb, t, radius, variance);
    }
    return bound;
}

long double floe_tsb_of_set(const floe_tsb *tsb, const bool *message, double variance,
                            double *radius)
{
    long double *weights = FLOE_NEW(long double, tsb->length + 1);
    floe_ensemble_weights(message, tsb->length, NULL, weights);
    *radius = floe_tsb_radius(tsb, weights);
    const long double bound = floe_tsb_at(tsb, weights, *radius, variance);
    free(weights);
    return fminl(bound, 1);
}

floe_tsb_form *floe_tsb_form_create(const floe_tsb *tsb, double radius, double variance)
{
    floe_tsb_form *form = FLOE_NEW(floe_tsb_form, 1);
    *form = (floe_tsb_form){tsb->length, radius, outside_cost(tsb, radius, variance),
                            FLOE_NEW(long double, tsb->length)};
    long double *costs = FLOE_NEW(long double, tsb->length + 1);
    for (int t = 1; t <= tsb->length; t++)
        costs[t] = weight_cost(tsb, t, radius, variance);
    floe_ensemble_row_costs(costs, tsb->length, form->row);
    free(costs);
    return form;
}

void floe_tsb_form_destroy(floe_tsb_form *form)
{
    if (form)
        free(form->row);
    free(form);
}

long double floe_tsb_form_value(const floe_tsb_form *form, const bool *message)
{
    long double sum = 0;
    for (int i = 0; i < form->length; i++)
        if (message[i])
            sum += sum + form->row[i];
    return form->outside + sum;
}
