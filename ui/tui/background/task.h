/* Work on a thread of its own, which the screen starts, looks at and drops without waiting. */
#ifndef FLOE_UI_TUI_TASK_H
#define FLOE_UI_TUI_TASK_H

#include <pthread.h>
#include <stdatomic.h>

#include "base/progress.h"
#include "ui/tui/screen/terminal.h"

typedef struct task task;

typedef struct {
    terminal *terminal;
    task *first;
} task_pool;

/*
 * The work embeds this as its first member, with copies of all that it reads. It sets `run` and
 * `destroy`, and may set `urgent`; the rest is set by task_start(), and is private but for
 * `progress`.
 */
struct task {
    floe_progress progress;      /* for `run` to pass on: it cancels, and keeps the fraction */
    void (*run)(task *self);     /* on the task's thread */
    void (*destroy)(task *self); /* on the screen's thread, after `run`; it frees the task too */
    bool urgent; /* a frame waits for it; other tasks give way to the screen and to these */
    task_pool *pool;
    task *next;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t ended;
    atomic_bool cancelled, done;
    _Atomic double fraction;
    bool has_thread, dropped;
};

/* The screen is polled and drawn again when it ends. Every task must be dropped in the end. */
void task_start(task_pool *pool, task *self);

/* Once this is true, all that `run` wrote may be read with no lock. */
bool task_is_done(const task *self);

/* The same, after waiting a moment for it, so that quick work is never seen as pending. */
bool task_wait(task *self, double most_seconds);

/* As last reported; negative if unknown. */
double task_fraction(const task *self);

void task_cancel(task *self);
bool task_is_cancelled(const task *self);

/* Cancels it, and has it destroyed once it has ended. NULL does nothing. */
void task_drop(task *self);

/* Both threads hold the lock around results that are shared before the end. */
void task_lock(task *self);
void task_unlock(task *self);

/* From `run`: there is more to show, so poll and draw. */
void task_notify(task *self);

/* Destroys the dropped tasks that have ended, and returns how many tasks still run. */
int task_pool_sweep(task_pool *pool);

/* Whether all have ended, after waiting at most so long. */
bool task_pool_wait(task_pool *pool, double most_seconds);

/* Waits for the tasks, which have all been dropped, and destroys them. */
void task_pool_drain(task_pool *pool);

#endif
