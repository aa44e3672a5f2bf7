#include "ui/tui/jobs/job.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "ui/commands/common/dispatch.h"
#include "ui/tui/windows/pager.h"

enum {
    MOST_OUTPUT = 2 << 20 /* bytes that are kept */
};

static job *owner(host *link)
{
    return ((job_host *)link)->job;
}

job *job_of(const call *running)
{
    return owner(running->host);
}

static bool report(floe_progress *progress, double fraction, const char *what)
{
    job *self = owner((host *)progress);
    if (what) {
        pthread_mutex_lock(&self->lock);
        snprintf(self->stage, sizeof self->stage, "%s", what);
        pthread_mutex_unlock(&self->lock);
    }
    return !self->task.pool || floe_report(&self->task.progress, fraction, what);
}

static ssize_t capture(void *cookie, const char *bytes, size_t size)
{
    job *self = cookie;
    pthread_mutex_lock(&self->lock);
    size_t kept = FLOE_MIN(size, MOST_OUTPUT - self->output_size);
    self->output = FLOE_RESIZE(char, self->output, self->output_size + kept + 1);
    for (size_t i = 0; i < kept; i++)
        self->output[self->output_size++] = bytes[i] ? bytes[i] : '?';
    self->output[self->output_size] = '\0';
    pthread_mutex_unlock(&self->lock);
    return (ssize_t)size;
}

static void show_plot(host *link, const plot *latest)
{
    job *self = owner(link);
    plot *copy = plot_copy(latest);
    pthread_mutex_lock(&self->lock);
    plot *earlier = self->plot;
    self->plot = copy;
    pthread_mutex_unlock(&self->lock);
    plot_destroy(earlier);
}

static void show_readings(host *link, const read_result *readings)
{
    import_candidates_copy(&owner(link)->candidates, readings);
}

static bool set_preference(host *link, const char *key, const char *value, floe_error *error)
{
    job *self = owner(link);
    bool set = preferences_set(&self->preferences, key, value, error);
    self->set_preferences |= set;
    return set;
}

job *job_create(workbench *bench, const command *chosen, word_list *words, floe_error *error)
{
    job *self = FLOE_NEW(job, 1);
    FILE *stream = fopencookie(self, "w", (cookie_io_functions_t){.write = capture});
    if (!stream) {
        floe_error_set(error, FLOE_ERROR_SYSTEM, "cannot start a job: %s", strerror(errno));
        free(self);
        return NULL;
    }
    setvbuf(stream, NULL, _IOLBF, 0);
    self->link.host = (host){.progress = {report},
                             .out = stream,
                             .err = stream,
                             .show_plot = show_plot,
                             .show_readings = show_readings,
                             .set = set_preference,
                             .chosen = &self->preferences.aim};
    self->link.job = self;
    self->bench = bench;
    self->command = chosen;
    self->words = *words;
    *words = (word_list){0};
    self->line = words_join((const char *const *)self->words.words, self->words.count);
    self->started = floe_now();
    self->presses = bench->presses;
    self->preferences = bench->preferences;
    pthread_mutex_init(&self->lock, NULL);
    return self;
}

static void execute(job *self, session *state)
{
    self->succeeded = dispatch_command(self->command, state, &self->link.host,
                                       (const char *const *)self->words.words + 1,
                                       self->words.count - 1, &self->error);
    fflush(self->link.host.out);
}

void job_run_here(job *self)
{
    execute(self, self->bench->session);
}

void job_destroy(job *self)
{
    fclose(self->link.host.out);
    session_destroy(self->session);
    plot_destroy(self->plot);
    import_candidates_free(&self->candidates);
    record_list_free(&self->compared);
    words_free(&self->words);
    pthread_mutex_destroy(&self->lock);
    free(self->output);
    free(self->line);
    free(self);
}

static void run_task(task *base)
{
    job *self = (job *)base;
    execute(self, self->session);
}

static void destroy_task(task *base)
{
    job_destroy((job *)base);
}

void job_start(job *self)
{
    self->session = session_fork(self->bench->session);
    self->task.run = run_task;
    self->task.destroy = destroy_task;
    task_start(&self->bench->tasks, &self->task);
}

char *job_text(job *self)
{
    pthread_mutex_lock(&self->lock);
    const char *cut = self->output_size == MOST_OUTPUT
                          ? "\nThe rest is left out; --output FILE keeps all of it.\n"
                          : "";
    bool failed = self->state == JOB_FAILED;
    char *text = floe_sprintf("%s%s%s%s", self->output ? self->output : "", cut, failed ? "✗ " : "",
                              failed ? self->error.message : "");
    pthread_mutex_unlock(&self->lock);
    return text;
}

plot *job_plot(job *self)
{
    pthread_mutex_lock(&self->lock);
    plot *copy = self->plot ? plot_copy(self->plot) : NULL;
    pthread_mutex_unlock(&self->lock);
    return copy;
}

/* A job's own fraction may start again at each of its steps, so those are counted instead. */
static void count_steps(job_progress *now, bool open_ended)
{
    char *end = NULL;
    const long step = strtol(now->stage, &end, 10);
    const long steps = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    if (*end != ' ' || step < 1 || step > steps || steps == 1)
        return;
    now->step = (int)step;
    now->steps = open_ended ? 0 : (int)steps;
    now->fraction = open_ended ? -1 : (double)(step - 1) / (double)steps;
}

job_progress job_progress_now(job *self)
{
    bool running = self->state == JOB_RUNNING;
    job_progress now = {.fraction = task_fraction(&self->task), .seconds_left = NAN};
    pthread_mutex_lock(&self->lock);
    memcpy(now.stage, self->stage, sizeof now.stage);
    pthread_mutex_unlock(&self->lock);
    count_steps(&now, strstr(self->line, " --until") != NULL);
    now.seconds = (running ? floe_now() : self->ended) - self->started;
    if (running && now.fraction > 0.005 && now.seconds > 0.5)
        now.seconds_left = now.seconds * (1 - now.fraction) / now.fraction;
    return now;
}

bool job_is_ambiguous(const job *work)
{
    return work->state == JOB_FAILED && work->candidates.count > 0;
}

void job_show_output(job *work)
{
    if (job_is_ambiguous(work)) {
        import_choice_open(work->bench, work->line, &work->candidates);
        return;
    }
    char *text = job_text(work);
    plot *figure = job_plot(work);
    pager_open(work->bench, work->line, *text || figure ? text : "It has printed nothing.", figure);
    plot_destroy(figure);
    free(text);
}

void job_list_remove(workbench *bench, int index)
{
    task_drop(&bench->jobs[index]->task);
    bench->job_count--;
    for (int i = index; i < bench->job_count; i++)
        bench->jobs[i] = bench->jobs[i + 1];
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
        bench_say(bench, TONE_PLAIN, "no job is running; press q to quit Floe");
        return;
    }
    task_cancel(&work->task);
    bench_say(bench, TONE_WARNING, "stopping %s", work->line);
}
