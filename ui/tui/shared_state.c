#include "ui/tui/shared_state.h"

#include <stdarg.h>
#include <strings.h>

#include "base/memory.h"
#include "store/list_fronts.h"
#include "ui/tui/windows/question.h"

void bench_say(workbench *self, style look, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = floe_vsprintf(format, values);
    va_end(values);
    free(self->message);
    self->message = text;
    self->message_look = look;
}

void bench_fail(workbench *self, const floe_error *error)
{
    bench_say(self, TONE_BAD, "✗ %s", error->message);
}

static int place_of(const workbench *self, const char *name)
{
    for (int i = 0; i < self->view_count; i++)
        if (strcasecmp(self->views[i]->class->name, name) == 0)
            return i;
    return -1;
}

view *bench_view(const workbench *self, const char *name)
{
    int place = place_of(self, name);
    return place < 0 ? NULL : self->views[place];
}

int bench_view_key(const workbench *self, const char *name)
{
    return place_of(self, name) + 1;
}

void bench_show(workbench *self, const char *name)
{
    int place = place_of(self, name);
    if (place >= 0)
        self->front = place;
}

view *bench_focus(const workbench *self)
{
    return self->window_count > 0 ? self->windows[self->window_count - 1]
                                  : self->views[self->front];
}

view *bench_open_window(workbench *self, const view_class *class)
{
    if (self->window_count == MOST_WINDOWS)
        view_destroy(self->windows[--self->window_count]);
    return self->windows[self->window_count++] = view_create(class, self);
}

typedef struct {
    reply reply;
    record *opened;
} pending_open;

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
    bench_show(self, edit_view.name);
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

void bench_edit(workbench *self, record *opened)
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

void bench_compare(workbench *self, const record *design)
{
    bool added = comparison_add(&self->session->comparison, record_copy(design));
    bench_say(self, TONE_PLAIN, "%s %s the comparison, which holds %d; %d shows it",
              record_label(design), added ? "is added to" : "was already in",
              self->session->comparison.count, bench_view_key(self, compare_view.name));
}

catalogue *bench_catalogue(workbench *self, floe_error *error)
{
    return session_existing_catalogue(self->session, error);
}
