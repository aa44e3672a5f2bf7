#include "channel/snr.h"

#include <math.h>

double floe_noise_variance(double ebn0, double rate)
{
    return 1 / (2 * rate * pow(10, ebn0 / 10));
}

double floe_ebn0_of_variance(double variance, double rate)
{
    return -10 * log10(2 * rate * variance);
}

double floe_esn0_of_ebn0(double ebn0, double rate)
{
    return ebn0 + 10 * log10(rate);
}

double floe_ebn0_of_esn0(double esn0, double rate)
{
    return esn0 - 10 * log10(rate);
}

double floe_q(double x)
{
    return erfc(x * M_SQRT1_2) / 2;
}

long double floe_q_long(double x)
{
    return x < 36 ? floe_q(x) : expl(floe_log_q(x));
}

double floe_log_q(double x)
{
    if (x < 0)
        return log1p(-floe_q(-x));
    if (x < 30)
        return log(floe_q(x));
    /* Abramowitz and Stegun, 26.2.12. The first term left out is below 2e-12. */
    const double v = 1 / (x * x);
    const double series = 1 + v * (-1 + v * (3 + v * (-15 + v * 105)));
    return -x * x / 2 + log(series / (x * sqrt(2 * M_PI)));
}
