/*
 * Drawing in a rectangle of the screen. Nothing spills out of it, so any size will do. Text is
 * UTF-8 and may be a user's: controls are spelled out, and without Unicode the glyphs that theme.c
 * lists turn into ASCII.
 */
#ifndef FLOE_UI_TUI_DRAW_H
#define FLOE_UI_TUI_DRAW_H

#include "ui/tui/screen/theme.h"

/* Columns `x` and rows `y` below count from its top left corner. */
typedef struct {
    int left, top, width, height;
    const theme *theme;
} area;

/* Each cuts a strip off `rest`, at most all of it, and returns the strip. */
area area_take_top(area *rest, int rows);
area area_take_bottom(area *rest, int rows);
area area_take_left(area *rest, int columns);
area area_take_right(area *rest, int columns);

/* The part of `whole` that this rectangle covers. */
area area_part(area whole, int x, int y, int width, int height);
area area_centre(area whole, int width, int height);

/* Whether it holds this cell of the screen. */
bool area_holds(area self, int column, int row);

void draw_glyph(area in, int x, int y, style look, wchar_t glyph);
void draw_fill(area in, style look, wchar_t glyph);

/* Text that is too long ends in an ellipsis. Each returns the x after the text. */
int draw_text(area in, int x, int y, style look, const char *text);
int draw_format(area in, int x, int y, style look, const char *format, ...) FLOE_PRINTF(5, 6);

/* Text that ends just before `end`. Returns the x at which it starts. */
int draw_right(area in, int end, int y, style look, const char *text);

/* The columns that draw_text() would fill. */
int text_width(const theme *look, const char *text);

/* Wraps at spaces and line breaks. Returns the rows that all of it needs, drawn or not. */
int draw_wrapped(area in, style look, const char *text);

/* Wrapped in the middle: what an empty pane says. */
void draw_notice(area in, const char *text);

/* Clears it and draws a frame. Returns the inside, less a column of margin on each side. */
area draw_box(area in, bool focused, const char *title);

/* A few words at the right of that box's top edge, or its bottom edge. */
void draw_box_note(area box, bool bottom, style look, const char *text);

/* On that box's right edge, if the `shown` rows from `first` are not all `count`. */
void draw_scrollbar(area box, int first, int shown, int count);

/* A progress bar across row 0. A negative fraction is unknown, and the bar then sweeps. */
void draw_bar(area in, double fraction);

#endif
