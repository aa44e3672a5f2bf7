/* One way to make designs of a series, and how well the partial order bears it out. */
#ifndef FLOE_STORE_FORMATS_READING_H
#define FLOE_STORE_FORMATS_READING_H

#include "store/formats/series.h"

/* Real sets and sequences have a misfit near 0, and random ones near 1/2. */
#define SOUND_MISFIT 0.2

typedef struct {
    const series *source;
    read_as as;
    int base;        /* of a list or a sequence */
    bool best_first; /* of a sequence or scores */
    bool reversed;
    int span;   /* the channels that the numbers cover */
    int length; /* N, which is less where a long sequence is cut down */
    int row;    /* the design that --row picks, or the first; from 0 */
    int size;   /* of that design's set; 0 for a sequence or scores while K is unknown */
    /*
     * Among the pairs of channels that are one step apart in the partial order and that the file
     * tells apart, the share that it has the wrong way round; and the same in the other bit order.
     */
    double misfit, other_misfit;
} reading;

enum {
    MOST_READINGS = 12
};

typedef struct {
    reading items[MOST_READINGS];
    int count;
} reading_set;

/* Every reading that the numbers allow, measured. It fails, naming the line, if there is none. */
bool readings_find(const series *source, const read_options *wanted, reading_set *found,
                   floe_error *error);

bool reading_is_list(const reading *way);
bool reading_is_ranking(const reading *way);

/* Fills in the misfits, over all the designs of the series, and the size of a list or mask. */
void reading_measure(reading *way);

/* The misfit in the better bit order. An exact fit in the order as read comes before all others. */
double reading_grade(const reading *way);

/*
 * The set of one of the series' designs, with no precoder. `tied`, unless NULL, gets how many
 * channels share the score at which the set was cut, or 0 if the cut is clean.
 */
floe_design *reading_design(const reading *way, int row, int *tied);

/* "a mask with 1 = information", for the caller to free. */
char *reading_describe(const reading *way);

#endif
