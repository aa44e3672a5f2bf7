#include "channel/entropy.h"

#include <math.h>

#include "base/memory.h"
#include "channel/capacity.h"
#include "channel/polarise.h"
#include "code/matching.h"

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

/* J^-1(I)^2, up to a factor. It adds over independent looks. */
static double strength(double information)
{
    return pow(-log1p(-pow(information, 1 / J_H3)), 1 / J_H2);
}

static double joined(double a, double b)
{
    return pow(-expm1(-pow(strength(a) + strength(b), J_H2)), J_H3);
}

typedef struct {
    floe_polariser polariser;
    double variance;
    double *slots, *entropies;
} entropy_measure;

static void start(floe_polariser *polariser, int looks, int slot)
{
    const entropy_measure *self = (entropy_measure *)polariser;
    const double capacity =
        looks > 0 ? floe_awgn_capacity(self->variance / looks) : looks == FLOE_LOOKS_KNOWN;
    self->slots[slot] = FLOE_CLAMP(1 - capacity, 0, 1);
}

static void combine(floe_polariser *polariser, int a, int b, bool is_better, int slot)
{
    double *slots = ((entropy_measure *)polariser)->slots;
    slots[slot] = is_better ? 1 - joined(1 - slots[a], 1 - slots[b]) : joined(slots[a], slots[b]);
}

static bool finish(floe_polariser *polariser, int slot, int index)
{
    const entropy_measure *self = (entropy_measure *)polariser;
    self->entropies[index] = self->slots[slot];
    return true;
}

void floe_matched_entropies(int length, const int *looks, double variance, double *entropies)
{
    entropy_measure self = {{start, combine, finish}, variance, FLOE_NEW(double, 2 * length)};
    self.entropies = entropies;
    floe_polarise(length, looks, &self.polariser);
    free(self.slots);
}
