#include "fer/share_out.h"

#include <stdatomic.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "sim/blocks.h"

typedef struct {
    floe_task task;
    floe_pieces *work;
    floe_watch *watch;
    int end;
    atomic_int next, busy;
    atomic_bool stopped;
} sharing;

typedef struct {
    floe_watch watch;
    sharing *shared;
    int thread;
} thread_watch;

static bool thread_goes_on(floe_watch *watch)
{
    const thread_watch *self = (const thread_watch *)watch;
    sharing *shared = self->shared;
    if (self->thread == 0 && !shared->stopped && !shared->watch->go_on(shared->watch))
        shared->stopped = true;
    return !shared->stopped;
}

static void take_pieces(floe_task *task, int thread)
{
    sharing *self = (sharing *)task;
    thread_watch own = {{thread_goes_on}, self, thread};
    self->busy++;
    for (int piece; self->next < self->end && thread_goes_on(&own.watch) &&
                    (piece = self->next++) < self->end;)
        self->work->run(self->work, piece, thread, &own.watch);
    self->busy--;
    /* Only thread 0 may ask the watch, so it stays until the others are done. */
    for (const double since = floe_now(); thread == 0 && self->busy && thread_goes_on(&own.watch);)
        floe_nap(floe_now() - since);
}

bool floe_share_out(floe_pieces *work, int first, int end, int threads, floe_watch *watch)
{
    sharing self = {{take_pieces}, work, watch, end, first};
    floe_parallel_run(&self.task, FLOE_CLAMP(end - first, 1, threads));
    return !self.stopped;
}

static bool listener_goes_on(floe_watch *watch)
{
    return floe_report(((floe_progress_watch *)watch)->progress, -1, NULL);
}

floe_progress_watch floe_watch_of(floe_progress *progress)
{
    return (floe_progress_watch){{listener_goes_on}, progress};
}

static bool watch_goes_on(floe_progress *progress, double fraction, const char *what)
{
    (void)fraction;
    (void)what;
    floe_watch *watch = ((floe_watch_progress *)progress)->watch;
    return watch->go_on(watch);
}

floe_watch_progress floe_progress_of(floe_watch *watch)
{
    return (floe_watch_progress){{watch_goes_on}, watch};
}
