#include "decode/checks.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/roles.h"

enum {
    /* Rows that are shortened side by side, so that they share each earlier check in the cache. */
    BATCH = 32
};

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

/* Adds earlier checks to `terms` until its word w is 0, or its first term starts none of them. */
static bool clear_word(uint64_t *terms, int w, const floe_check *const *starting_at)
{
    while (terms[w]) {
        const floe_check *earlier = starting_at[64 * w + __builtin_ctzll(terms[w])];
        if (!earlier)
            return false;
        floe_bits_xor(terms + w, earlier->terms, words_spanned(earlier));
    }
    return true;
}

/* Completes `count` checks whose `last` is set, from their `rows` of `words` words each. */
static void shorten_batch(floe_check *batch, int count, uint64_t *rows, int words,
                          const floe_check **starting_at)
{
    int cleared[BATCH] = {0};
    for (int w = 0; w < words; w++)
        for (int c = 0; c < count; c++)
            cleared[c] += cleared[c] == w && clear_word(rows + c * words, w, starting_at);
    /* What is left is to shorten each by those before it in the batch. */
    for (int c = 0; c < count; c++) {
        uint64_t *terms = rows + c * words;
        int w = cleared[c];
        while (clear_word(terms, w, starting_at))
            w++;
        batch[c].first = 64 * w + __builtin_ctzll(terms[w]);
        batch[c].terms = FLOE_COPY(uint64_t, terms + w, words_spanned(&batch[c]));
        starting_at[batch[c].first] = &batch[c];
    }
}

floe_checks *floe_checks_create(const floe_constraints *constraints)
{
    floe_checks *checks = FLOE_NEW(floe_checks, 1);
    checks->check = FLOE_NEW(floe_check, constraints->dynamic_count);
    for (int i = 0; i < constraints->length; i++)
        if (constraints->row[i])
            checks->check[checks->count++].last = i;
    const int words = floe_words(constraints->length);
    const floe_check **starting_at = FLOE_NEW(const floe_check *, constraints->length);
    uint64_t *rows = FLOE_NEW(uint64_t, BATCH * words);
    for (int done = 0; done < checks->count; done += BATCH) {
        floe_check *batch = checks->check + done;
        const int count = FLOE_MIN(BATCH, checks->count - done);
        for (int c = 0; c < count; c++)
            spread_row(constraints, batch[c].last, rows + c * words);
        shorten_batch(batch, count, rows, words, starting_at);
    }
    free(rows);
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

floe_checks_size floe_checks_size_of(const floe_design *design)
{
    const floe_precoder_kind kind = design->precoder.kind;
    const floe_role_counts counts = floe_design_role_counts(design);
    floe_checks_size size = {.open_checks = counts.crc + counts.parity};
    if (kind == FLOE_PRECODER_NONE || kind == FLOE_PRECODER_CRC)
        return size;
    /* The open checks are bounded by the message bits behind, and by the frozen bits ahead. */
    for (int i = 0, messages = 0, frozen_ahead = design->length - design->size; i < design->length;
         i++) {
        messages += design->set[i];
        size.open_checks = FLOE_MAX(size.open_checks, FLOE_MIN(messages + 1, frozen_ahead));
        frozen_ahead -= !design->set[i];
        size.row_bits += design->set[i] ? 0 : (size_t)messages;
    }
    /* PAC has at most 64 taps, and pi fewer phases. */
    if (kind == FLOE_PRECODER_PAC || kind == FLOE_PRECODER_PI)
        size.open_checks = FLOE_MIN(size.open_checks, 64);
    return size;
}
