/*
 * Internal: the polar recursion over positions whose channels differ, for any measure of a channel.
 * Equal channels are worked out once, so the usual patterns cost a few times what equal ones do.
 */
#ifndef FLOE_CHANNEL_POLARISE_H
#define FLOE_CHANNEL_POLARISE_H

#include <stdbool.h>

/* A measure embeds this first, and keeps a channel in each of 2 N slots. */
typedef struct floe_polariser floe_polariser;
struct floe_polariser {
    /* The channel of a position with so many looks (code/matching.h). */
    void (*start)(floe_polariser *self, int looks, int slot);
    /* The worse or the better of the two channels that those in `a` and `b` give. */
    void (*combine)(floe_polariser *self, int a, int b, bool is_better, int slot);
    /* Takes bit channel `index`, in rising order. False ends the recursion. */
    bool (*finish)(floe_polariser *self, int slot, int index);
};

enum {
    FLOE_LEAF_SLOT = 1 /* where each bit channel is put; nothing is combined from it */
};

/* `looks` has N values, or is NULL for one look at each position. False if it was ended. */
bool floe_polarise(int length, const int *looks, floe_polariser *measure);

#endif
