#include "ui/tui/workbench.h"

#include <stdarg.h>

#include "base/memory.h"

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

void bench_post(workbench *self, bench_request wanted)
{
    bench_request **last = &self->requests;
    while (*last)
        last = &(*last)->next;
    *last = FLOE_COPY(bench_request, &wanted, 1);
}

void bench_run(workbench *self, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    bench_post(self, (bench_request){REQUEST_RUN, floe_vsprintf(format, values)});
    va_end(values);
}

void bench_prompt(workbench *self, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    bench_post(self, (bench_request){REQUEST_PROMPT, floe_vsprintf(format, values)});
    va_end(values);
}

void bench_edit(workbench *self, record *design)
{
    bench_post(self, (bench_request){REQUEST_EDIT, .design = design});
}

void bench_compare(workbench *self, const record *design)
{
    bool added = comparison_add(&self->session->comparison, record_copy(design));
    bench_say(self, TONE_PLAIN, "%s %s the comparison, which holds %d; view %d shows it",
              record_label(design), added ? "is added to" : "was already in",
              self->session->comparison.count, VIEW_COMPARE + 1);
}

catalogue *bench_catalogue(workbench *self, floe_error *error)
{
    return session_existing_catalogue(self->session, error);
}

bool catalogue_watch_poll(catalogue_watch *self, catalogue *store)
{
    const int64_t generation = catalogue_generation(store);
    const bool changed = !self->current || generation != self->generation;
    *self = (catalogue_watch){generation, true};
    return changed;
}

void step_list_size(view *self, int step)
{
    const int size = self->bench->session->document->now->settings.list;
    bench_run(self->bench, "set list %d",
              FLOE_CLAMP(step > 0 ? 2 * size : size / 2, 1, FLOE_MAX_LIST));
}

void next_chart_order(view *self, int unused)
{
    chart_order *order = &self->bench->preferences.order;
    (void)unused;
    *order = (*order + 1) % CHART_ORDER_COUNT;
}
