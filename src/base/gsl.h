/* GSL aborts on an error, even on an underflow, unless told not to. */
#ifndef FLOE_BASE_GSL_H
#define FLOE_BASE_GSL_H

/* Turns that off, once for the process. Call it before any GSL function that can raise. */
void floe_gsl_quiet(void);

#endif
