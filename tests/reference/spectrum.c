#include "tests/reference/spectrum.h"

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"

long double *reference_spectrum(const floe_design *design)
{
    floe_constraints *form = floe_constraints_create(design);
    long double *count = FLOE_NEW(long double, design->length + 1);
    uint64_t *word = FLOE_NEW(uint64_t, floe_words(design->length));
    for (uint64_t message = 0; message >> form->dimension == 0; message++) {
        floe_encode(design, form, &message, word);
        int weight = 0;
        for (int w = 0; w < floe_words(design->length); w++)
            weight += __builtin_popcountll(word[w]);
        count[weight]++;
    }
    free(word);
    floe_constraints_destroy(form);
    return count;
}

int reference_distance(const long double *spectrum)
{
    int distance = 1;
    while (spectrum[distance] == 0)
        distance++;
    return distance;
}
