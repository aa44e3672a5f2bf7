/* Stored results are found by this: it can never change. */
#include "store/fingerprint.h"

#include <Random123/philox.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/bits.h"
#include "code/constraints.h"
#include "code/extras.h"

/* The Davies-Meyer construction, with Philox as the block cipher and the word as its key. */
static void absorb(philox4x32_ctr_t *state, uint64_t word)
{
    const philox4x32_key_t key = {{(uint32_t)word, (uint32_t)(word >> 32)}};
    const philox4x32_ctr_t mixed = philox4x32(*state, key);
    for (int part = 0; part < 4; part++)
        state->v[part] ^= mixed.v[part];
}

/* An extra that a design does not use leaves no trace, so a new one changes no fingerprint. */
static void absorb_extra(philox4x32_ctr_t *state, const floe_design *design,
                         const floe_extra *extra)
{
    const floe_index_list numbers = floe_extra_get(design, extra);
    if (numbers.count && !extra->is_descriptive) {
        for (const char *letter = extra->key; *letter; letter++)
            absorb(state, (uint64_t)*letter << 32);
        for (int k = 0; k < numbers.count; k++)
            absorb(state, (uint64_t)numbers.at[k]);
    }
    free(numbers.at);
}

code_fingerprint code_fingerprint_of(const floe_design *design)
{
    floe_constraints *form = floe_constraints_create(design);
    philox4x32_ctr_t state = {{0}};
    absorb(&state, (uint64_t)design->length);
    for (int i = 0; i < design->length; i++) {
        /* A CRC's bits differ from frozen bits with the same rows, since CA-SCL treats them so. */
        absorb(&state, (uint64_t)(design->set[i] | form->is_message[i] << 1 | !!form->row[i] << 2));
        for (int w = 0; form->row[i] && w < floe_words(form->rank[i]); w++)
            absorb(&state, form->row[i][w]);
    }
    floe_constraints_destroy(form);
    for (int e = 0; e < floe_extra_count; e++)
        absorb_extra(&state, design, &floe_extras[e]);
    code_fingerprint print;
    snprintf(print.text, sizeof print.text, "%08" PRIx32 "%08" PRIx32 "%08" PRIx32 "%08" PRIx32,
             state.v[0], state.v[1], state.v[2], state.v[3]);
    return print;
}
