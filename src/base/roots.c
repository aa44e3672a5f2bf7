#include "base/roots.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

#include "base/gsl.h"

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
