/* The designs, made by the built-in methods, from which the searches of the program start. */
#ifndef FLOE_PLUGINS_STARTING_SETS_H
#define FLOE_PLUGINS_STARTING_SETS_H

#include "base/progress.h"
#include "code/design.h"
#include "search/tune.h"

/* Zeroed, it is empty. It owns the designs. */
typedef struct {
    floe_design **designs;
    int count;
} floe_design_list;

void floe_design_list_add(floe_design_list *list, floe_design *taken);
void floe_design_list_free(floe_design_list *list);

/*
 * For floe_evolution_create. Adds Bhattacharyya sets for design SNRs of 0 to 5 dB (Elkelesh,
 * Algorithm 2), and RM-polar sets. Some may be equal. After a failure the list must still be freed.
 */
bool floe_evolve_add_starts(int length, int dimension, floe_precoder precoder,
                            floe_progress *progress, floe_design_list *list, floe_error *error);

/*
 * For the `starts` of floe_tune. Adds the sets of those built-in methods that are quick and can
 * serve the size. False if cancelled.
 */
bool floe_tune_add_starts(const floe_tune_settings *settings, floe_progress *progress,
                          floe_design_list *starts);

#endif
