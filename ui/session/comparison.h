/* The designs under comparison, to which any view can add. */
#ifndef FLOE_UI_COMPARISON_H
#define FLOE_UI_COMPARISON_H

#include "store/record.h"

/* Zeroed, it is empty. It owns its records, whose N may differ but whose settings do not. */
typedef struct {
    record **records;
    int count;
    uint64_t version; /* rises with each change */
} comparison;

/*
 * Takes over `design`, which gets the settings of those that are there. False if that code is there
 * already under the same label. Another code with a label that is taken is numbered, as each edit
 * of one design is.
 */
bool comparison_add(comparison *self, record *design);

/* For all the designs, whose figures go back to pending. */
void comparison_set_settings(comparison *self, const floe_settings *settings);

comparison comparison_copy(const comparison *original);
void comparison_remove(comparison *self, int index);
void comparison_clear(comparison *self);

/* Whether no other design beats design i in this figure, and it beats at least one. */
bool comparison_is_best(record *const *records, int count, int i, floe_figure_id id);

/* Whether `a` comes before `b` when the best are first. A figure with no number comes last. */
bool comparison_precedes(const record *a, const record *b, floe_figure_id id);

#endif
