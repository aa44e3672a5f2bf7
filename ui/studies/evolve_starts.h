/* The designs that evolve starts from when it is given none. */
#ifndef FLOE_UI_EVOLVE_STARTS_H
#define FLOE_UI_EVOLVE_STARTS_H

#include "base/progress.h"
#include "code/design.h"

/* It owns the designs. */
typedef struct {
    floe_design **designs;
    int count;
} design_list;

void design_list_add(design_list *list, floe_design *taken);
void design_list_free(design_list *list);

/*
 * Adds Bhattacharyya sets for design SNRs of 0 to 5 dB (Elkelesh, Algorithm 2), and RM-polar sets.
 * Some may be equal.
 */
bool evolve_starts(int length, int dimension, floe_precoder precoder, floe_progress *progress,
                   design_list *list, floe_error *error);

#endif
