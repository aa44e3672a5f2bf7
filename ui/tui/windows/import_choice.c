#include "ui/tui/windows/import_choice.h"

#include "base/memory.h"
#include "ui/tui/widgets/grid.h"
#include "ui/tui/workbench.h"

enum {
    SHOWN = 2, /* side by side */
    CAPTION_ROWS = 4,
};

typedef struct {
    view view;
    char *line;
    import_candidates candidates;
    int chosen;
    area cards[SHOWN];
} chooser;

static void add(import_candidates *self, const floe_design *design, const char *description,
                const char *option_text)
{
    self->items = FLOE_RESIZE(import_candidate, self->items, self->count + 1);
    self->items[self->count++] = (import_candidate){
        floe_design_copy(design), floe_strdup(description), floe_strdup(option_text)};
}

void import_candidates_copy(import_candidates *self, const read_result *result)
{
    import_candidates_free(self);
    for (int i = 0; i < result->candidate_count; i++) {
        const read_candidate *from = &result->candidates[i];
        add(self, from->design, from->description, from->option_text);
    }
}

void import_candidates_free(import_candidates *self)
{
    for (int i = 0; i < self->count; i++) {
        floe_design_destroy(self->items[i].design);
        free(self->items[i].description);
        free(self->items[i].option_text);
    }
    free(self->items);
    *self = (import_candidates){0};
}

static void release(view *base)
{
    chooser *self = (chooser *)base;
    free(self->line);
    import_candidates_free(&self->candidates);
}

static int first_shown(const chooser *self)
{
    return self->chosen - self->chosen % SHOWN;
}

static void draw_card(const chooser *self, int index, area card)
{
    const import_candidate *shown = &self->candidates.items[index];
    char title[48];
    snprintf(title, sizeof title, "%sreading %d of %d", index == self->chosen ? "▶ " : "",
             index + 1, self->candidates.count);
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
        if (first_shown(self) + c < self->candidates.count)
            draw_card(self, first_shown(self) + c, self->cards[c]);
    }
}

static void navigate(view *base, motion where)
{
    chooser *self = (chooser *)base;
    where = where == MOVE_LEFT ? MOVE_UP : where == MOVE_RIGHT ? MOVE_DOWN : where;
    self->chosen = motion_apply(where, self->chosen, SHOWN, self->candidates.count);
}

static void next(view *base, int unused)
{
    chooser *self = (chooser *)base;
    (void)unused;
    self->chosen = (self->chosen + 1) % self->candidates.count;
}

static void take(view *base, int unused)
{
    chooser *self = (chooser *)base;
    view_close(base, unused);
    bench_run(base->bench, "%s %s", self->line, self->candidates.items[self->chosen].option_text);
}

static bool point(view *base, const mouse_event *mouse)
{
    chooser *self = (chooser *)base;
    for (int c = 0; c < SHOWN && mouse->action == MOUSE_PRESS; c++) {
        int index = first_shown(self) + c;
        if (index >= self->candidates.count ||
            !area_holds(self->cards[c], mouse->column, mouse->row))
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

static const view_class import_choice_window = {
    .name = "Readings",
    .bindings = keys,
    .size = sizeof(chooser),
    .release = release,
    .draw = draw,
    .navigate = navigate,
    .point = point,
};

void import_choice_open(workbench *bench, const char *line, const import_candidates *candidates)
{
    chooser *self = (chooser *)bench_open_window(bench, &import_choice_window);
    self->line = floe_strdup(line);
    for (const import_candidate *from = candidates->items;
         from < candidates->items + candidates->count; from++)
        add(&self->candidates, from->design, from->description, from->option_text);
}
