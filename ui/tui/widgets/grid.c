#include "ui/tui/widgets/grid.h"

#include <stdio.h>

#include "base/bits.h"
#include "base/memory.h"

/* Past the last of these, each step doubles the channels in a cell. */
enum {
    ZOOM_TILES,   /* numbered, two rows high */
    ZOOM_NUMBERS, /* numbered, one row high */
    ZOOM_SPACED,  /* a glyph and a gap */
    ZOOM_PACKED,  /* a glyph */
};

static int digits_of(int length)
{
    return snprintf(NULL, 0, "%d", length - 1);
}

static int farthest_zoom(int length)
{
    return ZOOM_PACKED + FLOE_MAX(floe_log2(length) - 4, 0);
}

/* Sets the cells for the zoom, and returns whether all the columns fit. */
static bool shape(grid *self, area room)
{
    int zoom = self->zoom;
    self->cell_width = zoom <= ZOOM_NUMBERS  ? digits_of(self->length) + 2 + (zoom == ZOOM_TILES)
                       : zoom == ZOOM_SPACED ? 2
                                             : 1;
    self->cell_height = zoom == ZOOM_TILES ? 2 : 1;
    self->per_cell = 1 << FLOE_MAX(zoom - ZOOM_PACKED, 0);
    int cells = self->length / self->per_cell;
    /* A column before the first cell holds the cursor's bracket. */
    int room_columns = FLOE_MAX((room.width - (self->cell_width > 1)) / self->cell_width, 1);
    /* Rows come in powers of two, so that the index's bits show as a pattern. */
    int most_rows = FLOE_MIN(1 << floe_log2(FLOE_MAX(room.height / self->cell_height, 1)), cells);
    self->rows = FLOE_MIN(1 << floe_log2(cells) / 2, most_rows);
    while (self->rows < most_rows && cells / self->rows > room_columns)
        self->rows *= 2;
    self->columns = cells / self->rows;
    self->shown_columns = FLOE_MIN(self->columns, room_columns);
    return self->columns <= room_columns;
}

static int places_in_column(const grid *self)
{
    return self->rows * self->per_cell;
}

void grid_lay_out(grid *self, area room, int length, int follow)
{
    self->length = length;
    self->zoom = self->zoomed ? FLOE_CLAMP(self->zoom, 0, farthest_zoom(length)) : 0;
    while (!shape(self, room) && !self->zoomed && self->zoom < farthest_zoom(length))
        self->zoom++;
    if (follow >= 0) {
        int column = follow / places_in_column(self), shown = self->shown_columns;
        int margin = FLOE_MIN(2, (shown - 1) / 2);
        if (column < self->first_column - 1 || column > self->first_column + shown)
            self->first_column = column - shown / 2;
        self->first_column =
            FLOE_CLAMP(self->first_column, column + margin - shown + 1, column - margin);
    }
    self->first_column = FLOE_CLAMP(self->first_column, 0, self->columns - self->shown_columns);
    self->place = area_centre(room, self->shown_columns * self->cell_width + (self->cell_width > 1),
                              self->rows * self->cell_height);
}

grid_accent grid_change_accent(bool in_set)
{
    return (grid_accent){in_set ? L'○' : L'◆', TONE_WARNING | STYLE_BOLD, .urgency = 1};
}

static int channel_at(const grid_content *content, int place)
{
    return content->channels ? content->channels[place] : place;
}

static grid_accent accent_of(const grid_content *content, int channel)
{
    if (content->accents && (content->accents[channel].glyph || content->accents[channel].look))
        return content->accents[channel];
    if (content->reference && content->reference[channel] != content->set[channel])
        return grid_change_accent(content->set[channel]);
    return (grid_accent){0};
}

static wchar_t state_glyph(const grid *self, int frozen, bool first_frozen)
{
    if (frozen == 0)
        return L'·';
    if (frozen == self->per_cell)
        return self->zoom == ZOOM_SPACED ? L'■' : L'█';
    if (self->per_cell == 2)
        return first_frozen ? L'▀' : L'▄';
    if (!self->place.theme->unicode)
        return L'▒';
    return L"░▒▓"[3 * frozen / self->per_cell];
}

/* Beside a channel's number, a digit of full size would read as part of it. */
static wchar_t lowered(const grid *self, wchar_t label)
{
    if (label > L'9')
        return label;
    return self->place.theme->unicode ? L'₀' + (label - L'0') : L' ';
}

