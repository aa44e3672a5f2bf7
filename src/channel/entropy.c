#include "channel/entropy.h"

#include <math.h>

#include "channel/capacity.h"

/* Of the fit J(s) = (1 - 2^(-H1 s^(2 H2)))^H3. H1 cancels below. */
static const double J_H2 = 0.8935;
static const double J_H3 = 1.1064;

/* J(sqrt(2) J^-1(I)): the information of two looks at one bit. */
static double doubled(double information, double power)
{
    if (information <= 0 || information >= 1)
        return information;
    return pow(1 - pow(1 - pow(information, 1 / J_H3), power), J_H3);
}

void floe_entropy_table(int length, double variance, double *table)
{
    const double power = pow(2, J_H2);
    table[0] = 0;
    table[1] = 1 - floe_awgn_capacity(variance);
    for (int node = 1; node < length; node++) {
        table[2 * node] = doubled(table[node], power);
        table[2 * node + 1] = 1 - doubled(1 - table[node], power);
    }
}
