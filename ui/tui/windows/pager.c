#include "ui/tui/windows/pager.h"

#include "base/memory.h"
#include "ui/tui/widgets/graph.h"
#include "ui/tui/widgets/page.h"
#include "ui/tui/workbench.h"

enum {
    LEAST_PLOT_ROWS = 11,
    BEST_PLOT_ROWS = 24,
    BEST_PLOT_COLUMNS = 100,
};

typedef struct {
    view view;
    char *title;
    page page;
    plot *figure;
} pager;

static void release(view *base)
{
    pager *self = (pager *)base;
    free(self->title);
    page_free(&self->page);
    plot_destroy(self->figure);
}

static void draw(view *base, area body)
{
    pager *self = (pager *)base;
    int width = FLOE_MAX(self->page.width, self->figure ? BEST_PLOT_COLUMNS : 40) + 4;
    int height = self->page.count + (self->figure ? BEST_PLOT_ROWS : 0) + 2;
    area box = area_centre(body, width, height);
    area inside = draw_box(box, true, self->title);
    if (self->page.width > inside.width) {
        /* The sides give way to text that is laid out for the whole width. */
        inside = area_part(box, 0, 1, box.width, inside.height);
        draw_fill(inside, TONE_PLAIN, L' ');
    }
    if (self->figure) {
        int rows = FLOE_MAX(inside.height - self->page.count - 1, LEAST_PLOT_ROWS);
        graph_draw(area_take_bottom(&inside, FLOE_MIN(rows, inside.height - 3)), self->figure);
        area_take_bottom(&inside, 1);
    }
    draw_scrollbar(box, FLOE_CLAMP(self->page.first, 0, self->page.count - inside.height),
                   inside.height, self->page.count);
    page_draw(&self->page, inside);
    if (self->page.first + inside.height < self->page.count)
        draw_box_note(box, true, TONE_ACCENT, "↓ more");
}

static void navigate(view *self, motion where)
{
    page_navigate(&((pager *)self)->page, where);
}

static bool overflows(const view *base)
{
    const page *text = &((const pager *)base)->page;
    return text->count > text->place.height;
}

static const binding keys[] = {
    {{'q', PRESS_ESCAPE, PRESS_ENTER}, "close", "close", view_close, 0, NULL},
    {{'?', CONTROL('c')}, NULL, "close", view_close, 0, NULL},
    {{' '}, "next page", "a page down", view_navigate, MOVE_PAGE_DOWN, overflows},
    {{'b'}, "back", "a page up", view_navigate, MOVE_PAGE_UP, overflows},
    {{0}},
};

static const view_class pager_window = {
    .name = "Pager",
    .bindings = keys,
    .gives_way = true,
    .size = sizeof(pager),
    .release = release,
    .draw = draw,
    .navigate = navigate,
};

void pager_open(workbench *bench, const char *title, const char *text, const plot *figure)
{
    pager *self = (pager *)bench_open_window(bench, &pager_window);
    self->title = floe_strdup(title);
    self->figure = figure ? plot_copy(figure) : NULL;
    page_set(&self->page, text);
}

void pager_open_with_headings(workbench *bench, const char *title, const char *text)
{
    pager_open(bench, title, text, NULL);
    ((pager *)bench_focus(bench))->page.headings = true;
}