/* How the cell that starts at this place is drawn. */
static grid_accent cell_at(const grid *self, const grid_content *content, int first)
{
    grid_accent cell = accent_of(content, channel_at(content, first));
    bool first_frozen = !content->set[channel_at(content, first)];
    int frozen = first_frozen;
    for (int place = first + 1; place < first + self->per_cell; place++) {
        int channel = channel_at(content, place);
        grid_accent accent = accent_of(content, channel);
        frozen += !content->set[channel];
        if (accent.urgency > cell.urgency || (accent.look && !cell.look))
            cell = accent;
    }
    bool numbered = self->zoom <= ZOOM_NUMBERS;
    if (!cell.look)
        cell.look = frozen ? TONE_FROZEN : TONE_INFO;
    if (self->per_cell > 1 && cell.urgency == 0)
        cell.glyph = 0;
    if (frozen && (numbered || (cell.is_label && cell.glyph)))
        cell.look |= STYLE_REVERSE;
    if (numbered && cell.is_label)
        cell.glyph = lowered(self, cell.glyph);
    if (!cell.glyph)
        cell.glyph = numbered ? L' ' : state_glyph(self, frozen, first_frozen);
    return cell;
}

/* False if the place is out of sight. */
static bool locate(const grid *self, int place, int *x, int *y)
{
    int cell = place / self->per_cell, column = cell / self->rows - self->first_column;
    *x = column * self->cell_width + (self->cell_width > 1);
    *y = cell % self->rows * self->cell_height;
    return column >= 0 && column < self->shown_columns;
}

static bool has_background(style look)
{
    return look & STYLE_REVERSE || (look & STYLE_TONE) == TONE_SELECTED;
}

static void draw_cell(const grid *self, int channel, int x, int y, grid_accent cell)
{
    if (self->zoom > ZOOM_NUMBERS) {
        draw_glyph(self->place, x, y, cell.look, cell.glyph);
        if (self->zoom == ZOOM_SPACED && has_background(cell.look))
            draw_glyph(self->place, x + 1, y, cell.look, L' ');
        return;
    }
    int digits = self->cell_width - 2;
    draw_format(self->place, x, y, cell.look, "%*d", digits, channel);
    draw_glyph(self->place, x + digits, y, cell.look, cell.glyph);
}

void grid_draw(const grid *self, const grid_content *content)
{
    int first = self->first_column * places_in_column(self);
    int end = first + self->shown_columns * places_in_column(self);
    for (int place = first, x, y; place < end; place += self->per_cell)
        if (locate(self, place, &x, &y))
            draw_cell(self, channel_at(content, place), x, y, cell_at(self, content, place));
}

void grid_show(area room, const grid_content *content)
{
    grid whole = {0};
    grid_lay_out(&whole, room, content->length, -1);
    grid_draw(&whole, content);
}

void grid_draw_cursor(const grid *self, const grid_content *content, int place, style look,
                      const char *brackets)
{
    int x, y;
    if (!locate(self, place, &x, &y))
        return;
    int channel = channel_at(content, place);
    grid_accent cell = cell_at(self, content, place - place % self->per_cell);
    /* Without colour the brackets must do, as reverse video means frozen. */
    if (!self->place.theme->coloured)
        look &= ~STYLE_TONE;
    /* A filled tile means frozen, so among tiles only the brackets are lit. */
    bool tiled = self->zoom <= ZOOM_NUMBERS || cell.is_label;
    cell.look = tiled ? cell.look | STYLE_BOLD : look;
    if (self->cell_width == 1) {
        /* The brackets cover the neighbours, and the cell shows this channel alone. */
        cell = (grid_accent){.glyph = content->set[channel] ? L'·' : L'■', .look = look};
    }
    area around = self->place;
    around.left--;
    around.width += 2;
    draw_cell(self, channel, x, y, cell);
    draw_glyph(around, x, y, look, (wchar_t)brackets[0]);
    draw_glyph(around, x + FLOE_MAX(self->cell_width, 2), y, look, (wchar_t)brackets[1]);
}

void grid_zoom(grid *self, int steps)
{
    self->zoomed = true;
    self->zoom -= steps;
}

int grid_navigate(const grid *self, int place, motion where)
{
    int column = places_in_column(self);
    if (where == MOVE_LEFT)
        return place >= column ? place - column : place;
    if (where == MOVE_RIGHT)
        return place + column < self->length ? place + column : place;
    return motion_apply(where, place, column * FLOE_MAX(self->shown_columns / 2, 1), self->length);
}

int grid_place_at(const grid *self, int column, int row)
{
    if (!area_holds(self->place, column, row))
        return -1;
    int x = FLOE_MAX(column - self->place.left - (self->cell_width > 1), 0) / self->cell_width;
    int y = (row - self->place.top) / self->cell_height;
    return ((self->first_column + x) * self->rows + y) * self->per_cell;
}
