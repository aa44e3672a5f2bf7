#include "ui/tui/jobs/runner.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "ui/tui/jobs/job.h"
#include "ui/tui/prompt/commands.h"
#include "ui/tui/prompt/prompt.h"
#include "ui/tui/windows/question.h"

enum {
    MOST_RUNNING = 16,
};

/* What the status line takes. */
enum {
    SHORT_LINES = 2,
    SHORT_BYTES = 400,
};

/* The views that show a command's results, besides Jobs. The user is pointed to the first. */
static const struct {
    const char *command;
    view_id view;
} result_views[] = {
    {"simulate", VIEW_CURVES}, {"simulate", VIEW_COMPARE}, {"fer", VIEW_CURVES},
    {"fer", VIEW_COMPARE},     {"front", VIEW_FRONTS},
};

static bool is_in_sight(const job *work)
{
    const view_id front = work->bench->front;
    for (int i = 0; i < FLOE_COUNT(result_views); i++)
        if (result_views[i].view == front &&
            strcmp(result_views[i].command, work->command->name) == 0)
            return true;
    return front == VIEW_JOBS && work->number > 0;
}

static void announce_start(const job *work)
{
    const char *name = work->command->name;
    view_id best = VIEW_JOBS;
    for (int i = FLOE_COUNT(result_views) - 1; i >= 0; i--)
        if (strcmp(result_views[i].command, name) == 0)
            best = result_views[i].view;
    if (is_in_sight(work))
        bench_say(work->bench, TONE_PLAIN, "%s is running; Ctrl-C stops it", name);
    else
        bench_say(work->bench, TONE_PLAIN,
                  "%s is running; view %d shows its progress, and Ctrl-C stops it", name,
                  (int)best + 1);
}

static bool is_short(const char *text)
{
    int lines = 0;
    for (const char *at = text; *at; at++)
        lines += *at == '\n' || !at[1];
    return lines <= SHORT_LINES && strlen(text) <= SHORT_BYTES;
}

/* The line in which a command that was given a file says that it wrote it, or NULL. */
static const char *written_file_line(const job *work, const char *text)
{
    bool given_file = strstr(work->line, " --plot") || strstr(work->line, " --output") ||
                      strstr(work->line, " -o");
    const char *line = strncmp(text, "wrote ", 6) == 0 ? text : strstr(text, "\nwrote ");
    return given_file && line && is_short(line + (*line == '\n')) ? line + (*line == '\n') : NULL;
}

static void say_ended(const job *work, const char *text, bool brief)
{
    workbench *bench = work->bench;
    const char *name = work->command->name;
    bool done = work->state == JOB_DONE;
    if (brief && !done)
        bench_say(bench, TONE_WARNING, "%s was stopped%s%s", name, *text ? ": " : "", text);
    else if (brief && *text)
        bench_say(bench, TONE_PLAIN, "%s", text);
    else if (!brief && is_in_sight(work))
        bench_say(bench, TONE_GOOD, "%s has %s", name, done ? "finished" : "stopped");
    else if (!brief)
        bench_say(bench, TONE_GOOD, "%s has %s; view %d shows its result", name,
                  done ? "finished" : "stopped", VIEW_JOBS + 1);
}

/* Its result goes to the status line, or to a window if it is long and the user is waiting. */
static void announce_end(job *work, bool waiting)
{
    char *text = job_text(work);
    const char *file = written_file_line(work, text);
    bool brief = file || (is_short(text) && !work->plot);
    bool in_full = waiting && (job_is_ambiguous(work) || (!brief && !is_in_sight(work)));
    if (in_full)
        job_show_output(work);
    if (work->state == JOB_FAILED && !(in_full && job_is_ambiguous(work)))
        bench_fail(work->bench, &work->error);
    else if (!in_full)
        say_ended(work, file ? file : text, brief);
    free(text);
}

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
        bench->front = VIEW_COMPARE;
    else if (waiting && bench->session->document->serial != serial)
        bench->front = VIEW_EDIT;
    if (!work->quiet || work->state == JOB_FAILED)
        announce_end(work, waiting);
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
        announce_start(work);
}

/* Takes over the job, and runs it: at once if its command is instant, else in the background. */
static void run_job(workbench *bench, job *work)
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

bool runner_poll(workbench *bench)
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

static bool has_word(const word_list *words, const char *word)
{
    for (int i = 1; i < words->count; i++)
        if (strcmp(words->words[i], word) == 0)
            return true;
    return false;
}

/* True if it has asked the user, who by agreeing runs the line again with --force. */
static bool ask_before_loss(workbench *bench, const command *chosen, const word_list *words)
{
    bool leaves = strcmp(chosen->name, "quit") == 0;
    bool opens = strcmp(chosen->name, "open") == 0 && words->count > 1;
    if ((!leaves && !opens) || has_word(words, "--force") || has_word(words, "--help"))
        return false;
    const document *edited = bench->session->document;
    bool unsaved = document_is_modified(edited), working = job_list_running(bench, false) > 0;
    if (!unsaved && !(leaves && working))
        return false;
    char *rest = words_join((const char *const *)words->words + 1, words->count - 1);
    char *forced = floe_sprintf("%s --force %s", chosen->name, rest);
    if (!unsaved)
        question_confirm(bench, forced, "A job is still running. Stop it and leave?");
    else
        question_confirm(bench, forced, "%s has unsaved changes. Discard them%s and %s%s?",
                         record_label(edited->now), leaves && working ? ", stop the jobs" : "",
                         leaves ? "leave" : "open ", leaves ? "" : rest);
    free(forced);
    free(rest);
    return true;
}

static bool run_words(workbench *bench, word_list *words, bool quiet, floe_error *error)
{
    const command *chosen = prompt_command_for(words);
    if (!chosen)
        chosen = command_find(words->words[0], error);
    if (!chosen)
        return false;
    if (ask_before_loss(bench, chosen, words))
        return true;
    job *work = job_create(bench, chosen, words, error);
    if (!work)
        return false;
    work->quiet = quiet;
    run_job(bench, work);
    return true;
}

void runner_run_line(workbench *bench, const char *line, bool quiet)
{
    word_list words = {0};
    floe_error error;
    if (!words_split(line, &words, &error) ||
        (words.count > 0 && !run_words(bench, &words, quiet, &error)))
        bench_fail(bench, &error);
    words_free(&words);
}
