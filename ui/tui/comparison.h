/* The designs under comparison, to which any view can add. */
#ifndef FLOE_UI_TUI_COMPARISON_H
#define FLOE_UI_TUI_COMPARISON_H

#include "store/record.h"

/* Zeroed, it is empty. It owns its records, whose N may differ. */
typedef struct {
    record **records;
    int count;
    uint64_t version; /* rises with each change */
} comparison;

/*
 * Takes over `design`. False if that code is there already under the same label. Another code with
 * a label that is taken is numbered, as each edit of one design is.
 */
bool comparison_add(comparison *self, record *design);

void comparison_remove(comparison *self, int index);
void comparison_clear(comparison *self);

#endif
