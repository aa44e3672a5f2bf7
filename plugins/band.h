/*
 * What Piao's list-aware methods share. Each starts from the MWD set and lets reliability in,
 * within a band of row weights that widens by one on each side in every round.
 */
#ifndef FLOE_PLUGINS_BAND_H
#define FLOE_PLUGINS_BAND_H

#include "bounds/settings.h"
#include "plugins/method.h"

enum {
    FLOE_BAND_EBN0,
    FLOE_BAND_LIST,
    FLOE_BAND_PARAMETER_COUNT
};

extern const floe_parameter floe_band_parameters[FLOE_BAND_PARAMETER_COUNT];

/* The channels with least <= wt(i) <= most: the paper's groups b down to a. */
typedef struct {
    int least, most;
} floe_band;

/* Writes the N flags of the MWD set. The first band is its lightest rows and the next heavier. */
floe_band floe_band_start(const floe_request *request, bool *set);

bool floe_band_holds(floe_band band, int i);

/* False once the band held every channel already. */
bool floe_band_widen(floe_band *band, int levels);

/*
 * Answers by bit grouping reorder (Piao's MWD paper, Algorithms 2 and 3): in each round the band's
 * share of the set goes to its first channels in `order`, until log2 L >= H(A). It frees `order`.
 */
bool floe_band_reorder(floe_request *request, int *order);

#endif
