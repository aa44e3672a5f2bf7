#include "bounds/tsb.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

#include "base/memory.h"
#include "base/numerics.h"
#include "channel/snr.h"
#include "weights/ensemble.h"

/* ---- The cone ---- */

/*
 * The geometry of the tangential-sphere bound. Let u be the cosine of the angle between the
 * received and the sent word; the cone of radius r holds u >= 1 / sqrt(1 + r^2 / N). Given u, the
 * direction of the noise around the sent word is uniform, so a word of weight t wins on a spherical
 * cap whatever the SNR. That turns each of Poltyrev's double integrals into a single one over u.
 * The functions of the cone need N >= 4 and 0 < t < N.
 */

enum {
    CAP_TABLE_SIZE = 257
};

struct floe_tsb {
    int length;
    double log_density_scale;   /* the constant factor in the density of u */
    double cap[CAP_TABLE_SIZE]; /* the smooth part of a cap's share of its sphere */
};

/* ---- Caps. The share beyond height x is (1 - x^2)^((N-2)/2) cap(x) / (1 + x sqrt N). ---- */

/* The table is dense near x = 0, where cap(x) turns within 1 / sqrt N. */
static double cap_knee(int length)
{
    return 2 / sqrt(length);
}

static double smooth_cap_part(const floe_tsb *tsb, double height)
{
    const double knee = cap_knee(tsb->length);
    const double position = (CAP_TABLE_SIZE - 1) * height * (1 + knee) / (height + knee);
    return floe_interpolate(tsb->cap, CAP_TABLE_SIZE, position) / (1 + 2 * height / knee);
}

typedef struct {
    floe_function function;
    int length;
} slice;

static double log_slice(floe_function *self, double y)
{
    const int length = ((const slice *)self)->length;
    return length == 4 ? 0 : (length - 4) / 2.0 * log((1 - y) * (1 + y));
}

static void fill_caps(floe_tsb *tsb)
{
    const int length = tsb->length;
    const double knee = cap_knee(length);
    const double scale = exp(-gsl_sf_lnbeta((length - 2) / 2.0, 0.5));
    slice sphere = {{log_slice}, length};
    for (int k = 0; k < CAP_TABLE_SIZE - 1; k++) {
        const double v = (double)k / (CAP_TABLE_SIZE - 1);
        const double x = v * knee / (1 + knee - v);
        const double log_part =
            floe_log_integral(&sphere.function, x, 1) - (length - 2) / 2.0 * log1p(-x * x);
        tsb->cap[k] = scale * exp(log_part) * (1 + 2 * x / knee);
    }
    tsb->cap[CAP_TABLE_SIZE - 1] = scale / (length - 2) * (1 + 2 / knee);
}

floe_tsb *floe_tsb_create(int length)
{
    floe_tsb *tsb = FLOE_NEW(floe_tsb, 1);
    tsb->length = length;
    if (length >= 4) {
        tsb->log_density_scale =
            (1 - length / 2.0) * M_LN2 - log(M_PI) / 2 - gsl_sf_lngamma((length - 1) / 2.0);
        fill_caps(tsb);
    }
    return tsb;
}

void floe_tsb_destroy(floe_tsb *tsb)
{
    free(tsb);
}

/* Where a word of weight t starts to win: the cosine of half its angle from the sent word. */
static double edge_cosine(const floe_tsb *tsb, int weight)
{
    return sqrt(1 - (double)weight / tsb->length);
}

/* a_t / r, for the cone of cosine u. */
static double cap_height(double edge, double u)
{
    return fmin(1, u / edge * sqrt((1 - edge * edge) / (1 - u * u)));
}

/* The share of the cone's rim on which a word of weight t wins: I_{1 - a_t^2/r^2}(..) / 2. */
static long double cone_rim_share(const floe_tsb *tsb, int weight, double cosine)
{
    const double height = cap_height(edge_cosine(tsb, weight), cosine);
    if (height >= 1)
        return 0;
    return expl((tsb->length - 2) / 2.0 * log1p(-height * height)) * smooth_cap_part(tsb, height);
}

/* ---- The density of u. It is scale (1 - u^2)^((N-3)/2) e^(-A^2 (1 - u^2) / 2) M(A u). ---- */

/* ln M(x), where M(x) is the integral of s^power e^(-(s - x)^2 / 2) over s > 0, for x >= 0. */
static double log_radial(int power, double x)
{
    if (power < 32) {
        double before = sqrt(2 * M_PI) * floe_q(-x);
        double moment = x * before + exp(-x * x / 2);
        for (int k = 1; k < power; k++) {
            const double next = x * moment + k * before;
            before = moment;
            moment = next;
        }
        return log(moment);
    }
    /* Laplace's method with its first correction, which leaves an error below 1e-6. */
    const double top = (x + sqrt(x * x + 4 * power)) / 2;
    const double bend = power / (top * top);
    const double share = bend / (1 + bend);
    const double correction = 1 + share * share * (share * 5 / 6 - 0.75) / power;
    return power * (log(top) - bend / 2) + log(correction * sqrt(2 * M_PI / (1 + bend)));
}

typedef struct {
    floe_function function;
    const floe_tsb *tsb;
    double amplitude; /* A = sqrt N / sigma */
    double edge;
} integrand;

/* The density without its power of 1 - u^2. */
static double log_density_core(const integrand *in, double u)
{
    return in->tsb->log_density_scale - in->amplitude * in->amplitude * (1 - u * u) / 2 +
           log_radial(in->tsb->length - 1, in->amplitude * u);
}

static double log_density(floe_function *self, double u)
{
    const integrand *in = (const integrand *)self;
    return log_density_core(in, u) + (in->tsb->length - 3) / 2.0 * log1p(-u * u);
}

/* The density times the cap's share, in which the powers of 1 - u^2 all but cancel. */
static double log_winning(floe_function *self, double u)
{
    const integrand *in = (const integrand *)self;
    if (u >= in->edge)
        return -INFINITY;
    const double ratio = u / in->edge;
    return log_density_core(in, u) + (in->tsb->length - 2) / 2.0 * log(1 - ratio * ratio) +
           log(smooth_cap_part(in->tsb, cap_height(in->edge, u)) / sqrt(1 - u * u));
}

/* c_t: the probability that a word of weight t wins and the received word is inside the cone. */
static long double cone_inside(const floe_tsb *tsb, int weight, double cosine, double variance)
{
    integrand in = {{log_winning}, tsb, sqrt(tsb->length / variance), edge_cosine(tsb, weight)};
    return cosine < in.edge ? expl(floe_log_integral(&in.function, cosine, in.edge)) : 0;
}

/* c0: the probability that the received word is outside. */
static long double cone_outside(const floe_tsb *tsb, double cosine, double variance)
{
    integrand in = {{log_density}, tsb, sqrt(tsb->length / variance), 0};
    return expl(floe_log_integral(&in.function, 0, cosine)) + floe_q_long(in.amplitude);
}

/* ---- The bound ---- */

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
            cover += cone->weights[t] * cone_rim_share(cone->tsb, t, cosine);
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
    return isinf(radius) ? 0 : cone_outside(tsb, cone_cosine(tsb, radius), variance);
}

static long double weight_cost(const floe_tsb *tsb, int weight, double radius, double variance)
{
    if (isinf(radius))
        return floe_q_long(sqrt(weight / variance));
    return cone_inside(tsb, weight, cone_cosine(tsb, radius), variance);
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
