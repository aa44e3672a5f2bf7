#include "search/breeding.h"

#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

enum {
    MOST_TRIES = 32
};

/* Near the border, each doubling of the distance from it is as likely as the one before. */
static int draw_place(floe_breeder *self, int count)
{
    if (!self->order)
        return floe_random_below(&self->random, count);
    const int doubling = floe_random_below(&self->random, floe_log2(count) + 1);
    return floe_random_below(&self->random, FLOE_MIN(2 << doubling, count));
}

/* Of the information channels from the worst up, or of the frozen from the best down. */
static int draw_channel(floe_breeder *self, const bool *set, bool in_set, int count)
{
    int place = draw_place(self, count);
    for (int step = 0;; step++) {
        const int rank = in_set ? self->length - 1 - step : step;
        const int channel = self->order ? self->order[rank] : rank;
        if (set[channel] == in_set && place-- == 0)
            return channel;
    }
}

static int size_of(const bool *set, int length)
{
    int size = 0;
    for (int i = 0; i < length; i++)
        size += set[i];
    return size;
}

void floe_mutate(floe_breeder *breeder, bool *set)
{
    const int size = size_of(set, breeder->length);
    if (size == 0 || size == breeder->length)
        return;
    const int leaving = draw_channel(breeder, set, true, size);
    const int joining = draw_channel(breeder, set, false, breeder->length - size);
    set[leaving] = false;
    set[joining] = true;
}

/* The paper leaves open which bits are flipped. Here they are ones on which the parents differ. */
void floe_cross(floe_breeder *breeder, const bool *a, const bool *b, bool *child)
{
    const int length = breeder->length;
    for (int i = 0; i < length; i++)
        child[i] = i < length / 2 ? a[i] : b[i];
    const int surplus = size_of(child, length) - size_of(a, length);
    int *disputed = FLOE_NEW(int, length), count = 0;
    for (int i = 0; i < length; i++)
        if (a[i] != b[i] && child[i] == (surplus > 0))
            disputed[count++] = i;
    for (int flips = abs(surplus); flips > 0; flips--) {
        int *drawn = &disputed[floe_random_below(&breeder->random, count)];
        child[*drawn] = !child[*drawn];
        *drawn = disputed[--count];
    }
    free(disputed);
}

bool floe_sets_contain(bool *const *sets, int count, const bool *set, int length)
{
    for (int s = 0; s < count; s++)
        if (memcmp(sets[s], set, (size_t)length * sizeof *set) == 0)
            return true;
    return false;
}

/* Adds `child` itself if it is new, else a mutation of it that is. Returns the new count. */
static int admit(floe_breeder *self, bool **members, int count, const bool *child)
{
    for (int try = 0; try < MOST_TRIES; try++) {
        members[count] = FLOE_COPY(bool, child, self->length);
        if (try > 0)
            floe_mutate(self, members[count]);
        if (!floe_sets_contain(members, count, members[count], self->length))
            return count + 1;
        free(members[count]);
    }
    return count;
}

int floe_breed(floe_breeder *breeder, bool *const *parents, int count, int wanted, bool **members)
{
    int made = 0;
    for (int p = 0; p < wanted; p++)
        made = admit(breeder, members, made, parents[p % count]);
    bool *child = FLOE_NEW(bool, breeder->length);
    for (int p = 0; p < wanted; p++)
        for (int q = p + 1; q < wanted; q++) {
            const bool swapped = floe_random_below(&breeder->random, 2);
            floe_cross(breeder, parents[(swapped ? q : p) % count],
                       parents[(swapped ? p : q) % count], child);
            made = admit(breeder, members, made, child);
        }
    free(child);
    for (int p = 0; p < wanted; p++)
        made = admit(breeder, members, made, parents[p % count]);
    return made;
}
