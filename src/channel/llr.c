#include "channel/llr.h"

#include <math.h>

/*
 * The density is e^(-mean/4) e^(l/2) times that of N(0, 2 mean). The integrands are even and have
 * no pole nearer than pi, so the trapezoid rule is good to 1e-11 at these steps.
 */
double floe_llr_expectation(double (*folded)(double l), double mean)
{
    const double deviation = sqrt(2 * mean);
    const double step = fmin(0.7, 0.5 * deviation);
    const int steps = (int)(fmin(58, mean + 7.5 * deviation) / step);
    const double first = exp(-step * step / (4 * mean));
    double bell = 1;
    double factor = first;
    double sum = folded(0) / 2;
    for (int k = 1; k <= steps; k++) {
        bell *= factor;
        factor *= first * first;
        sum += bell * folded(k * step);
    }
    return sum * step / (deviation * sqrt(2 * M_PI));
}

double floe_llr_folded_entropy(double l)
{
    const double half = exp(-l / 2);
    return (log1p(half * half) * (1 / half + half) + l * half) / M_LN2;
}
