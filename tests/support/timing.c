#include "tests/support/timing.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics.h>
#include <stdbool.h>
#include <stdio.h>

void bench_heading(const char *title)
{
    printf("\n== %s ==\n", title);
    fflush(stdout);
}

double bench_quantile(double *samples, int count, double quantile)
{
    gsl_sort(samples, 1, (size_t)count);
    return gsl_stats_quantile_from_sorted_data(samples, 1, (size_t)count, quantile);
}

static void print_row(const char *what, double result, const char *unit, const char *relation,
                      double target, bool met)
{
    printf("%-60s %9.4g %-3s  target %s %-6g %s\n", what, result, unit, relation, target,
           met ? "met" : "MISSED");
    fflush(stdout);
}

void bench_at_most(const char *what, double result, double target, const char *unit)
{
    print_row(what, result, unit, "<=", target, result <= target);
}

void bench_at_least(const char *what, double result, double target, const char *unit)
{
    print_row(what, result, unit, ">=", target, result >= target);
}
