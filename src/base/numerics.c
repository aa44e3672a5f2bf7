#include "base/numerics.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_roots.h>
#include <math.h>
#include <pthread.h>
#include <stdbool.h>

static void turn_handler_off(void)
{
    gsl_set_error_handler_off();
}

void floe_gsl_quiet(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, turn_handler_off);
}

/* ---- Roots ---- */

enum {
    MOST_STEPS = 200
};

static double call(double x, void *function)
{
    return ((floe_function *)function)->at(function, x);
}

double floe_find_root(floe_function *function, double low, double high, double tolerance)
{
    floe_gsl_quiet();
    gsl_function wrapped = {call, function};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    int status = gsl_root_fsolver_set(solver, &wrapped, low, high);
    for (int step = 0; status == GSL_SUCCESS && step < MOST_STEPS; step++) {
        status = gsl_root_fsolver_iterate(solver);
        if (gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) <= tolerance)
            break;
    }
    const double root = status == GSL_SUCCESS ? gsl_root_fsolver_root(solver) : NAN;
    gsl_root_fsolver_free(solver);
    return root;
}

/* ---- Integrals ---- */

static floe_rule legendre;
static pthread_once_t legendre_once = PTHREAD_ONCE_INIT;

static void fill_legendre(void)
{
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(FLOE_RULE_SIZE);
    for (size_t k = 0; k < FLOE_RULE_SIZE; k++)
        gsl_integration_glfixed_point(0, 1, k, &legendre.node[k], &legendre.weight[k], table);
    gsl_integration_glfixed_table_free(table);
}

const floe_rule *floe_legendre_rule(void)
{
    pthread_once(&legendre_once, fill_legendre);
    return &legendre;
}

typedef struct {
    double x, value;
} sample;

typedef struct {
    sample top;
    double width; /* of a stretch around the top over which f falls by less than 3 */
} peak;

static sample sample_at(floe_function *f, double x)
{
    return (sample){x, f->at(f, x)};
}

/* Golden-section search, stopped as soon as it has the scale. GSL's needs an inner minimum. */
static peak find_peak(floe_function *f, double low, double high)
{
    const double golden = 0.3819660112501051;
    sample near = sample_at(f, low);
    sample far = sample_at(f, high);
    sample top = sample_at(f, low + golden * (high - low));
    for (int step = 0; step < 70 && fmin(near.value, far.value) < top.value - 3; step++) {
        const sample probe = sample_at(f, top.x + golden * (far.x - top.x));
        if (probe.value > top.value) {
            near = top;
            top = probe;
        } else {
            far = near;
            near = probe;
        }
    }
    return (peak){top, fabs(far.x - near.x)};
}

/* From the top towards `end`, as far as f matters, and relative to the top. */
static double integrate_flank(floe_function *f, peak summit, double end)
{
    const double room = end - summit.top.x;
    double reach = copysign(2 * summit.width, room);
    while (reach != 0 && fabs(reach) < fabs(room) &&
           f->at(f, summit.top.x + reach) > summit.top.value - 18)
        reach *= 1.5;
    if (fabs(reach) > fabs(room))
        reach = room;
    const floe_rule *rule = floe_legendre_rule();
    double sum = 0;
    for (int k = 0; k < FLOE_RULE_SIZE; k++)
        sum += rule->weight[k] *
               exp(f->at(f, summit.top.x + reach * rule->node[k]) - summit.top.value);
    return sum * fabs(reach);
}

double floe_log_integral(floe_function *f, double low, double high)
{
    const peak summit = find_peak(f, low, high);
    if (summit.top.value == -INFINITY)
        return -INFINITY;
    return summit.top.value +
           log(integrate_flank(f, summit, low) + integrate_flank(f, summit, high));
}
