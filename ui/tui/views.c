#include "ui/tui/views.h"

#include "ui/tui/jobs/job.h"
#include "ui/tui/workbench.h"

const view_class *const view_classes[VIEW_COUNT + 1] = {
    [VIEW_EDIT] = &edit_view,     [VIEW_COMPARE] = &compare_view,     [VIEW_FRONTS] = &fronts_view,
    [VIEW_CURVES] = &curves_view, [VIEW_CATALOGUE] = &catalogue_view, [VIEW_JOBS] = &jobs_view,
};

typedef enum {
    DO_PROMPT,
    DO_HELP,
    DO_QUIT,
    DO_STOP,
    DO_SUSPEND,
    DO_REPAINT,
} common_action;

static void show_view(view *self, int place)
{
    self->bench->front = (view_id)place;
}

static void perform(view *self, int action)
{
    workbench *bench = self->bench;
    switch ((common_action)action) {
    case DO_PROMPT:
        bench_prompt(bench, "%s", "");
        break;
    case DO_HELP:
        bench_post(bench, (bench_request){REQUEST_HELP});
        break;
    case DO_QUIT:
        bench_run(bench, "quit");
        break;
    case DO_STOP:
        job_list_stop_latest(bench);
        break;
    case DO_SUSPEND:
        terminal_suspend(bench->terminal);
        break;
    case DO_REPAINT:
        terminal_repaint();
        break;
    }
}

const binding common_keys[] = {
    {{'1', KEYS_THROUGH, '0' + VIEW_COUNT},
     NULL,
     "show the view with that number",
     show_view,
     0,
     NULL},
    {{':'}, "command", "type a command", perform, DO_PROMPT, NULL},
    {{'?', PRESS_F1}, NULL, "explain this view, its keys and the metrics", perform, DO_HELP, NULL},
    {{'q'}, "quit", "quit Floe, or close a window", perform, DO_QUIT, NULL},
    {{CONTROL('c')}, NULL, "stop the latest job", perform, DO_STOP, NULL},
    {{0}},
};

const binding basic_keys[] = {
    {{PRESS_UP, 'k'}, NULL, "move up", view_navigate, MOVE_UP, NULL},
    {{PRESS_DOWN, 'j'}, NULL, "move down", view_navigate, MOVE_DOWN, NULL},
    {{PRESS_LEFT, 'h'},
     NULL,
     "move left; in a table, sort by the previous column",
     view_navigate,
     MOVE_LEFT,
     NULL},
    {{PRESS_RIGHT, 'l'},
     NULL,
     "move right; in a table, sort by the next column",
     view_navigate,
     MOVE_RIGHT,
     NULL},
    {{PRESS_PAGE_UP, CONTROL('b')}, NULL, "move up a page", view_navigate, MOVE_PAGE_UP, NULL},
    {{PRESS_PAGE_DOWN, CONTROL('f')},
     NULL,
     "move down a page",
     view_navigate,
     MOVE_PAGE_DOWN,
     NULL},
    {{PRESS_HOME}, NULL, "go to the start", view_navigate, MOVE_FIRST, NULL},
    {{PRESS_END, 'G'}, NULL, "go to the end", view_navigate, MOVE_LAST, NULL},
    {{CONTROL('z')}, NULL, "suspend Floe; the shell's fg resumes it", perform, DO_SUSPEND, NULL},
    {{CONTROL('l')}, NULL, "redraw the screen", perform, DO_REPAINT, NULL},
    {{0}},
};
