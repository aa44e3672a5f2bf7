#include "nr/stages.h"

#include <string.h>

enum {
    SUB_BLOCKS = 32
};

/* J(m) of 5.4.1.1, from Table 5.4.1.1-1. */
static int interleaved(int length, int m)
{
    static const int pattern[SUB_BLOCKS] = {0,  1,  2,  4,  3,  5,  6,  7,  8,  16, 9,
                                            17, 10, 18, 11, 19, 12, 20, 13, 21, 14, 22,
                                            15, 23, 24, 25, 26, 28, 27, 29, 30, 31};
    const int block = length / SUB_BLOCKS;
    return pattern[m / block] * block + m % block;
}

floe_nr_mode floe_nr_mode_of(int length, int sent_length, int bits)
{
    if (sent_length >= length)
        return FLOE_NR_REPETITION;
    return 16 * bits <= 7 * sent_length ? FLOE_NR_PUNCTURING : FLOE_NR_SHORTENING;
}

void floe_nr_sent_positions(int length, int sent_length, int bits, int *positions)
{
    const bool is_punctured = floe_nr_mode_of(length, sent_length, bits) == FLOE_NR_PUNCTURING;
    const int first = is_punctured ? length - sent_length : 0;
    for (int k = 0; k < sent_length; k++)
        positions[k] = interleaved(length, (first + k) % length);
}

/* Puncturing also weakens this many of the first channels too much for them to be used. */
static int weakened_channels(int length, int sent_length)
{
    return 4 * sent_length >= 3 * length ? (3 * length - 2 * sent_length + 3) / 4
                                         : (9 * length - 4 * sent_length + 15) / 16;
}

void floe_nr_barred_channels(int length, int sent_length, int bits, bool *barred)
{
    memset(barred, 0, (size_t)length * sizeof *barred);
    const bool is_punctured = floe_nr_mode_of(length, sent_length, bits) == FLOE_NR_PUNCTURING;
    for (int m = 0; m < length - sent_length; m++)
        barred[interleaved(length, is_punctured ? m : sent_length + m)] = true;
    for (int i = 0; is_punctured && i < weakened_channels(length, sent_length); i++)
        barred[i] = true;
}
