/* What benchmarks share: a heading, quantiles, and a row that sets a result beside its target. */
#ifndef FLOE_TESTS_TIMING_H
#define FLOE_TESTS_TIMING_H

void bench_heading(const char *title);

/* Sorts `samples`; 0.5 gives the median. */
double bench_quantile(double *samples, int count, double quantile);

/* Each prints the result and says whether it meets the target. A miss is shown, not fatal. */
void bench_at_most(const char *what, double result, double target, const char *unit);
void bench_at_least(const char *what, double result, double target, const char *unit);

#endif
