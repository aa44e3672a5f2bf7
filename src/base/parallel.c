#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/memory_limit.h"

typedef struct {
    floe_task *task;
    int number;
    bool started;
    pthread_t thread;
} worker;

static int allowed_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

int floe_core_count(void)
{
    const int cores = allowed_cores(), affordable = floe_memory_most_threads();
    return FLOE_MIN(cores, affordable);
}

static void *work(void *argument)
{
    const worker *self = argument;
    self->task->run(self->task, self->number);
    return NULL;
}

void floe_parallel_run(floe_task *task, int threads)
{
    worker *workers = FLOE_NEW(worker, FLOE_MAX(threads, 1));
    for (int t = 1; t < threads; t++) {
        workers[t] = (worker){.task = task, .number = t};
        workers[t].started = pthread_create(&workers[t].thread, NULL, work, &workers[t]) == 0;
    }
    task->run(task, 0);
    for (int t = 1; t < threads; t++) {
        if (workers[t].started)
            pthread_join(workers[t].thread, NULL);
        else
            task->run(task, t);
    }
    free(workers);
}
