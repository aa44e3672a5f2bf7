#include "tests/reference/exact_fer.h"

#include <math.h>

#include "base/memory.h"
#include "weights/partial.h"

/* joint[a][b] is the probability that channel i is erased (a = 1) or not, and j likewise (b). */
static double both_erased(int levels, int i, int j, double erasure)
{
    double joint[2][2] = {{1 - erasure, 0}, {0, erasure}};
    for (int level = levels - 1; level >= 0; level--) {
        double next[2][2] = {{0}};
        for (int state = 0; state < 16; state++) {
            const int a = state & 1, b = state >> 1 & 1, c = state >> 2 & 1, d = state >> 3;
            next[i >> level & 1 ? a & c : a | c][j >> level & 1 ? b & d : b | d] +=
                joint[a][b] * joint[c][d];
        }
        for (int state = 0; state < 4; state++)
            joint[state / 2][state % 2] = next[state / 2][state % 2];
    }
    return joint[1][1];
}

fer_bounds reference_sc_on_bec(const floe_design *design, double erasure)
{
    double singles = 0, pairs = 0;
    for (int i = 0; i < design->length; i++) {
        if (!design->set[i])
            continue;
        singles += both_erased(design->levels, i, i, erasure) / 2;
        for (int j = 0; j < i; j++)
            pairs += design->set[j] ? both_erased(design->levels, i, j, erasure) / 4 : 0;
    }
    return (fer_bounds){singles - pairs, singles};
}

double reference_union(const floe_design *design, double ebn0, int up_to)
{
    const double esn0 = floe_design_rate(design) * pow(10, ebn0 / 10);
    floe_partial_weights weights;
    if (!floe_partial_weights_count(design, up_to, INFINITY, NULL, &weights, NULL))
        abort();
    double sum = 0;
    for (int w = 1; w <= up_to; w++)
        sum += (double)weights.count[w] * erfc(sqrt(w * esn0)) / 2;
    free(weights.count);
    return sum;
}
