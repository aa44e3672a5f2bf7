/* From what a file holds to its designs: the one place where a reading is chosen. */
#ifndef FLOE_STORE_FORMATS_MEANING_CHOICE_H
#define FLOE_STORE_FORMATS_MEANING_CHOICE_H

#include "store/formats/meaning/layout.h"

/* ---- One way to make designs of a series, and how well the partial order bears it out ---- */

/* Real sets and sequences have a disorder near 0, and random ones near 1/2. */
#define SOUND_DISORDER 0.2

typedef struct {
    const series *source;
    read_as as;
    int base;        /* of a list or a sequence */
    bool best_first; /* of a sequence or scores */
    bool reversed;
    bool low_bit_first;   /* in each word of a mask */
    bool is_fallback;     /* that is against what the file declares, or the custom */
    bool length_in_doubt; /* another N is as sound */
    int span;             /* the channels that the numbers cover */
    int length;           /* N, which is less where a long sequence is cut down */
    int row;              /* the design that --row picks, or the first; from 0 */
    int size;             /* of that design's set; 0 for a sequence or scores while K is unknown */
    /*
     * Among the pairs of channels that are one step apart in the partial order and that the file
     * tells apart, the share that it has the wrong way round; and the same in the other bit order.
     */
    double disorder, other_disorder;
} convention;

enum {
    MOST_CONVENTIONS = 12
};

typedef struct {
    convention items[MOST_CONVENTIONS];
    int count;
} convention_set;

/* Every reading that the numbers allow, measured. It fails, naming the line, if there is none. */
bool conventions_find(const series *source, const read_options *wanted, convention_set *found,
                      floe_error *error);

/* The best grade among them; infinite if there is none. `best` may be NULL. */
double series_grade(const series *source, const read_options *wanted, convention *best);

bool convention_is_list(const convention *way);
bool convention_is_ranking(const convention *way);

/* Fills in the disorders, over all the designs of the series, and the size of a list or mask. */
void convention_measure(convention *way);

/* The disorder in the better bit order. An exact fit in the order as read comes before all others.
 */
double convention_grade(const convention *way);

/*
 * The set of one of the series' designs, with no precoder. `tied`, unless NULL, gets how many
 * channels share the score at which the set was cut, or 0 if the cut is clean.
 */
floe_design *convention_design(const convention *way, int row, int *tied);

/* "a mask with 1 = information", for the caller to free. */
char *convention_describe(const convention *way);

/* ---- The choice ---- */

/* Adds the designs to file->result, or fails, with candidates there if it is ambiguous. */
bool choose_designs(const file_arrays *file, floe_error *error);

/* The user's options, and under them what the file states. */
read_options options_in_force(const file_arrays *file);

/* Fails, naming the line, if later code does more to the array than is `harmless`. */
bool check_unchanged(const number_array *array, array_change harmless, floe_error *error);

/* The two ways in which choose_designs ends (report.c). */
bool accept_convention(const file_arrays *file, const convention *way, floe_error *error);
bool offer_conventions(const file_arrays *file, const convention *ways, int count,
                       floe_error *error);

#endif
