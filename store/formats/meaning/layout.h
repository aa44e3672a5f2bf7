/* How the numbers of a list are laid out: as one run, as a table's columns, or as rows of designs.
 */
#ifndef FLOE_STORE_FORMATS_MEANING_LAYOUT_H
#define FLOE_STORE_FORMATS_MEANING_LAYOUT_H

#include "store/formats/arrays/arrays.h"

enum {
    MOST_SERIES = 64
};

/* A run of numbers that may be one design, or several runs that are to be read alike. */
typedef struct {
    const number_array *array;
    char name[64]; /* the column's or the list's; "" if neither has one */
    label_role role;
    entry *entries;
    int *starts; /* of each design, and the end of the last */
    int design_count;
    int stated_length, stated_dimension; /* from a first line such as "8 4"; else 0 */
    int word_bits; /* its entries are the bits of such words, the highest first; or 0 */
    read_packing packing;
    bool is_unpacked;  /* those words were written as numbers */
    bool lacks_header; /* a first row of column numbers was taken off */
    bool is_column;
    bool has_rival; /* the list can be laid out in another way, which has another N */
} series;

typedef struct {
    series items[MOST_SERIES];
    int count;
} series_set;

/* Adds each sound layout of a list. It fails for a table whose numbering is broken. */
bool series_find(const number_array *list, const read_options *wanted, series_set *found,
                 floe_error *error);
void series_release(series_set *found);

/* What a run of numbers is like. */
typedef struct {
    int count;
    double least, most;
    int index_count;    /* whole numbers from 0 to FLOE_MAX_LENGTH */
    int distinct_count; /* among those */
    int low_count;      /* distinct ones that are at most `count` */
    int whole_count, zero_count, one_count;
    bool rises, falls; /* never falls; never rises */
} traits;

/* Of `count` entries, `stride` apart. */
traits traits_of(const entry *entries, int count, int stride);

bool is_index(double value);
bool is_power_of_two(int count);
bool are_distinct_indices(const traits *run);
/* Each of 0 .. count - 1, or of 1 .. count, once. */
bool is_permutation(const traits *run);
/* Two of 0, 1 and -1. */
bool are_flags(const traits *run);

/* "line 3", or "entry 17" in a binary file. */
typedef struct {
    char text[32];
} place;

place place_of(const entry *entries, int position);

/* For layout.c and index_table.c: a list's rows, which may be ragged. */
typedef struct {
    const number_array *array;
    const entry *entries;
    int count, rows;
    int *starts;
    int width; /* of every row; 0 if they differ */
    traits all;
} grid;

/* A series of one design with room for `count` entries, or NULL if the set is full. */
series *series_add(series_set *found, const grid *numbers, int count);

/* Adds the bits of the numbers, if they are a mask that is packed into words (packed_words.c). */
bool packed_words_find(const grid *numbers, const read_options *wanted, series_set *found);

/* Adds the columns, if the grid is a table. It fails where the numbering of one is broken. */
bool table_find_columns(const grid *numbers, const read_options *wanted, series_set *found,
                        floe_error *error);

#endif
