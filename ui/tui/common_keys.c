#include "ui/tui/jobs/issue.h"
#include "ui/tui/jobs/job_list.h"
#include "ui/tui/prompt/prompt.h"
#include "ui/tui/shared_state.h"
#include "ui/tui/windows/help.h"

typedef enum {
    DO_PROMPT,
    DO_HELP,
    DO_QUIT,
    DO_STOP,
    DO_SUSPEND,
    DO_REPAINT,
} common_action;

static void navigate(view *self, int where)
{
    if (self->class->navigate)
        self->class->navigate(self, (motion)where);
}

static void show_view(view *self, int place)
{
    if (place < self->bench->view_count)
        self->bench->front = place;
}

static void perform(view *self, int action)
{
    workbench *bench = self->bench;
    switch ((common_action)action) {
    case DO_PROMPT:
        prompt_command(bench, "%s", "");
        break;
    case DO_HELP:
        help_open(bench);
        break;
    case DO_QUIT:
        issue_line(bench, "quit");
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
    {{'1', KEYS_THROUGH, '6'}, NULL, "show that view", show_view, 0, NULL},
    {{':'}, "command", "type a command", perform, DO_PROMPT, NULL},
    {{'?', PRESS_F1}, NULL, "help on the keys and the figures", perform, DO_HELP, NULL},
    {{'q'}, "quit", "leave Floe, or close a window", perform, DO_QUIT, NULL},
    {{CONTROL('c')}, NULL, "stop the latest job", perform, DO_STOP, NULL},
    {{0}},
};

const binding basic_keys[] = {
    {{PRESS_UP, 'k'}, NULL, "up", navigate, MOVE_UP, NULL},
    {{PRESS_DOWN, 'j'}, NULL, "down", navigate, MOVE_DOWN, NULL},
    {{PRESS_LEFT, 'h'},
     NULL,
     "left; in a table, sort by the column before",
     navigate,
     MOVE_LEFT,
     NULL},
    {{PRESS_RIGHT, 'l'},
     NULL,
     "right; in a table, sort by the next column",
     navigate,
     MOVE_RIGHT,
     NULL},
    {{PRESS_PAGE_UP, CONTROL('b')}, NULL, "a page back", navigate, MOVE_PAGE_UP, NULL},
    {{PRESS_PAGE_DOWN, CONTROL('f')}, NULL, "a page on", navigate, MOVE_PAGE_DOWN, NULL},
    {{PRESS_HOME}, NULL, "to the start", navigate, MOVE_FIRST, NULL},
    {{PRESS_END, 'G'}, NULL, "to the end", navigate, MOVE_LAST, NULL},
    {{CONTROL('z')}, NULL, "back to the shell, until fg", perform, DO_SUSPEND, NULL},
    {{CONTROL('l')}, NULL, "draw the screen afresh", perform, DO_REPAINT, NULL},
    {{0}},
};
