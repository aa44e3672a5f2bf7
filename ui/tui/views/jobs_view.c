/* The Jobs view: what runs and has run, and the chosen job's plot and output. */
#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "ui/output/number.h"
#include "ui/tui/jobs/job.h"
#include "ui/tui/widgets/graph.h"
#include "ui/tui/widgets/list.h"
#include "ui/tui/widgets/page.h"

typedef enum {
    COLUMN_NUMBER,
    COLUMN_STATE,
    COLUMN_PROGRESS,
    COLUMN_TIME,
    COLUMN_LEFT,
    COLUMN_LINE,
} job_column;

typedef struct {
    view view;
    list list;  /* the latest first */
    int newest; /* the number of the latest job that it has seen */
} job_board;

static job *job_in_row(const view *self, int row)
{
    return self->bench->jobs[self->bench->job_count - 1 - row];
}

static bool has_jobs(const view *self)
{
    return self->bench->job_count > 0;
}

static job *chosen_job(const view *self)
{
    return job_in_row(self, ((const job_board *)self)->list.cursor);
}

static bool chosen_runs(const view *self)
{
    return has_jobs(self) && chosen_job(self)->state == JOB_RUNNING;
}

static void start(view *base)
{
    static const list_column columns[] = {
        [COLUMN_NUMBER] = {"job", .numeric = true},
        [COLUMN_STATE] = {"state", 8},
        [COLUMN_PROGRESS] = {"done", 4, .numeric = true},
        [COLUMN_TIME] = {"time", 11, .numeric = true},
        [COLUMN_LEFT] = {"left", 11, .numeric = true},
        [COLUMN_LINE] = {"command", 8, 240},
    };
    for (int c = 0; c < FLOE_COUNT(columns); c++)
        list_add_column(&((job_board *)base)->list, columns[c]);
}

static bool poll(view *base)
{
    job_board *self = (job_board *)base;
    list *rows = &self->list;
    rows->count = base->bench->job_count;
    rows->cursor = self->newest == base->bench->jobs_started ? rows->cursor : 0;
    rows->cursor = FLOE_CLAMP(rows->cursor, 0, rows->count - 1);
    self->newest = base->bench->jobs_started;
    return false;
}

static void fill_state(const job *work, list_cell *cell)
{
    static const list_cell states[] = {
        [JOB_RUNNING] = {"running", TONE_ACCENT},
        [JOB_DONE] = {"done", TONE_GOOD},
        [JOB_FAILED] = {"failed", TONE_BAD},
        [JOB_STOPPED] = {"stopped", TONE_WARNING},
    };
    *cell = states[work->state];
    if (work->state == JOB_RUNNING && task_is_cancelled(&work->task))
        list_cell_set(cell, TONE_WARNING, "stopping");
}

static void fill(const view *self, int row, int column, list_cell *cell)
{
    job *work = job_in_row(self, row);
    job_progress now = job_progress_now(work);
    if (column == COLUMN_NUMBER)
        list_cell_set(cell, TONE_FAINT, "%d", work->number);
    else if (column == COLUMN_STATE)
        fill_state(work, cell);
    else if (column == COLUMN_PROGRESS && work->state != JOB_DONE && now.fraction >= 0)
        list_cell_set(cell, TONE_PLAIN, "%d%%", (int)(100 * now.fraction));
    else if (column == COLUMN_TIME)
        list_cell_set(cell, TONE_PLAIN, "%s", number_of_seconds(now.seconds).text);
    else if (column == COLUMN_LEFT && !isnan(now.seconds_left))
        list_cell_set(cell, TONE_PLAIN, "%s", number_of_seconds(now.seconds_left).text);
    else if (column == COLUMN_LINE)
        list_cell_set(cell, TONE_PLAIN, "%s", work->line);
}

/* The end of the output, and the plot in the room that this leaves. */
static void draw_result(job *work, const plot *figure, area inside)
{
    char *text = job_text(work);
    page output = {.first = INT_MAX};
    page_set(&output, text);
    if (figure) {
        int rows = FLOE_MIN(output.count, inside.height / 3);
        graph_draw(area_take_top(&inside, inside.height - rows), figure);
    }
    if (work->state == JOB_FAILED && output.count == 1)
        draw_wrapped(inside, TONE_BAD, text);
    else
        page_draw(&output, inside);
    page_free(&output);
    free(text);
}

static void draw_job(job *work, area box)
{
    plot *figure = job_plot(work);
    /* A small plot has no label on its y axis. */
    char *title = !figure ? floe_strdup(work->line)
                  : strstr(figure->title, figure->y.label)
                      ? floe_strdup(figure->title)
                      : floe_sprintf("%s: %s", figure->title, figure->y.label);
    area inside = draw_box(box, false, title);
    free(title);
    if (work->state == JOB_RUNNING) {
        job_progress now = job_progress_now(work);
        area line = area_take_top(&inside, 1);
        draw_bar(area_take_left(&line, line.width / 3), now.fraction);
        draw_text(line, 2, 0, TONE_PLAIN, now.stage);
    }
    draw_result(work, figure, inside);
    plot_destroy(figure);
}

static void draw(view *base, area body)
{
    job_board *self = (job_board *)base;
    if (!has_jobs(base)) {
        draw_notice(draw_box(body, true, "jobs"),
                    "No job has run yet.\n\nA command that takes time, such as :simulate, :front "
                    "or :tune, runs here while you go on editing.");
        return;
    }
    area box = area_take_top(&body, FLOE_MIN(self->list.count, body.height / 5) + 3);
    list_draw(&self->list, draw_box(box, true, "jobs"), true, base, fill);
    draw_scrollbar(box, self->list.first, self->list.rows, self->list.count);
    draw_job(chosen_job(base), body);
}

static void open_result(view *self, int unused)
{
    (void)unused;
    job_show_output(chosen_job(self));
}

static void stop(view *self, int unused)
{
    (void)unused;
    task_cancel(&chosen_job(self)->task);
}

static void repeat(view *self, int unused)
{
    (void)unused;
    bench_prompt(self->bench, "%s", chosen_job(self)->line);
}

static void clear_ended(view *self, int unused)
{
    (void)unused;
    for (int i = self->bench->job_count - 1; i >= 0; i--)
        if (self->bench->jobs[i]->state != JOB_RUNNING)
            job_list_remove(self->bench, i);
}

static void navigate(view *self, motion where)
{
    list_navigate(&((job_board *)self)->list, where);
}

static bool point(view *self, const mouse_event *mouse)
{
    list_change change = list_point(&((job_board *)self)->list, mouse);
    if (change == LIST_CHOSEN)
        open_result(self, 0);
    return change != LIST_UNTOUCHED;
}

static const binding keys[] = {
    {{'x', CONTROL('c'), PRESS_DELETE},
     "stop",
     "stop the job, keeping the results that it has stored",
     stop,
     0,
     chosen_runs},
    {{PRESS_ENTER}, "output", "show the job's whole output", open_result, 0, has_jobs},
    {{'r'}, "again", "copy the job's command to the prompt", repeat, 0, has_jobs},
    {{'c'}, "clear", "remove the jobs that have ended from the list", clear_ended, 0, has_jobs},
    {{0}},
};

const view_class jobs_view = {
    .name = "Jobs",
    .about = "A command that takes time runs in the background as a job, on the design as it was "
             "when the job started. This view lists the jobs, with the plot and the latest output "
             "of the one under the cursor.",
    .bindings = keys,
    .size = sizeof(job_board),
    .start = start,
    .poll = poll,
    .draw = draw,
    .navigate = navigate,
    .point = point,
};
