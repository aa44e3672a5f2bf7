#include "search/journal.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"
#include "base/random.h"

/*
 * A step is a head tally, {words, check, holds a design, holds expressions}, and then its words,
 * two to a tally in halves of 32 bits: a floe_step's numbers, the set, and each expression as
 * flags.
 */
enum {
    NUMBERS = 10,
    WORDS_IN_A_TALLY = 2,
};

uint64_t floe_journal_mix(uint64_t key, uint64_t word)
{
    floe_random random = floe_random_start(key, word);
    return floe_random_bits(&random) >> 1;
}

static void add_tally(floe_tune_journal *journal, floe_tally tally)
{
    journal->tallies = FLOE_RESIZE(floe_tally, journal->tallies, journal->count + 1);
    journal->tallies[journal->count++] = tally;
}

int floe_journal_begin(floe_tune_journal *journal, uint64_t key)
{
    if (journal->count == 0 || journal->tallies->frames != 0 || journal->tallies->effort != key) {
        journal->count = 0;
        add_tally(journal, (floe_tally){.effort = key});
    }
    return 1;
}

static uint64_t check_of(const uint64_t *words, int count)
{
    uint64_t check = 0;
    for (int w = 0; w < count; w++)
        check = floe_journal_mix(check, words[w]);
    return check;
}

static int words_for(const floe_design *design, bool expressions)
{
    const int each = design ? floe_words(design->length) : 0;
    return NUMBERS + each * (1 + (design && expressions ? design->length - design->size : 0));
}

void floe_journal_add(floe_tune_journal *journal, const floe_step *step)
{
    const floe_entry *entry = &step->entry;
    const floe_design *design = entry->design;
    const bool expressions = design && design->precoder.kind == FLOE_PRECODER_EXPLICIT;
    const double numbers[NUMBERS] = {entry->fer.value,       entry->fer.low, entry->fer.high,
                                     entry->ml.value,        entry->ml.low,  entry->ml.high,
                                     entry->settled,         step->cost,     step->seconds,
                                     (double)step->decodings};
    const int count = words_for(design, expressions);
    uint64_t *words = FLOE_NEW(uint64_t, count + 1), *next = words + NUMBERS;
    memcpy(words, numbers, sizeof numbers);
    if (design)
        floe_pack_flags(design->set, design->length, next);
    for (int i = 0; expressions && i < design->length; i++) {
        next += design->set[i] ? 0 : floe_words(design->length);
        for (int t = 0; !design->set[i] && t < design->expressions[i].count; t++)
            floe_bit_flip(next, design->expressions[i].terms[t]);
    }
    add_tally(journal,
              (floe_tally){(uint64_t)count, check_of(words, count), design != NULL, expressions});
    for (int w = 0; w < count; w += WORDS_IN_A_TALLY)
        add_tally(journal, (floe_tally){words[w] >> 32, (uint32_t)words[w], words[w + 1] >> 32,
                                        (uint32_t)words[w + 1]});
    free(words);
}

static floe_design *read_design(const floe_design *pattern, const uint64_t *words, bool expressions)
{
    const int length = pattern->length;
    floe_design *design = floe_design_copy(pattern);
    int *terms = FLOE_NEW(int, length);
    for (int i = 0; i < length; i++)
        floe_design_put(design, i, floe_bit(words, i));
    for (int i = 0; expressions && design->size == pattern->size && i < length; i++) {
        int count = 0;
        words += design->set[i] ? 0 : floe_words(length);
        for (int j = 0; !design->set[i] && j < i; j++)
            if (floe_bit(words, j))
                terms[count++] = j;
        floe_design_set_expression(design, i, terms, count, NULL);
    }
    free(terms);
    return design;
}

static bool read_step(const floe_tally *head, int tallies, const floe_design *pattern,
                      floe_step *step)
{
    const int count =
        words_for(head->bit_errors ? pattern : NULL, head->bit_errors && head->ml_errors);
    if (head->frames != (uint64_t)count || (count + 1) / WORDS_IN_A_TALLY >= tallies)
        return false;
    uint64_t *words = FLOE_NEW(uint64_t, count + 1);
    for (int w = 0; w < count; w += WORDS_IN_A_TALLY) {
        const floe_tally *tally = head + 1 + w / WORDS_IN_A_TALLY;
        words[w] = tally->frames << 32 | tally->frame_errors;
        words[w + 1] = tally->bit_errors << 32 | tally->ml_errors;
    }
    const bool sound = check_of(words, count) == head->frame_errors;
    double n[NUMBERS];
    memcpy(n, words, sizeof n);
    if (sound)
        *step = (floe_step){
            {head->bit_errors ? read_design(pattern, words + NUMBERS, head->ml_errors) : NULL,
             {n[0], n[1], n[2]},
             {n[3], n[4], n[5]},
             .settled = n[6] != 0},
            n[7],
            n[8],
            (uint64_t)n[9]};
    free(words);
    return sound;
}

bool floe_journal_read(floe_tune_journal *journal, int *at, const floe_design *pattern,
                       floe_step *step)
{
    if (*at >= journal->count ||
        !read_step(journal->tallies + *at, journal->count - *at, pattern, step)) {
        journal->count = FLOE_MIN(journal->count, *at);
        return false;
    }
    *at += 1 + ((int)journal->tallies[*at].frames + 1) / WORDS_IN_A_TALLY;
    return true;
}
