/* Stored results are found by this: it can never change. */
#include "store/fingerprint.h"

#include <Random123/philox.h>
#include <inttypes.h>
#include <stdio.h>

#include "base/bits.h"
#include "code/constraints.h"

/* The Davies-Meyer construction, with Philox as the block cipher and the word as its key. */
static void absorb(philox4x32_ctr_t *state, uint64_t word)
{
    const philox4x32_key_t key = {{(uint32_t)word, (uint32_t)(word >> 32)}};
    const philox4x32_ctr_t mixed = philox4x32(*state, key);
    for (int part = 0; part < 4; part++)
        state->v[part] ^= mixed.v[part];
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
    code_fingerprint print;
    snprintf(print.text, sizeof print.text, "%08" PRIx32 "%08" PRIx32 "%08" PRIx32 "%08" PRIx32,
             state.v[0], state.v[1], state.v[2], state.v[3]);
    return print;
}
