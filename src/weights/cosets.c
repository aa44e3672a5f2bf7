#include "weights/cosets.h"

#include <string.h>

#include "base/memory.h"
#include "channel/polarise.h"
#include "weights/ensemble.h"

/* ---- The lightest words ---- */

typedef struct {
    floe_polariser polariser;
    floe_coset *slots, *cosets;
} lightest;

static void start_lightest(floe_polariser *polariser, int looks, int slot)
{
    ((lightest *)polariser)->slots[slot] =
        (floe_coset){looks == FLOE_LOOKS_KNOWN ? FLOE_NO_WORD : looks, 0};
}

/*
 * The worse channel's bit is on either half, which is one more choice if they tie. The better one's
 * is on both, and in a Reed-Muller code the second half is the first with each choice made anew.
 */
static void combine_lightest(floe_polariser *polariser, int a, int b, bool is_better, int slot)
{
    floe_coset *slots = ((lightest *)polariser)->slots;
    const floe_coset x = slots[a], y = slots[b];
    const double log2_count = (x.log2_count + y.log2_count) / 2,
                 choices = (x.choices + y.choices) / 2;
    if (!x.weight || !y.weight || (!is_better && x.weight != y.weight))
        slots[slot] = (x.weight < y.weight) == is_better ? y : x;
    else if (is_better)
        slots[slot] = (floe_coset){FLOE_MIN(x.weight + y.weight, FLOE_NO_WORD),
                                   log2_count + choices, choices};
    else
        slots[slot] = (floe_coset){x.weight, log2_count + 1, choices + 1};
}

static bool finish_lightest(floe_polariser *polariser, int slot, int index)
{
    const lightest *self = (lightest *)polariser;
    self->cosets[index] = self->slots[slot];
    return true;
}

floe_coset *floe_cosets(int length, const int *looks)
{
    lightest self = {{start_lightest, combine_lightest, finish_lightest},
                     FLOE_NEW(floe_coset, 2 * length),
                     FLOE_NEW(floe_coset, length)};
    floe_polarise(length, looks, &self.polariser);
    free(self.slots);
    return self.cosets;
}

int floe_least_coset_weight(int length, const int *looks, const bool *marked)
{
    floe_coset *cosets = floe_cosets(length, looks);
    int least = FLOE_NO_WORD;
    for (int i = 0; i < length; i++)
        least = marked[i] ? FLOE_MIN(least, cosets[i].weight) : least;
    free(cosets);
    return least;
}

/* ---- The spectra ---- */

/* A slot has the distribution of the weight given that its bit is 0, and then given that it is 1.
 */
typedef struct {
    floe_polariser polariser;
    int terms;
    long double *slots, *spectra;
    bool *is_known; /* the slot's bit is always 0 */
} spectrum;

static long double *given(const spectrum *self, int slot, int bit)
{
    return self->slots + (size_t)(2 * slot + bit) * (size_t)self->terms;
}

static void clear_slot(const spectrum *self, int slot)
{
    memset(given(self, slot, 0), 0, 2 * (size_t)self->terms * sizeof *self->slots);
}

static void start_spectrum(floe_polariser *polariser, int looks, int slot)
{
    const spectrum *self = (spectrum *)polariser;
    self->is_known[slot] = looks == FLOE_LOOKS_KNOWN;
    given(self, slot, 0)[0] = 1;
    if (!self->is_known[slot] && looks < self->terms)
        given(self, slot, 1)[looks] = 1;
}

static void add_product(const spectrum *self, const long double *x, const long double *y,
                        long double share, long double *into)
{
    for (int v = 0; v < self->terms; v++)
        for (int w = 0; x[v] > 0 && v + w < self->terms; w++)
            into[v + w] += share * x[v] * y[w];
}

static void combine_spectra(floe_polariser *polariser, int a, int b, bool is_better, int slot)
{
    const spectrum *self = (spectrum *)polariser;
    const int known = self->is_known[a] + self->is_known[b];
    self->is_known[slot] = known > !is_better;
    clear_slot(self, slot);
    for (int x = 0; x < 2; x++)
        for (int y = 0; y < 2; y++)
            if (!is_better || x == y)
                add_product(self, given(self, a, x), given(self, b, y),
                            is_better || known ? 1 : 0.5L,
                            given(self, slot, is_better ? x : x ^ y));
}

static bool finish_spectrum(floe_polariser *polariser, int slot, int index)
{
    const spectrum *self = (spectrum *)polariser;
    memcpy(self->spectra + (size_t)index * (size_t)self->terms, given(self, slot, 1),
           (size_t)self->terms * sizeof *self->spectra);
    return true;
}

/* For each channel in turn, the probability of each weight when the later bits are fair coins. */
static long double *coset_spectra(int length, const int *looks, int up_to)
{
    const size_t size = (size_t)length * (size_t)(up_to + 1);
    spectrum self = {{start_spectrum, combine_spectra, finish_spectrum},
                     up_to + 1,
                     FLOE_NEW(long double, 4 * size),
                     FLOE_NEW(long double, size),
                     FLOE_NEW(bool, 2 * length)};
    floe_polarise(length, looks, &self.polariser);
    free(self.slots);
    free(self.is_known);
    return self.spectra;
}

long double *floe_ensemble_light_weights(const floe_design *design, int up_to)
{
    const int length = design->length;
    long double *count = FLOE_NEW(long double, FLOE_MAX(length, up_to) + 1);
    bool *message = FLOE_NEW(bool, length);
    floe_design_message_flags(design, message);
    int *looks = floe_design_looks(design);
    long double *spectra = looks ? coset_spectra(length, looks, up_to) : NULL;
    if (!looks)
        floe_ensemble_weights(message, length, NULL, count);
    for (int i = 0; looks && i < length; i++)
        for (int w = 1; message[i] && w <= up_to; w++)
            count[w] = 2 * count[w] + spectra[i * (up_to + 1) + w];
    free(spectra);
    free(looks);
    free(message);
    return count;
}

void floe_ensemble_light_costs(int length, const int *looks, const long double *costs, int up_to,
                               long double *rows)
{
    if (!looks) {
        long double *all = FLOE_NEW(long double, length + 1);
        memcpy(all, costs, (size_t)(up_to + 1) * sizeof *all);
        floe_ensemble_row_costs(all, length, rows);
        free(all);
        return;
    }
    long double *spectra = coset_spectra(length, looks, up_to);
    for (int i = 0; i < length; i++) {
        rows[i] = 0;
        for (int w = 1; w <= up_to; w++)
            rows[i] += costs[w] * spectra[i * (up_to + 1) + w];
    }
    free(spectra);
}
