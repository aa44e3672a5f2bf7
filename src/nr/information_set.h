/* The channels that a 5G block uses (TS 38.212, 5.3.1.2). */
#ifndef FLOE_NR_INFORMATION_SET_H
#define FLOE_NR_INFORMATION_SET_H

#include "nr/segmentation.h"

/* Writes N flags: the most reliable channels that are not barred, for the bits and the PC bits. */
void floe_nr_information_set(floe_nr_blocks blocks, bool *set);

#endif
