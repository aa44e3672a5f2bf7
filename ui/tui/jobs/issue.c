#include "ui/tui/jobs/issue.h"

#include <stdarg.h>
#include <string.h>

#include "base/memory.h"
#include "ui/tui/jobs/job_list.h"
#include "ui/tui/jobs/own_commands.h"
#include "ui/tui/windows/question.h"

static bool has_word(const word_list *words, const char *word)
{
    for (int i = 1; i < words->count; i++)
        if (strcmp(words->words[i], word) == 0)
            return true;
    return false;
}

/* True if it has asked the user, who by agreeing issues the line again with --force. */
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
    const command *chosen = own_command_for(words);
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
    job_list_run(bench, work);
    return true;
}

static void issue(workbench *bench, const char *line, bool quiet)
{
    word_list words = {0};
    floe_error error;
    if (!words_split(line, &words, &error) ||
        (words.count > 0 && !run_words(bench, &words, quiet, &error)))
        bench_fail(bench, &error);
    words_free(&words);
}

void issue_line(workbench *bench, const char *line)
{
    issue(bench, line, false);
}

void issue_quietly(workbench *bench, const char *line)
{
    issue(bench, line, true);
}

void issue_format(workbench *bench, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *line = floe_vsprintf(format, values);
    va_end(values);
    issue_line(bench, line);
    free(line);
}
