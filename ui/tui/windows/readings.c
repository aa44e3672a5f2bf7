#include "ui/tui/windows/readings.h"

#include "base/memory.h"
#include "ui/tui/jobs/issue.h"
#include "ui/tui/shared_state.h"
#include "ui/tui/widgets/grid.h"

enum {
    SHOWN = 2, /* side by side */
    CAPTION_ROWS = 4,
};

typedef struct {
    view view;
    char *line;
    reading_list readings;
    int chosen;
    area cards[SHOWN];
} chooser;

static void add(reading_list *self, const floe_design *design, const char *description,
                const char *option_text)
{
    self->items = FLOE_RESIZE(reading, self->items, self->count + 1);
    self->items[self->count++] =
        (reading){floe_design_copy(design), floe_strdup(description), floe_strdup(option_text)};
}

void readings_keep(reading_list *self, const read_result *result)
{
    readings_free(self);
    for (int i = 0; i < result->candidate_count; i++) {
        const read_candidate *from = &result->candidates[i];
        add(self, from->design, from->description, from->option_text);
    }
}

void readings_free(reading_list *self)
{
    for (int i = 0; i < self->count; i++) {
        floe_design_destroy(self->items[i].design);
        free(self->items[i].description);
        free(self->items[i].option_text);
    }
    free(self->items);
    *self = (reading_list){0};
}

static void release(view *base)
{
    chooser *self = (chooser *)base;
    free(self->line);
    readings_free(&self->readings);
}

static int first_shown(const chooser *self)
{
    return self->chosen - self->chosen % SHOWN;
}

static void draw_card(const chooser *self, int index, area card)
{
    const reading *shown = &self->readings.items[index];
    char title[48];
    snprintf(title, sizeof title, "%sreading %d of %d", index == self->chosen ? "▶ " : "",
             index + 1, self->readings.count);
    area inside = draw_box(card, index == self->chosen, title);
    area caption = area_take_bottom(&inside, CAPTION_ROWS);
    draw_text(area_take_bottom(&caption, 1), 0, 0, TONE_ACCENT, shown->option_text);
    draw_wrapped(caption, TONE_PLAIN, shown->description);
    grid_show(inside, &(grid_content){.length = shown->design->length, .set = shown->design->set});
}

static void draw(view *base, area body)
{
    chooser *self = (chooser *)base;
    area inside = draw_box(area_centre(body, 140, 30), true, self->line);
    draw_wrapped(area_take_top(&inside, 2), TONE_PLAIN,
                 "The file can be read in more than one way. Which is meant? The charts run by "
                 "index, with ■ frozen and · information.");
    int width = inside.width / SHOWN;
    for (int c = 0; c < SHOWN; c++) {
        self->cards[c] = area_take_left(&inside, width);
        if (first_shown(self) + c < self->readings.count)
            draw_card(self, first_shown(self) + c, self->cards[c]);
    }
}

static void navigate(view *base, motion where)
{
    chooser *self = (chooser *)base;
    where = where == MOVE_LEFT ? MOVE_UP : where == MOVE_RIGHT ? MOVE_DOWN : where;
    self->chosen = motion_apply(where, self->chosen, SHOWN, self->readings.count);
}

static void next(view *base, int unused)
{
    chooser *self = (chooser *)base;
    (void)unused;
    self->chosen = (self->chosen + 1) % self->readings.count;
}

static void take(view *base, int unused)
{
    chooser *self = (chooser *)base;
    view_close(base, unused);
    issue_format(base->bench, "%s %s", self->line, self->readings.items[self->chosen].option_text);
}

static bool point(view *base, const mouse_event *mouse)
{
    chooser *self = (chooser *)base;
    for (int c = 0; c < SHOWN && mouse->action == MOUSE_PRESS; c++) {
        int index = first_shown(self) + c;
        if (index >= self->readings.count || !area_holds(self->cards[c], mouse->column, mouse->row))
            continue;
        if (index == self->chosen)
            take(base, 0);
        self->chosen = index;
        return true;
    }
    return false;
}

static const binding keys[] = {
    {{PRESS_ENTER}, "read it this way", "take the reading", take, 0, NULL},
    {{PRESS_TAB}, "next reading", "the next reading", next, 0, NULL},
    {{PRESS_ESCAPE, 'q', CONTROL('c')}, "cancel", "take none", view_close, 0, NULL},
    {{0}},
};

static const view_class readings_window = {
    .name = "Readings",
    .bindings = keys,
    .size = sizeof(chooser),
    .release = release,
    .draw = draw,
    .navigate = navigate,
    .point = point,
};

void readings_open(workbench *bench, const char *line, const reading_list *readings)
{
    chooser *self = (chooser *)bench_open_window(bench, &readings_window);
    self->line = floe_strdup(line);
    for (const reading *from = readings->items; from < readings->items + readings->count; from++)
        add(&self->readings, from->design, from->description, from->option_text);
}
