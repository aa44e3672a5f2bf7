#include "weights/counting.h"

#include <stdio.h>

#include "base/bits.h"
#include "base/memory.h"
#include "code/encoder.h"
#include "weights/cosets.h"

/* ---- The time budget ---- */

enum {
    STEPS_BETWEEN_LOOKS = 1 << 18
};

floe_budget floe_budget_start(double seconds, floe_progress *progress)
{
    return (floe_budget){.deadline = floe_now() + seconds,
                         .progress = progress,
                         .fraction = -1,
                         .stage = "counting words",
                         .credit = STEPS_BETWEEN_LOOKS};
}

void floe_budget_begin_weight(floe_budget *budget, int weight)
{
    snprintf(budget->stage, sizeof budget->stage, "words of weight %d", weight);
    budget->fraction = -1;
}

bool floe_budget_renew(floe_budget *budget)
{
    if (budget->spent)
        return false;
    budget->cancelled = !floe_report(budget->progress, budget->fraction, budget->stage);
    budget->spent = budget->cancelled || floe_now() >= budget->deadline;
    budget->credit = budget->spent ? 0 : STEPS_BETWEEN_LOOKS;
    return !budget->spent;
}

/* ---- What the rows say of the weights, before anything is counted ---- */

int floe_least_weight(const floe_constraints *form)
{
    return form->looks ? floe_least_coset_weight(form->length, form->looks, form->is_message)
                       : 1 << floe_least_ones(form);
}

int floe_least_ones(const floe_constraints *form)
{
    int ones = FLOE_MAX_LEVELS;
    for (int k = 0; k < form->dimension; k++)
        ones = FLOE_MIN(ones, floe_index_weight(form->channel[k]));
    return ones;
}

bool floe_stays_within_rm(const floe_constraints *form, int ones, int from)
{
    for (int i = from; i < form->length; i++)
        if ((form->is_message[i] || form->row[i]) && floe_index_weight(i) < ones)
            return false;
    return true;
}

/* Only row 0 is odd, and a Reed-Muller code has no weight between d and 1.5 d (Kasami, Tokura). */
int floe_weight_after_least(const floe_constraints *form)
{
    const int ones = floe_least_ones(form);
    const int least = 1 << ones;
    if (least == 1)
        return 2;
    return least + FLOE_MAX(2, floe_stays_within_rm(form, ones, 0) ? least / 2 : 0);
}

/* ---- Weighing every word of a small code, in Gray order ---- */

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
