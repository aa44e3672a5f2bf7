/*
 * Internal: a design's extras are its fields after the expressions. Each is one row of the table in
 * extras.c, by which it is copied, compared, sent to other ranks, fingerprinted and stored.
 */
#ifndef FLOE_CODE_EXTRAS_H
#define FLOE_CODE_EXTRAS_H

#include <stddef.h>

#include "code/design.h"

typedef enum {
    FLOE_EXTRA_FLAG,   /* a bool */
    FLOE_EXTRA_NUMBER, /* an int from 0 to `most` */
    FLOE_EXTRA_CHOICE, /* an enum whose values are named by `choices` */
    FLOE_EXTRA_LIST,   /* a floe_index_list of up to `most` numbers */
} floe_extra_type;

typedef struct {
    const char *key; /* in files and catalogues, and in fingerprints: it can never change */
    floe_extra_type type;
    size_t offset; /* in floe_design */
    int most;
    const char *const *choices;
    bool is_descriptive; /* designs that differ only in this give the same frames and results */
} floe_extra;

extern const floe_extra floe_extras[];
extern const int floe_extra_count;

/*
 * An extra as numbers, for the caller to free: a list's own, or else just one. There are none where
 * it is 0 or empty, which is what a design has that does not use it.
 */
floe_index_list floe_extra_get(const floe_design *design, const floe_extra *extra);
void floe_extra_set(floe_design *design, const floe_extra *extra, floe_index_list numbers);

bool floe_design_has_extras(const floe_design *design);
bool floe_design_same_extras(const floe_design *a, const floe_design *b);

/* For two designs of one length. */
void floe_design_copy_extras(floe_design *to, const floe_design *from);
void floe_design_clear_extras(floe_design *design);

#endif
