#include "ui/tui/background/task.h"

#include <math.h>
#include <time.h>
#include <unistd.h>

enum {
    GIVING_WAY = 5
};

static bool report(floe_progress *progress, double fraction, const char *what)
{
    task *self = (task *)progress;
    (void)what;
    self->fraction = fraction;
    return !self->cancelled;
}

static void *work(void *argument)
{
    task *self = argument;
    /* On Linux this holds for the calling thread and those that it starts. */
    if (!self->urgent && gettid() != getpid())
        (void)!nice(GIVING_WAY);
    self->run(self);
    task_lock(self);
    self->done = true;
    pthread_cond_signal(&self->ended);
    task_unlock(self);
    task_notify(self);
    return NULL;
}

void task_start(task_pool *pool, task *self)
{
    self->progress.report = report;
    self->fraction = -1;
    self->pool = pool;
    self->next = pool->first;
    pool->first = self;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->ended, NULL);
    self->has_thread = pthread_create(&self->thread, NULL, work, self) == 0;
    /* With no thread to be had, the work is cancelled, so that the screen does not hang on it. */
    if (!self->has_thread) {
        task_cancel(self);
        work(self);
    }
}

bool task_is_done(const task *self)
{
    return self->done;
}

bool task_wait(task *self, double most_seconds)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    long long nanoseconds = until.tv_nsec + llround(most_seconds * 1e9);
    until.tv_sec += nanoseconds / 1000000000;
    until.tv_nsec = nanoseconds % 1000000000;
    task_lock(self);
    while (!self->done && pthread_cond_timedwait(&self->ended, &self->lock, &until) == 0)
        continue;
    task_unlock(self);
    return self->done;
}

double task_fraction(const task *self)
{
    return self->fraction;
}

void task_cancel(task *self)
{
    self->cancelled = true;
}

bool task_is_cancelled(const task *self)
{
    return self->cancelled;
}

void task_drop(task *self)
{
    if (self) {
        task_cancel(self);
        self->dropped = true;
    }
}

void task_lock(task *self)
{
    pthread_mutex_lock(&self->lock);
}

void task_unlock(task *self)
{
    pthread_mutex_unlock(&self->lock);
}

void task_notify(task *self)
{
    terminal_wake(self->pool->terminal);
}

static void join(task *self)
{
    if (self->has_thread)
        pthread_join(self->thread, NULL);
    self->has_thread = false;
}

static void remove_task(task **link)
{
    task *self = *link;
    *link = self->next;
    join(self);
    pthread_mutex_destroy(&self->lock);
    pthread_cond_destroy(&self->ended);
    self->destroy(self);
}

int task_pool_sweep(task_pool *pool)
{
    int running = 0;
    for (task **link = &pool->first; *link;) {
        task *self = *link;
        bool done = self->done;
        if (done && self->dropped) {
            remove_task(link);
            continue;
        }
        if (done)
            join(self);
        running += !done;
        link = &self->next;
    }
    return running;
}

bool task_pool_wait(task_pool *pool, double most_seconds)
{
    double deadline = floe_now() + most_seconds;
    for (task *each = pool->first; each; each = each->next)
        if (!task_wait(each, fmax(deadline - floe_now(), 0)))
            return false;
    return true;
}

void task_pool_drain(task_pool *pool)
{
    while (pool->first)
        remove_task(&pool->first);
}
