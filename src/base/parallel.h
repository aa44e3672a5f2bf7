/* Running one function on several threads. */
#ifndef FLOE_BASE_PARALLEL_H
#define FLOE_BASE_PARALLEL_H

/* The work embeds this as its first member, and shares itself out by `thread` or an atomic. */
typedef struct floe_task {
    void (*run)(struct floe_task *self, int thread);
} floe_task;

/* The cores that this process may use, or fewer if its memory limits allow too few threads. */
int floe_core_count(void);

/*
 * Calls `run` once for each thread number below `threads`, and waits for all. Number 0 runs on the
 * caller's thread, so it is the one to report progress. A number whose thread the system refuses
 * runs there too, afterwards: a thread must not wait for another to start.
 */
void floe_parallel_run(floe_task *task, int threads);

#endif
