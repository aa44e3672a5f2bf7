#include "ui/tui/jobs/job_list.h"

#include <stdlib.h>

#include "ui/tui/jobs/job_news.h"
#include "ui/tui/jobs/own_commands.h"
#include "ui/tui/prompt/prompt.h"

enum {
    MOST_RUNNING = 16,
};

/* A job that ends within this is never seen running, and keys typed ahead find its result. */
static const double MOMENT = 0.008;

static bool user_is_waiting(const workbench *bench, const job *work)
{
    return work->presses == bench->presses && !prompt_is_open();
}

static void take_compared(workbench *bench, job *work)
{
    if (work->replaces_compared)
        comparison_clear(&bench->session->comparison);
    for (int i = 0; i < work->compared.count; i++)
        comparison_add(&bench->session->comparison, work->compared.records[i]);
    work->compared.count = 0;
}

/* `serial` is that of the document before the job's results were taken. */
static void finish(workbench *bench, job *work, uint64_t serial)
{
    bool stopped = task_is_cancelled(&work->task) &&
                   (work->succeeded || work->error.kind == FLOE_ERROR_CANCELLED);
    work->state = stopped ? JOB_STOPPED : work->succeeded ? JOB_DONE : JOB_FAILED;
    work->ended = floe_now();
    if (work->set_preferences)
        bench->preferences = work->preferences;
    bool waiting = !work->quiet && user_is_waiting(bench, work);
    bool compares = work->compared.count > 0;
    if (compares)
        take_compared(bench, work);
    if (waiting && compares)
        bench_show(bench, compare_view.name);
    else if (waiting && bench->session->document->serial != serial)
        bench_show(bench, edit_view.name);
    if (!work->quiet || work->state == JOB_FAILED)
        job_news_of_end(work, waiting);
}

static void collect(workbench *bench, job *work)
{
    uint64_t serial = bench->session->document->serial;
    floe_error error;
    if (!session_join(bench->session, work->session, &error) && work->succeeded) {
        work->succeeded = false;
        work->error = error;
    }
    session_destroy(work->session);
    work->session = NULL;
    if (work->presses == bench->presses && !work->quiet) {
        free(bench->message);
        bench->message = NULL;
    }
    finish(bench, work, serial);
}

void job_list_remove(workbench *bench, int index)
{
    task_drop(&bench->jobs[index]->task);
    bench->job_count--;
    for (int i = index; i < bench->job_count; i++)
        bench->jobs[i] = bench->jobs[i + 1];
}

static void start(workbench *bench, job *work)
{
    for (int i = 0; bench->job_count == MOST_JOBS; i++)
        if (bench->jobs[i]->state != JOB_RUNNING)
            job_list_remove(bench, i);
    bench->jobs[bench->job_count++] = work;
    work->number = ++bench->jobs_started;
    job_start(work);
    if (task_wait(&work->task, MOMENT))
        collect(bench, work);
    else if (!work->quiet)
        job_news_of_start(work);
}

void job_list_run(workbench *bench, job *work)
{
    if (runs_at_once(work->command, &work->words)) {
        uint64_t serial = bench->session->document->serial;
        job_run_here(work);
        finish(bench, work, serial);
        job_destroy(work);
    } else if (job_list_running(bench, true) < MOST_RUNNING) {
        start(bench, work);
    } else {
        bench_say(bench, TONE_BAD, "✗ %d jobs are running already; stop one with Ctrl-C, or wait",
                  MOST_RUNNING);
        job_destroy(work);
    }
}

bool job_list_poll(workbench *bench)
{
    bool any = false;
    for (int i = 0; i < bench->job_count; i++) {
        job *work = bench->jobs[i];
        if (work->state == JOB_RUNNING && task_is_done(&work->task)) {
            collect(bench, work);
            any = true;
        }
    }
    return any;
}

int job_list_running(const workbench *bench, bool with_quiet)
{
    int count = 0;
    for (int i = 0; i < bench->job_count; i++)
        count += bench->jobs[i]->state == JOB_RUNNING && (with_quiet || !bench->jobs[i]->quiet);
    return count;
}

job *job_list_latest(const workbench *bench)
{
    job *stopping = NULL;
    for (int i = bench->job_count - 1; i >= 0; i--) {
        job *work = bench->jobs[i];
        if (work->state != JOB_RUNNING)
            continue;
        if (!task_is_cancelled(&work->task))
            return work;
        stopping = work;
    }
    return stopping;
}

void job_list_stop_latest(workbench *bench)
{
    job *work = job_list_latest(bench);
    if (!work) {
        bench_say(bench, TONE_PLAIN, "no job is running; q leaves Floe");
        return;
    }
    task_cancel(&work->task);
    bench_say(bench, TONE_WARNING, "stopping %s", work->line);
}
