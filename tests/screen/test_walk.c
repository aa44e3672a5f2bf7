/*
 * A seeded random walk of keys, mouse events and resizes through every view. FLOE_WALK_STEPS sets
 * its length and FLOE_WALK_SEED its seed. It is meant to run under the sanitizers too.
 */
#include <inttypes.h>
#include <string.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/random.h"
#include "bounds/evaluator.h"
#include "tests/support/scratch.h"
#include "tests/support/screen.h"
#include "ui/tui/jobs/job.h"
#include "ui/tui/prompt/line_editor.h"
#include "ui/tui/prompt/prompt.h"

enum {
    SHORT_WALK = 1000,
    STEPS_IN_A_LIFE = 500, /* of one workbench */
    STEPS_A_JOB_GETS = 40,
    STEPS_BETWEEN_CHECKS = 20,
    STEPS_BETWEEN_REPORTS = 5000,
};

static const char *const designs[] = {
    "ga:32,16",   "rm:64,22 --precoder pac", "info:2:1",   "nr:128,40 --precoder crc:crc6",
    "info:4:0-3", "pw:64,32 --precoder pi",  "ebch:32,16", "pw:256,128",
};

static const char *const named_keys[] = {
    "<Up>",  "<Down>",  "<Left>", "<Right>", "<PgUp>", "<PgDn>", "<Home>", "<End>",
    "<Tab>", "<S-Tab>", "<Esc>",  "<Esc>",   "<BS>",   "<Del>",  "<C-c>",  "<C-r>",
    "<C-l>", "<C-s>",   "<C-w>",  "<C-a>",   "<C-z>",  "<C-u>",  "<C-y>",  "<C-v>",
    "<C-x>", "<C-d>",   "é",      "日",      " ",      "x",      "y",      "n",
};

static const char *const lines[] = {
    "save a",
    "save 'b c'",
    "save",
    "open a",
    "open rm:32,16",
    "open info:8:3,5-7",
    "rm a",
    "open set.txt -N 4",
    "rename a d",
    "tag . t",
    "note . 'a note'",
    "list",
    "eval",
    "weights",
    "compare all",
    "compare a ga:16,8",
    "compare",
    "front 32 16",
    "fronts",
    "simulate --frames 200",
    "simulate --ebn0 0:1:2 --decoder sc --errors 5",
    "suggest --limit d_apx=1",
    "optimise",
    "profile",
    "help",
    "set precoder pi",
    "set precoder crc:crc6",
    "set precoder none",
    "set decoding on",
    "set decoder bp",
    "set channel bec",
    "set figure tsb",
    "new",
    "set ascii on",
    "set ascii off",
    "set ebn0 -20",
    "set ebn0 30",
    "set lambda 0",
    "set list 4",
    "set target 1",
    "set exact-q on",
    "toggle 0-1",
    "pin 1",
    "goto 1",
    "export --format hex",
    "tune 16 8 --list 2",
    "evolve 16 8 --decoder sc",
    "view curves",
};

typedef struct {
    floe_random random;
    int width, height;
    int visits[VIEW_COUNT];
    int checked_figures;
} walker;

#define PICK(self, table) ((table)[floe_random_below(&(self)->random, FLOE_COUNT(table))])

static int below(walker *self, int count)
{
    return floe_random_below(&self->random, count);
}

/* A line that could name a path outside the scratch folder is never run. */
static void press_enter(void)
{
    const char *line = prompt_is_open() ? line_editor_view().text : "";
    screen_send("%s", strchr(line, '/') || strstr(line, "..") ? "<Esc><Esc>" : "<Enter>");
}

static void type_line(walker *self)
{
    screen_send("<Esc><Esc>");
    if (screen_bench()->window_count > 0 || prompt_is_open())
        return;
    char *line = floe_sprintf(":%s", PICK(self, lines));
    screen_send_bytes(line);
    free(line);
    press_enter();
}

static void use_mouse(walker *self)
{
    mouse_action action =
        below(self, 2) ? MOUSE_PRESS : (mouse_action)below(self, MOUSE_WHEEL_DOWN + 1);
    int column = below(self, self->width), row = below(self, self->height);
    for (int times = 1 + below(self, 2); times > 0; times--) {
        screen_mouse(action, column, row);
        if (action == MOUSE_PRESS)
            screen_mouse(MOUSE_RELEASE, below(self, 2) ? column : below(self, self->width), row);
    }
}

static void resize(walker *self)
{
    bool tiny = below(self, 5) == 0;
    self->width = tiny ? 1 + below(self, 70) : 60 + below(self, 120);
    self->height = tiny ? 1 + below(self, 20) : 16 + below(self, 40);
    screen_resize(self->width, self->height);
}

static void take_step(walker *self)
{
    int kind = below(self, 100);
    if (kind < 2)
        resize(self);
    else if (kind < 12)
        use_mouse(self);
    else if (kind < 17)
        type_line(self);
    else if (kind < (prompt_is_open() ? 40 : 21))
        press_enter();
    else if (kind < 25)
        screen_send("%d", 1 + below(self, VIEW_COUNT));
    else if (kind < 55)
        screen_send("%s", PICK(self, named_keys));
    else
        screen_send("%c", ' ' + below(self, '~' - ' ' + 1));
}

/* Whatever is shown as a number is that of the design as it is now. */
static void check_figures(walker *self)
{
    const record *now = screen_bench()->session->document->now;
    if (now->design->length > 64)
        return;
    floe_figures fresh = {0};
    assert_true(floe_evaluate(now->design, &now->settings, NULL, &fresh));
    for (int id = 0; id < FLOE_FIGURE_COUNT; id++) {
        if (now->figures.value[id].status != FLOE_VALUE_KNOWN)
            continue;
        assert_relative(now->figures.value[id].number, fresh.value[id].number, 1e-6);
        self->checked_figures++;
    }
}

static void stop_jobs(void)
{
    const workbench *bench = screen_bench();
    for (int i = 0; i < bench->job_count; i++)
        if (bench->jobs[i]->state == JOB_RUNNING)
            task_cancel(&bench->jobs[i]->task);
}

static uint64_t from_environment(const char *name, uint64_t otherwise)
{
    floe_error error;
    if (getenv(name))
        assert_ok(floe_parse_count(getenv(name), name, &otherwise, &error), error);
    return otherwise;
}

TEST(a_random_walk_neither_crashes_nor_shows_a_stale_figure)
{
    uint64_t steps = from_environment("FLOE_WALK_STEPS", SHORT_WALK);
    walker self = {floe_random_start(from_environment("FLOE_WALK_SEED", 1), 0), 80, 24};
    scratch_text("set.txt", "1 2 3\n");
    for (uint64_t step = 0; step < steps; step++) {
        if (step % STEPS_IN_A_LIFE == 0 || screen_bench()->session->quit)
            screen_start(PICK(&self, designs), self.width, self.height);
        take_step(&self);
        self.visits[screen_bench()->front]++;
        if (step % STEPS_BETWEEN_CHECKS == 0)
            check_figures(&self);
        if (step % STEPS_A_JOB_GETS == 0)
            stop_jobs();
        if ((step + 1) % STEPS_BETWEEN_REPORTS == 0)
            print_message("%" PRIu64 " steps\n", step + 1);
    }
    stop_jobs();
    screen_settle();
    for (int i = 0; i < VIEW_COUNT; i++)
        assert_true(self.visits[i] > 0);
    assert_true(self.checked_figures > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        screen_test(a_random_walk_neither_crashes_nor_shows_a_stale_figure),
    };
    return cmocka_run_group_tests_name("screen/walk", tests, NULL, NULL);
}
