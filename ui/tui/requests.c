#include "ui/tui/requests.h"

#include "base/memory.h"
#include "store/list_fronts.h"
#include "ui/tui/help.h"
#include "ui/tui/jobs/job.h"
#include "ui/tui/jobs/runner.h"
#include "ui/tui/prompt/prompt.h"
#include "ui/tui/windows/question.h"

typedef struct {
    reply reply;
    record *opened;
} pending_open;

/* A saved design brings its own settings, and says so; any other keeps those in force. */
static void open_now(workbench *self, record *opened)
{
    const floe_design *design = opened->design;
    if (!opened->has_settings)
        opened->settings = floe_settings_for(design);
    if (!opened->has_settings || !(*opened->name || names_tuned_point(opened->origin)))
        session_keep_settings(self->session, opened);
    opened->has_settings = true;
    const settings_news news = session_settings_news(self->session, opened);
    if (*news.text)
        bench_say(self, TONE_WARNING, "%s %s", record_label(opened), news.text);
    session_open(self->session, opened);
    self->front = VIEW_EDIT;
}

static void open_if_agreed(reply *base, workbench *bench, answer given)
{
    pending_open *self = (pending_open *)base;
    if (given == ANSWER_YES)
        open_now(bench, self->opened);
    else
        record_destroy(self->opened);
    free(self);
}

void open_in_editor(workbench *self, record *opened)
{
    const document *edited = self->session->document;
    if (!edited || !document_is_modified(edited)) {
        open_now(self, opened);
        return;
    }
    pending_open *pending = FLOE_NEW(pending_open, 1);
    *pending = (pending_open){{open_if_agreed}, opened};
    question_ask(self, &pending->reply, "%s has unsaved changes. Discard them and open %s?",
                 record_label(edited->now), record_label(opened));
}

static void serve(workbench *bench, const bench_request *wanted)
{
    switch (wanted->kind) {
    case REQUEST_RUN:
    case REQUEST_RUN_QUIETLY:
        runner_run_line(bench, wanted->text, wanted->kind == REQUEST_RUN_QUIETLY);
        break;
    case REQUEST_EXPLAIN:
        if (job_list_latest(bench) && !(bench->message && bench->message_look == TONE_BAD))
            bench_say(bench, TONE_PLAIN, "%s", wanted->text);
        break;
    case REQUEST_PROMPT:
        prompt_open_command(bench, wanted->text);
        break;
    case REQUEST_FILTER:
        prompt_open_filter(bench->views[bench->front], wanted->text);
        break;
    case REQUEST_EDIT:
        open_in_editor(bench, wanted->design);
        break;
    case REQUEST_HELP:
        help_open(bench);
        break;
    }
}

bool requests_serve(workbench *bench)
{
    const bool any = bench->requests != NULL;
    while (bench->requests) {
        bench_request *first = bench->requests;
        bench->requests = first->next;
        serve(bench, first);
        free(first->text);
        free(first);
    }
    return any;
}
