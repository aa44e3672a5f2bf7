#include "store/formats/meaning/choice.h"

#include <float.h>
#include <math.h>

#include "base/bits.h"
#include "base/memory.h"

bool convention_is_list(const convention *way)
{
    return way->as == READ_AS_INFO || way->as == READ_AS_FROZEN;
}

bool convention_is_ranking(const convention *way)
{
    return way->as == READ_AS_SEQUENCE || way->as == READ_AS_SCORES;
}

/* Every reading comes down to a merit for each channel; that of a set is 1 or 0. */
static double *merits_of(const convention *way, int row)
{
    const entry *entries = way->source->entries + way->source->starts[row];
    const int count = way->source->starts[row + 1] - way->source->starts[row];
    const int levels = floe_log2(way->span);
    const int flip = way->low_bit_first ? FLOE_MIN(way->source->word_bits, way->span) - 1 : 0;
    const double sign = way->best_first ? -1 : 1;
    double *merits = FLOE_NEW(double, way->span);
    double mark = -1; /* in a mask, -1 stands for 1 only beside 0 */
    for (int i = 0; i < count; i++)
        mark = entries[i].value == 1 ? 1 : mark;
    for (int i = 0; way->as == READ_AS_FROZEN && i < way->span; i++)
        merits[i] = 1;
    for (int i = 0; i < count; i++) {
        const double value = entries[i].value;
        const bool names_channel = convention_is_list(way) || way->as == READ_AS_SEQUENCE;
        const int channel = names_channel ? (int)value - way->base : i ^ flip;
        double *merit = &merits[way->reversed ? floe_index_reversed(channel, levels) : channel];
        if (convention_is_ranking(way))
            *merit = sign * (names_channel ? i : value);
        else if (names_channel)
            *merit = way->as == READ_AS_INFO;
        else
            *merit = (value == mark) == (way->as == READ_AS_MASK);
    }
    return merits;
}

typedef struct {
    double right, wrong;
} tally;

static void count_step(tally *steps, double below, double above)
{
    steps->right += below < above;
    steps->wrong += below > above;
}

/* Setting a bit is a step up in either bit order; moving a 1 up turns into a step down. */
void convention_measure(convention *way)
{
    tally sets = {0};
    tally moves = {0};
    for (int row = 0; row < way->source->design_count; row++) {
        double *merits = merits_of(way, row);
        for (int bit = 1; bit < way->span; bit *= 2) {
            for (int i = 0; i < way->span; i++) {
                if (!(i & bit))
                    count_step(&sets, merits[i], merits[i + bit]);
                else if (2 * bit < way->span && !(i & 2 * bit))
                    count_step(&moves, merits[i], merits[i + bit]);
            }
        }
        for (int i = 0; row == way->row && !convention_is_ranking(way) && i < way->span; i++)
            way->size += merits[i] != 0;
        free(merits);
    }
    const double steps = fmax(sets.right + sets.wrong + moves.right + moves.wrong, 1);
    way->disorder = (sets.wrong + moves.wrong) / steps;
    way->other_disorder = (sets.wrong + moves.right) / steps;
}

double convention_grade(const convention *way)
{
    return fmin(way->disorder, way->other_disorder + DBL_EPSILON);
}

typedef struct {
    double merit;
    int index;
} ranked_channel;

/* The best first. Ties go by row weight and then by index, which never breaks the order. */
static int compare_channels(const void *left, const void *right)
{
    const ranked_channel *a = left;
    const ranked_channel *b = right;
    if (a->merit != b->merit)
        return a->merit > b->merit ? -1 : 1;
    const int heavier = floe_index_weight(b->index) - floe_index_weight(a->index);
    return heavier ? heavier : b->index - a->index;
}

static int take_best(floe_design *design, const double *merits, int size)
{
    ranked_channel *ranked = FLOE_NEW(ranked_channel, design->length);
    for (int i = 0; i < design->length; i++)
        ranked[i] = (ranked_channel){merits[i], i};
    qsort(ranked, (size_t)design->length, sizeof *ranked, compare_channels);
    for (int r = 0; r < size; r++)
        floe_design_put(design, ranked[r].index, true);
    int tied = 0;
    if (size > 0 && size < design->length && ranked[size - 1].merit == ranked[size].merit)
        for (int i = 0; i < design->length; i++)
            tied += merits[i] == ranked[size].merit;
    free(ranked);
    return tied;
}

floe_design *convention_design(const convention *way, int row, int *tied)
{
    double *merits = merits_of(way, row);
    floe_design *design = floe_design_create(way->length, NULL);
    int ties = 0;
    if (convention_is_ranking(way))
        ties = take_best(design, merits, way->size);
    else
        for (int i = 0; i < way->length; i++)
            floe_design_put(design, i, merits[i] != 0);
    if (tied)
        *tied = ties;
    free(merits);
    return design;
}

char *convention_describe(const convention *way)
{
    const char *order = way->reversed ? ", bit-reversed" : "";
    if (convention_is_list(way))
        return floe_sprintf("%s indices counted from %d%s",
                            way->as == READ_AS_INFO ? "information" : "frozen", way->base, order);
    if (way->as == READ_AS_SEQUENCE)
        return floe_sprintf("a sequence of %d channels counted from %d, most reliable %s%s",
                            way->span, way->base, way->best_first ? "first" : "last", order);
    if (way->as == READ_AS_SCORES)
        return floe_sprintf("scores of %d channels, %s is better%s", way->span,
                            way->best_first ? "smaller" : "larger", order);
    const series *source = way->source;
    if (way->low_bit_first || source->is_unpacked || (source->word_bits && !source->packing))
        return floe_sprintf("a mask with 1 = %s, in %s of %d bits from the %s bit%s",
                            way->as == READ_AS_MASK ? "information" : "frozen",
                            source->word_bits < way->span ? "words" : "a word",
                            FLOE_MIN(source->word_bits, way->span),
                            way->low_bit_first ? "lowest" : "highest", order);
    return floe_sprintf("a %s with 1 = %s%s",
                        way->source->array->spelling == SPELLED_AS_HEX ? "hex profile" : "mask",
                        way->as == READ_AS_MASK ? "information" : "frozen", order);
}
