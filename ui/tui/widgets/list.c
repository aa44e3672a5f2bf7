#include "ui/tui/widgets/list.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

enum {
    GAP = 2
};

void list_add_column(list *self, list_column column)
{
    if (self->column_count == LIST_MOST_COLUMNS)
        return;
    column.width = FLOE_MAX(column.width, (int)strlen(column.title) + column.sortable);
    self->columns[self->column_count++] = column;
}

/* Gives its least width to each column that fits, and returns the room that is left. */
static int fit_columns(list *self, int room)
{
    bool full = false;
    for (int c = 0; c < self->column_count; c++) {
        self->widths[c] = 0;
        if (c > 0 && c <= self->hidden_columns)
            continue;
        int needed = self->columns[c].width + (c > 0 ? GAP : 0);
        full = full || (c > 0 && needed > room);
        if (!full) {
            self->widths[c] = self->columns[c].width;
            room -= needed;
        }
    }
    return room;
}

static void lay_out_columns(list *self)
{
    int room = 0;
    for (self->hidden_columns = 0;; self->hidden_columns++) {
        room = fit_columns(self, self->place.width);
        if (self->widths[self->sort_column] > 0 || self->hidden_columns + 1 >= self->sort_column)
            break;
    }
    for (int c = 0, x = 0; c < self->column_count; c++) {
        if (self->widths[c] == 0)
            continue;
        int more = FLOE_CLAMP(self->columns[c].most - self->widths[c], 0, room);
        self->widths[c] += more;
        room -= more;
        self->starts[c] = x;
        x += self->widths[c] + GAP;
    }
}

void list_lay_out(list *self, area place)
{
    self->place = place;
    self->rows = FLOE_MAX(place.height - 1, 1);
    self->cursor = FLOE_CLAMP(self->cursor, 0, self->count - 1);
    self->first = FLOE_CLAMP(self->first, self->cursor - self->rows + 1, self->cursor);
    self->first = FLOE_CLAMP(self->first, 0, self->count - self->rows);
    lay_out_columns(self);
}

static void draw_cell(const list *self, int column, int y, const list_cell *cell)
{
    area place = area_part(self->place, self->starts[column], y, self->widths[column], 1);
    if (self->columns[column].numeric)
        draw_right(place, place.width, 0, cell->look, cell->text);
    else
        draw_text(place, 0, 0, cell->look, cell->text);
}

static void draw_titles(const list *self)
{
    for (int c = 0; c < self->column_count; c++) {
        const list_column *column = &self->columns[c];
        list_cell cell;
        if (column->sortable && c == self->sort_column)
            list_cell_set(&cell, TONE_ACCENT | STYLE_BOLD, "%s%s", column->title,
                          self->descending ? "▼" : "▲");
        else
            list_cell_set(&cell, TONE_FAINT, "%s", column->title);
        draw_cell(self, c, 0, &cell);
    }
    /* In the margin of the box around it. */
    area margins = self->place;
    margins.left--;
    margins.width += 2;
    int last = self->column_count - 1;
    if (self->hidden_columns > 0)
        draw_glyph(margins, 0, 0, TONE_ACCENT, L'‹');
    if (last >= 0 && self->widths[last] == 0 && self->columns[last].sortable)
        draw_glyph(margins, margins.width - 1, 0, TONE_ACCENT, L'›');
}

void list_draw(list *self, area place, bool focused, const view *owner,
               void (*fill)(const view *owner, int row, int column, list_cell *cell))
{
    list_lay_out(self, place);
    draw_titles(self);
    for (int row = self->first; row < FLOE_MIN(self->count, self->first + self->rows); row++) {
        int y = row - self->first + 1;
        bool lit = row == self->cursor && focused;
        if (lit)
            draw_fill(area_part(place, 0, y, place.width, 1), TONE_SELECTED, L' ');
        for (int c = 0; c < self->column_count; c++) {
            if (self->widths[c] == 0)
                continue;
            list_cell cell = {.look = TONE_PLAIN};
            fill(owner, row, c, &cell);
            if (lit)
                cell.look = TONE_SELECTED | (cell.look & STYLE_BOLD);
            else if (row == self->cursor && c == 0)
                cell.look |= STYLE_UNDERLINE;
            draw_cell(self, c, y, &cell);
        }
    }
}

void list_cell_set(list_cell *cell, style look, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(cell->text, sizeof cell->text, format, values);
    va_end(values);
    cell->look = look;
}

static list_change sort_by(list *self, int column)
{
    self->descending = column == self->sort_column && !self->descending;
    self->sort_column = column;
    return LIST_RESORTED;
}

list_change list_navigate(list *self, motion where)
{
    if (where != MOVE_LEFT && where != MOVE_RIGHT) {
        self->cursor = motion_apply(where, self->cursor, self->rows, self->count);
        return LIST_MOVED;
    }
    int step = where == MOVE_LEFT ? -1 : 1;
    for (int c = self->sort_column + step; c >= 0 && c < self->column_count; c += step)
        if (self->columns[c].sortable)
            return sort_by(self, c);
    return LIST_UNTOUCHED;
}

list_change list_point(list *self, const mouse_event *mouse)
{
    if (mouse->action != MOUSE_PRESS || !area_holds(self->place, mouse->column, mouse->row))
        return LIST_UNTOUCHED;
    int x = mouse->column - self->place.left, y = mouse->row - self->place.top;
    if (y == 0) {
        for (int c = 0; c < self->column_count; c++)
            if (self->columns[c].sortable && x >= self->starts[c] &&
                x < self->starts[c] + self->widths[c])
                return sort_by(self, c);
        return LIST_UNTOUCHED;
    }
    int row = self->first + y - 1;
    if (row >= self->count)
        return LIST_UNTOUCHED;
    bool again = row == self->cursor;
    self->cursor = row;
    return again ? LIST_CHOSEN : LIST_MOVED;
}
