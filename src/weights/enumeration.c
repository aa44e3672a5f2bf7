/* Weighing every word of a small code, in Gray order. */
#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "weights/counting.h"

/* In sent bits, with the copies of a position side by side. */
static uint64_t *generator_rows(const floe_constraints *form)
{
    const int words = floe_words(form->sent_length);
    uint64_t *codeword = FLOE_NEW(uint64_t, floe_words(form->length));
    uint64_t *rows = FLOE_NEW(uint64_t, form->dimension * words);
    for (int k = 0; k < form->dimension; k++) {
        const uint64_t unit = (uint64_t)1 << k;
        floe_expand(form, &unit, codeword);
        floe_transform(codeword, form->length);
        for (int j = 0, sent = 0; j < form->length; j++)
            for (int copies = form->looks ? form->looks[j] : 1; copies > 0; copies--)
                floe_bit_put(rows + k * words, sent++, floe_bit(codeword, j));
    }
    free(codeword);
    return rows;
}

void floe_count_all(const floe_constraints *form, floe_budget *budget, long double *count)
{
    const int words = floe_words(form->sent_length);
    const uint64_t total = (uint64_t)1 << form->dimension;
    uint64_t *rows = generator_rows(form);
    uint64_t *word = FLOE_NEW(uint64_t, words);
    uint64_t *tally = FLOE_NEW(uint64_t, form->sent_length + 1);
    tally[0] = 1;
    for (uint64_t step = 1; step < total && floe_budget_spend(budget, 3 * words); step++) {
        const uint64_t *row = rows + __builtin_ctzll(step) * words;
        int weight = 0;
        for (int w = 0; w < words; w++) {
            word[w] ^= row[w];
            weight += __builtin_popcountll(word[w]);
        }
        tally[weight]++;
        if (step % 1024 == 0)
            budget->fraction = (double)step / (double)total;
    }
    for (int weight = 0; weight <= form->sent_length; weight++)
        count[weight] += tally[weight];
    free(tally);
    free(word);
    free(rows);
}
