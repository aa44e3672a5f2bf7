#include "nr/stages.h"

#include "base/memory.h"

/* The bits fill a triangle row by row, and leave it column by column. */
void floe_nr_channel_interleave(int *entries, int count)
{
    int side = 0;
    while (side * (side + 1) / 2 < count)
        side++;
    int *written = FLOE_COPY(int, entries, count);
    for (int column = 0; column < side; column++)
        for (int row = 0, cell = column; row < side - column && cell < count; cell += side - row++)
            *entries++ = written[cell];
    free(written);
}
