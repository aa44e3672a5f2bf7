#include "ui/tui/frame.h"

#include <string.h>

#include "base/memory.h"
#include "ui/tui/jobs/job.h"
#include "ui/tui/prompt/prompt.h"
#include "ui/tui/views.h"

enum {
    LEAST_WIDTH = 60,
    LEAST_HEIGHT = 16,
    ROOMY_HEIGHT = 30, /* from here on, a message does not hide the hints */
    MOST_MESSAGE_ROWS = 6,
    HINT_GAP = 2,
};

static const char WELCOME[] =
    "Move with the arrows or the mouse. Press s for swaps that lower the FER, or ? for help.";

/* The latest job, at the right of `room`. */
static void draw_activity(const workbench *bench, area room)
{
    job *latest = job_list_latest(bench);
    if (!latest)
        return;
    const job_progress now = job_progress_now(latest);
    int others = job_list_running(bench, true) - 1;
    char text[64];
    int used = snprintf(text, sizeof text, "%.16s", latest->command->name);
    if (now.steps > 0)
        used += snprintf(text + used, 24, " %d/%d", now.step, now.steps);
    else if (now.step > 0)
        used += snprintf(text + used, 24, " point %d", now.step);
    else if (now.fraction >= 0)
        used += snprintf(text + used, 8, " %d%%", (int)(100 * now.fraction));
    if (others > 0)
        used += snprintf(text + used, 16, " +%d", others);
    /* The name goes first, where it would touch the tabs. */
    const char *rest = used > room.width - 2 ? strchr(text, ' ') : NULL;
    int x = draw_right(room, room.width - 1, 0, TONE_ACCENT, rest ? rest + 1 : text);
    int bar = FLOE_MIN(x - 2, 16);
    if (bar >= 4)
        draw_bar(area_part(room, x - bar - 1, 0, bar, 1), now.fraction);
}

static void draw_tabs(workbench *bench, area line)
{
    bool roomy = line.width >= 100;
    int x = line.width < 76 ? 0 : draw_text(line, 1, 0, TONE_ACCENT | STYLE_BOLD, "floe") + 1;
    for (view_id i = 0; i < VIEW_COUNT; i++) {
        int start = x += roomy;
        style front = TONE_SELECTED | STYLE_BOLD;
        x = draw_format(line, x, 0, i == bench->front ? front : TONE_ACCENT, " %d", (int)i + 1);
        x = draw_format(line, x, 0, i == bench->front ? front : TONE_PLAIN, " %s ",
                        bench->views[i]->class->name);
        bench->tabs[i] = area_part(line, start, 0, x - start, 1);
    }
    area_take_left(&line, x);
    area help = area_take_right(&line, 8);
    if (!roomy && job_list_latest(bench)) {
        line.width += help.width;
        help.width = 0;
    }
    draw_activity(bench, line);
    if (help.width == 8)
        draw_text(help, draw_text(help, 1, 0, TONE_ACCENT | STYLE_BOLD, "?"), 0, TONE_PLAIN,
                  " help");
}

/* It grows upward from the bottom of `above`, over the view. */
static void draw_message(const workbench *bench, area above)
{
    area measure = area_part(above, 1, 0, above.width - 2, 0);
    int rows = draw_wrapped(measure, TONE_PLAIN, bench->message);
    area place = area_take_bottom(&above, FLOE_MIN(rows, MOST_MESSAGE_ROWS));
    draw_fill(place, TONE_PLAIN, L' ');
    draw_wrapped(area_part(place, 1, 0, place.width - 2, place.height), bench->message_look,
                 bench->message);
}

/* Draws those of the table's hints that fit, from `x` on, and returns the x after them. */
static int draw_hints(const view *owner, const binding *table, area line, int x)
{
    for (const binding *row = table; row->act; row++) {
        if (!row->hint || (row->applies && !row->applies(owner)) ||
            (row->hinted && !row->hinted(owner)))
            continue;
        key_label key = key_describe(row->keys[0]);
        if (x + (int)strlen(key.text) + 1 + text_width(line.theme, row->hint) > line.width)
            break;
        x = draw_text(line, x, 0, TONE_ACCENT | STYLE_BOLD, key.text);
        x = draw_text(line, x + 1, 0, TONE_PLAIN, row->hint) + HINT_GAP;
    }
    return x;
}

/* As many hints as fit, for the keys that do something now. */
static void draw_hint_line(const workbench *bench, area line)
{
    const view *focus = bench_focus(bench);
    if (bench->window_count == 0) {
        int width = draw_hints(focus, common_keys, area_part(line, 0, 0, line.width, 0), 1);
        draw_hints(focus, common_keys, area_take_right(&line, width - 1), 1);
    }
    draw_hints(focus, focus->class->bindings, line, 1);
}

static void draw_too_small(area screen)
{
    char text[128];
    snprintf(text, sizeof text, "This window is %dx%d; make it at least %dx%d.", screen.width,
             screen.height, LEAST_WIDTH, LEAST_HEIGHT);
    draw_notice(screen, text);
}

void frame_draw(workbench *bench)
{
    terminal_configure(bench->terminal, bench->preferences.ascii, bench->preferences.mouse);
    area screen = terminal_begin_frame(bench->terminal), body = screen;
    bool roomy = screen.height >= ROOMY_HEIGHT;
    draw_tabs(bench, area_take_top(&body, 1));
    area hints = area_take_bottom(&body, 1);
    area_take_bottom(&body, roomy);
    view *front = bench->views[bench->front];
    front->class->draw(front, body);
    for (int i = 0; i < bench->window_count; i++)
        bench->windows[i]->class->draw(bench->windows[i], body);

    int cursor = -1;
    if (prompt_is_open()) {
        cursor = prompt_draw(screen);
    } else {
        draw_hint_line(bench, hints);
        if (roomy && bench->presses == 0)
            draw_text(screen, 1, screen.height - 2, TONE_FAINT, WELCOME);
        if (bench->message)
            draw_message(bench, area_part(screen, 0, 0, screen.width, screen.height - roomy));
    }
    /* The views were laid out all the same, so that keys still find them in order. */
    if (screen.width < LEAST_WIDTH || screen.height < LEAST_HEIGHT) {
        draw_too_small(terminal_begin_frame(bench->terminal));
        cursor = -1;
    }
    terminal_end_frame(cursor, screen.height - 1);
}
