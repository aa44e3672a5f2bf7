/* A mask whose bits are packed into words of 8 to 64 bits, which are written as numbers. */
#include <math.h>

#include "base/memory.h"
#include "store/formats/meaning/choice.h"

/* Indices and counts can be cut into bits too, so plain decimals must fit far better than most. */
#define DECIMAL_MISFIT (SOUND_DISORDER / 4)

/* A negative word is in two's complement. False for a number that is no word. */
static bool word_of(const entry *number, uint64_t *word)
{
    const double size = fabs(number->value);
    *word = size >= 0x1p53 || isnan(size) ? number->word : (uint64_t)(int64_t)number->value;
    return number->value == floor(number->value) && size <= 0x1p64 && (size < 0x1p53 || *word);
}

/* The bits that the widest word takes; 0 if they are not all words. */
static int bits_needed(const grid *numbers)
{
    uint64_t all = 0;
    for (int w = 0; w < numbers->count; w++) {
        uint64_t word = 0;
        if (!word_of(&numbers->entries[w], &word))
            return 0;
        all |= numbers->entries[w].value < 0 ? ~word << 1 | 1 : word;
    }
    return all ? 64 - __builtin_clzll(all) : 0;
}

static int width_of(const grid *numbers, const read_options *wanted, int needed)
{
    const int length = wanted->length ? wanted->length : numbers->array->length.value;
    const int by_length = length / numbers->count;
    if (by_length >= FLOE_MAX(needed, 8) && by_length <= 64 && is_power_of_two(length))
        return by_length;
    int width = 8;
    while (width < FLOE_MIN(FLOE_MAX(needed, numbers->array->word_bits), 64))
        width *= 2;
    return width;
}

static bool reads_as_indices(const grid *numbers, const read_options *wanted)
{
    const series plain = {.array = numbers->array,
                          .entries = FLOE_COPY(entry, numbers->entries, numbers->count),
                          .starts = (int[]){0, numbers->count},
                          .design_count = 1};
    convention best = {0};
    const bool is_sound = series_grade(&plain, wanted, &best) <= SOUND_DISORDER;
    free(plain.entries);
    return is_sound && best.as != READ_AS_SCORES;
}

bool packed_words_find(const grid *numbers, const read_options *wanted, series_set *found)
{
    const number_array *array = numbers->array;
    const bool wants_mask = wanted->as == READ_AS_MASK || wanted->as == READ_AS_FROZEN_MASK;
    const bool is_asked = wanted->packing && (wants_mask || !wanted->as);
    if (array->spelling || !is_power_of_two(numbers->count) || are_flags(&numbers->all) ||
        wanted->as >= READ_AS_SEQUENCE || wanted->base)
        return false;
    const int needed = bits_needed(numbers);
    const int width = width_of(numbers, wanted, needed);
    const bool is_wordlike = is_asked || array->in_hex || needed >= width - 1 || array->word_bits ||
                             numbers->all.most > FLOE_MAX_LENGTH;
    if (!needed || !is_wordlike || (double)width * numbers->count > FLOE_MAX_LENGTH ||
        (!is_asked && !array->in_hex && reads_as_indices(numbers, wanted)))
        return false;
    series *bits = series_add(found, numbers, width * numbers->count);
    if (!bits)
        return false;
    bits->word_bits = width;
    bits->is_unpacked = true;
    for (int i = 0; i < width * numbers->count; i++) {
        const entry *number = &numbers->entries[i / width];
        uint64_t word = 0;
        word_of(number, &word);
        bits->entries[i] = (entry){(double)(word >> (width - 1 - i % width) & 1), number->line};
    }
    const read_options open = {.order = wanted->order};
    if (is_asked ||
        series_grade(bits, &open, NULL) <= (array->in_hex ? SOUND_DISORDER : DECIMAL_MISFIT))
        return true;
    free(bits->entries);
    free(bits->starts);
    found->count--;
    return false;
}
