/*
 * Whether work fits in memory: in the machine's, in the control group's, and under the process's
 * limits on its address space and its data.
 */
#ifndef FLOE_BASE_ROOM_H
#define FLOE_BASE_ROOM_H

#include <stddef.h>

#include "base/error.h"

typedef struct {
    int processes; /* on this host, each doing the same */
    int threads;   /* of each process */
    size_t each;   /* bytes for each thread */
    size_t shared; /* and for each process */
} floe_load;

/*
 * The refusal starts with `work`, names the limit, and advises `mend`, such as "a smaller list".
 * What the process holds already is measured only once, so the same load always gets the same
 * answer.
 */
bool floe_room_check(floe_load load, const char *work, const char *mend, floe_error *error);

/* The most threads whose own stacks and heaps leave the larger part of the room for their work. */
int floe_room_threads(void);

#endif
