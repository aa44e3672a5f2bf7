#include "decode/checks.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

static int words_spanned(const floe_check *check)
{
    return check->last / 64 - check->first / 64 + 1;
}

/* Row i over all N indices, with u_i itself. */
static void spread_row(const floe_constraints *constraints, int i, uint64_t *terms)
{
    memset(terms, 0, (size_t)floe_words(i + 1) * sizeof *terms);
    for (int w = 0; w < floe_words(constraints->rank[i]); w++)
        for (uint64_t rest = constraints->row[i][w]; rest; rest &= rest - 1)
            floe_bit_flip(terms, constraints->channel[64 * w + __builtin_ctzll(rest)]);
    floe_bit_flip(terms, i);
}

/* Adds earlier checks to `terms` until its first term starts none of them, and returns that. */
static int shorten(uint64_t *terms, const floe_check *const *starting_at)
{
    for (int w = 0;; w++) {
        while (terms[w]) {
            const int first = 64 * w + __builtin_ctzll(terms[w]);
            const floe_check *earlier = starting_at[first];
            if (!earlier)
                return first;
            floe_bits_xor(terms + w, earlier->terms, words_spanned(earlier));
        }
    }
}

floe_checks *floe_checks_create(const floe_constraints *constraints)
{
    floe_checks *checks = FLOE_NEW(floe_checks, 1);
    checks->check = FLOE_NEW(floe_check, constraints->dynamic_count);
    const floe_check **starting_at = FLOE_NEW(const floe_check *, constraints->length);
    uint64_t *terms = FLOE_NEW(uint64_t, floe_words(constraints->length));
    for (int i = 0; i < constraints->length; i++) {
        if (!constraints->row[i])
            continue;
        floe_check *check = &checks->check[checks->count++];
        spread_row(constraints, i, terms);
        check->first = shorten(terms, starting_at);
        check->last = i;
        check->terms = FLOE_COPY(uint64_t, terms + check->first / 64, words_spanned(check));
        starting_at[check->first] = check;
    }
    free(terms);
    free(starting_at);
    return checks;
}

void floe_checks_destroy(floe_checks *checks)
{
    if (!checks)
        return;
    for (int c = 0; c < checks->count; c++)
        free(checks->check[c].terms);
    free(checks->check);
    free(checks);
}
