/*
 * Whether work fits in memory: in the machine's, in the control group's, and under the process's
 * limits on its address space and its data.
 */
#ifndef FLOE_BASE_MEMORY_LIMIT_H
#define FLOE_BASE_MEMORY_LIMIT_H

#include <stddef.h>

#include "base/error.h"

/*
 * Whether work fits in memory: in the machine's, in the control group's, and under the process's
 * limits on its address space and its data.
 */

typedef struct {
    int processes; /* on this host, each doing the same */
    int threads;   /* of each process */
    size_t each;   /* bytes for each thread */
    size_t shared; /* and for each process */
} floe_memory_use;

/*
 * The refusal starts with `work`, names the limit, and advises `mend`, such as "a smaller list".
 * What the process holds already is measured only once, so the same load always gets the same
 * answer.
 */
bool floe_memory_check(floe_memory_use load, const char *work, const char *mend, floe_error *error);

/* The most threads whose own stacks and heaps leave the larger part of the room for their work. */
int floe_memory_most_threads(void);

/*
 * The least limit in bytes of a process's groups and those above them, of version 1 or 2; infinite
 * if there is none. `process` is its folder, such as "/proc/self".
 */
double floe_cgroup_memory_limit(const char *process);

#endif
