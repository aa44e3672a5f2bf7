#include "ui/tui/windows/question.h"

#include <stdarg.h>

#include "base/memory.h"
#include "ui/tui/workbench.h"

enum {
    TEXT_WIDTH = 56
};

typedef struct {
    view view;
    reply *listener; /* NULL once it has been answered */
    char text[1024];
} question;

static void give(view *base, int given)
{
    question *self = (question *)base;
    reply *listener = self->listener;
    self->listener = NULL;
    base->closed = true;
    if (listener)
        listener->give(listener, base->bench, (answer)given);
}

static void release(view *self)
{
    give(self, ANSWER_NONE);
}

static void draw(view *base, area body)
{
    const question *self = (question *)base;
    int rows = draw_wrapped(area_part(body, 0, 0, TEXT_WIDTH, 0), TONE_PLAIN, self->text);
    area inside = draw_box(area_centre(body, TEXT_WIDTH + 6, rows + 5), true, NULL);
    area answers = area_take_bottom(&inside, 1);
    draw_wrapped(area_part(inside, 1, 1, TEXT_WIDTH, rows), TONE_PLAIN, self->text);
    int x = draw_text(answers, 1, 0, TONE_ACCENT | STYLE_BOLD, "y");
    x = draw_text(answers, x, 0, TONE_PLAIN, " yes    ");
    x = draw_text(answers, x, 0, TONE_ACCENT | STYLE_BOLD, "n");
    draw_text(answers, x, 0, TONE_PLAIN, " no");
}

static const binding keys[] = {
    {{'y', 'Y'}, "yes", "yes", give, ANSWER_YES, NULL},
    {{'n', 'N'}, "no", "no", give, ANSWER_NO, NULL},
    {{PRESS_ESCAPE, CONTROL('c')}, "not now", "leave it unanswered", give, ANSWER_NONE, NULL},
    {{0}},
};

static const view_class question_window = {
    .name = "Question",
    .bindings = keys,
    .size = sizeof(question),
    .release = release,
    .draw = draw,
};

FLOE_PRINTF(3, 0)
static void ask(workbench *bench, reply *listener, const char *format, va_list values)
{
    question *self = (question *)bench_open_window(bench, &question_window);
    self->listener = listener;
    vsnprintf(self->text, sizeof self->text, format, values);
}

void question_ask(workbench *bench, reply *listener, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    ask(bench, listener, format, values);
    va_end(values);
}

typedef struct {
    reply reply;
    char *line;
} pending_line;

static void run_if_agreed(reply *base, workbench *bench, answer given)
{
    pending_line *self = (pending_line *)base;
    if (given == ANSWER_YES)
        bench_run(bench, "%s", self->line);
    free(self->line);
    free(self);
}

void question_confirm(workbench *bench, const char *line, const char *format, ...)
{
    pending_line *pending = FLOE_NEW(pending_line, 1);
    *pending = (pending_line){{run_if_agreed}, floe_strdup(line)};
    va_list values;
    va_start(values, format);
    ask(bench, &pending->reply, format, values);
    va_end(values);
}
