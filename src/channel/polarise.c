#include "channel/polarise.h"

#include "base/memory.h"

enum {
    RECENT = 32 /* how far back an equal pair is looked for */
};

typedef struct {
    int a, b;
} pair;

/* A node of `size` positions uses the places from `size` on, here and in the measure's slots. */
typedef struct {
    floe_polariser *measure;
    int *slot_of;  /* of each position */
    pair *parents; /* of each slot */
} recursion;

/* The slot of this pair among a node's `*count`, which grow if it is new. */
static int slot_for(recursion *self, int size, int *count, pair wanted)
{
    for (int slot = size + *count - 1; slot >= size + FLOE_MAX(*count - RECENT, 0); slot--)
        if (self->parents[slot].a == wanted.a && self->parents[slot].b == wanted.b)
            return slot;
    self->parents[size + *count] = wanted;
    return size + (*count)++;
}

static bool descend(recursion *self, int size, int index)
{
    if (size == 1)
        return self->measure->finish(self->measure, FLOE_LEAF_SLOT, index);
    const int half = size / 2;
    int count = 0;
    for (int j = 0; j < half; j++) {
        const int a = self->slot_of[size + j], b = self->slot_of[size + half + j];
        self->slot_of[half + j] =
            slot_for(self, half, &count, (pair){FLOE_MIN(a, b), FLOE_MAX(a, b)});
    }
    for (int child = 0; child < 2; child++) {
        for (int slot = half; slot < half + count; slot++)
            self->measure->combine(self->measure, self->parents[slot].a, self->parents[slot].b,
                                   child, slot);
        if (!descend(self, half, 2 * index + child))
            return false;
    }
    return true;
}

bool floe_polarise(int length, const int *looks, floe_polariser *measure)
{
    recursion self = {measure, FLOE_NEW(int, 2 * length), FLOE_NEW(pair, 2 * length)};
    int count = 0;
    for (int j = 0; j < length; j++)
        self.slot_of[length + j] = slot_for(&self, length, &count, (pair){looks ? looks[j] : 1, 0});
    for (int slot = length; slot < length + count; slot++)
        measure->start(measure, self.parents[slot].a, slot);
    const bool whole = descend(&self, length, 0);
    free(self.slot_of);
    free(self.parents);
    return whole;
}
