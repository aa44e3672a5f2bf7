#include "ui/tui/jobs/job_news.h"

#include <string.h>

#include "base/memory.h"
#include "ui/tui/windows/pager.h"

/* What the status line takes. */
enum {
    SHORT_LINES = 2,
    SHORT_BYTES = 400,
};

/* Besides the Jobs view. The first for a command is the one that the user is pointed to. */
static const struct {
    const char *command;
    const view_class *view;
} showings[] = {
    {"simulate", &curves_view}, {"simulate", &compare_view}, {"fer", &curves_view},
    {"fer", &compare_view},     {"front", &fronts_view},
};

static bool is_in_sight(const job *work)
{
    const view_class *front = work->bench->views[work->bench->front]->class;
    for (int i = 0; i < FLOE_COUNT(showings); i++)
        if (showings[i].view == front && strcmp(showings[i].command, work->command->name) == 0)
            return true;
    return front == &jobs_view && work->number > 0;
}

void job_news_of_start(const job *work)
{
    const char *name = work->command->name;
    const view_class *best = &jobs_view;
    for (int i = FLOE_COUNT(showings) - 1; i >= 0; i--)
        if (strcmp(showings[i].command, name) == 0)
            best = showings[i].view;
    if (is_in_sight(work))
        bench_say(work->bench, TONE_PLAIN, "%s is running; Ctrl-C stops it", name);
    else
        bench_say(work->bench, TONE_PLAIN, "%s is running; %d shows how it goes, Ctrl-C stops it",
                  name, bench_view_key(work->bench, best->name));
}

static bool is_ambiguous(const job *work)
{
    return work->state == JOB_FAILED && work->readings.count > 0;
}

void job_news_in_full(job *work)
{
    if (is_ambiguous(work)) {
        readings_open(work->bench, work->line, &work->readings);
        return;
    }
    char *text = job_text(work);
    plot *figure = job_plot(work);
    pager_open(work->bench, work->line, *text || figure ? text : "It has printed nothing.", figure);
    plot_destroy(figure);
    free(text);
}

static bool is_short(const char *text)
{
    int lines = 0;
    for (const char *at = text; *at; at++)
        lines += *at == '\n' || !at[1];
    return lines <= SHORT_LINES && strlen(text) <= SHORT_BYTES;
}

/* The line in which a command that was given a file says that it wrote it, or NULL. */
static const char *word_of_file(const job *work, const char *text)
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
        bench_say(bench, TONE_GOOD, "%s has %s; %d shows its result", name,
                  done ? "finished" : "stopped", bench_view_key(bench, jobs_view.name));
}

void job_news_of_end(job *work, bool user_is_waiting)
{
    char *text = job_text(work);
    const char *file = word_of_file(work, text);
    bool brief = file || (is_short(text) && !work->plot);
    bool in_full = user_is_waiting && (is_ambiguous(work) || (!brief && !is_in_sight(work)));
    if (in_full)
        job_news_in_full(work);
    if (work->state == JOB_FAILED && !(in_full && is_ambiguous(work)))
        bench_fail(work->bench, &work->error);
    else if (!in_full)
        say_ended(work, file ? file : text, brief);
    free(text);
}
