#include "ui/tui/screen/draw.h"

#include <curses.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/progress.h"
#include "store/escape.h"

area area_part(area whole, int x, int y, int width, int height)
{
    int left = FLOE_CLAMP(x, 0, whole.width), right = FLOE_CLAMP(x + width, left, whole.width);
    int top = FLOE_CLAMP(y, 0, whole.height), bottom = FLOE_CLAMP(y + height, top, whole.height);
    return (area){whole.left + left, whole.top + top, right - left, bottom - top, whole.theme};
}

area area_take_top(area *rest, int rows)
{
    area strip = area_part(*rest, 0, 0, rest->width, rows);
    rest->top += strip.height;
    rest->height -= strip.height;
    return strip;
}

area area_take_bottom(area *rest, int rows)
{
    area strip = area_part(*rest, 0, rest->height - rows, rest->width, rows);
    rest->height -= strip.height;
    return strip;
}

area area_take_left(area *rest, int columns)
{
    area strip = area_part(*rest, 0, 0, columns, rest->height);
    rest->left += strip.width;
    rest->width -= strip.width;
    return strip;
}

area area_take_right(area *rest, int columns)
{
    area strip = area_part(*rest, rest->width - columns, 0, columns, rest->height);
    rest->width -= strip.width;
    return strip;
}

area area_centre(area whole, int width, int height)
{
    return area_part(whole, (whole.width - width) / 2, (whole.height - height) / 2, width, height);
}

bool area_holds(area self, int column, int row)
{
    return column >= self.left && column < self.left + self.width && row >= self.top &&
           row < self.top + self.height;
}

static void put(area in, int x, int y, wchar_t glyph)
{
    const wchar_t text[] = {glyph, 0};
    mvaddnwstr(in.top + y, in.left + x, text, 1);
}

void draw_glyph(area in, int x, int y, style look, wchar_t glyph)
{
    if (x < 0 || x >= in.width || y < 0 || y >= in.height)
        return;
    theme_use(in.theme, look);
    put(in, x, y, theme_glyph(in.theme, glyph));
}

void draw_fill(area in, style look, wchar_t glyph)
{
    theme_use(in.theme, look);
    glyph = theme_glyph(in.theme, glyph);
    for (int y = 0; y < in.height; y++)
        for (int x = 0; x < in.width; x++)
            put(in, x, y, glyph);
}

/* Steps over one character of escaped text, and returns its width. */
static int next_glyph(const theme *look, const char **text, wchar_t *glyph)
{
    unsigned code = '?';
    int bytes = utf8_decode(*text, &code);
    *text += FLOE_MAX(bytes, 1);
    *glyph = theme_glyph(look, (wchar_t)code);
    int width = wcwidth(*glyph);
    if (width < 0)
        *glyph = L'?';
    return width < 0 ? 1 : width;
}

/* Paints the part of the text that lies in the area, and returns the x after all of it. */
static int paint(area in, int x, int y, const char *text)
{
    char *safe = escape_text(text, ESCAPE_TERMINAL);
    bool shown = y >= 0 && y < in.height && x < in.width && in.width > 0;
    for (const char *at = safe; *at;) {
        wchar_t glyph;
        int width = next_glyph(in.theme, &at, &glyph);
        if (shown && x + width > in.width) {
            put(in, in.width - 1, y, theme_glyph(in.theme, L'…'));
            shown = false;
        }
        if (shown && x >= 0 && (width > 0 || (x > 0 && x < in.width)))
            put(in, x, y, glyph);
        x += width;
    }
    free(safe);
    return x;
}

int text_width(const theme *look, const char *text)
{
    return paint((area){.theme = look}, 0, 0, text);
}

int draw_text(area in, int x, int y, style look, const char *text)
{
    theme_use(in.theme, look);
    return paint(in, x, y, text);
}

int draw_format(area in, int x, int y, style look, const char *format, ...)
{
    char text[1024];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    return draw_text(in, x, y, look, text);
}

int draw_right(area in, int end, int y, style look, const char *text)
{
    int x = FLOE_MAX(end - text_width(in.theme, text), 0);
    draw_text(area_part(in, 0, 0, end, in.height), x, y, look, text);
    return x;
}

/* The bytes of `text` that go on its first row. */
static size_t row_length(const theme *look, const char *text, int width)
{
    const char *at = text, *space = NULL;
    for (int x = 0; *at && *at != '\n';) {
        const char *before = at;
        wchar_t glyph;
        if (*at == ' ')
            space = at;
        x += next_glyph(look, &at, &glyph);
        if (x > width && before > text)
            return (size_t)((space && space > text ? space : before) - text);
    }
    return (size_t)(at - text);
}

static int wrap(area in, style look, const char *text, bool centred)
{
    int y = 0;
    for (; *text; y++) {
        size_t length = row_length(in.theme, text, in.width);
        if (y < in.height) {
            char *row = floe_sprintf("%.*s", (int)length, text);
            draw_text(in, centred ? (in.width - text_width(in.theme, row)) / 2 : 0, y, look, row);
            free(row);
        }
        text += length;
        text += *text == ' ' || *text == '\n';
    }
    return y;
}

int draw_wrapped(area in, style look, const char *text)
{
    return wrap(in, look, text, false);
}

void draw_notice(area in, const char *text)
{
    area column = area_centre(in, 64, in.height);
    int rows = draw_wrapped(area_part(column, 0, 0, column.width, 0), TONE_FAINT, text);
    wrap(area_centre(column, column.width, rows), TONE_FAINT, text, true);
}

area draw_box(area in, bool focused, const char *title)
{
    style edge = focused ? TONE_ACCENT : TONE_FAINT;
    int right = in.width - 1, bottom = in.height - 1;
    draw_fill(area_part(in, 1, 1, right - 1, bottom - 1), TONE_PLAIN, L' ');
    draw_fill(area_part(in, 0, 0, in.width, 1), edge, L'─');
    draw_fill(area_part(in, 0, bottom, in.width, 1), edge, L'─');
    draw_fill(area_part(in, 0, 0, 1, in.height), edge, L'│');
    draw_fill(area_part(in, right, 0, 1, in.height), edge, L'│');
    draw_glyph(in, 0, 0, edge, L'╭');
    draw_glyph(in, right, 0, edge, L'╮');
    draw_glyph(in, 0, bottom, edge, L'╰');
    draw_glyph(in, right, bottom, edge, L'╯');
    if (title && *title)
        draw_format(area_part(in, 1, 0, in.width - 2, 1), 0, 0,
                    focused ? TONE_ACCENT | STYLE_BOLD : TONE_PLAIN, " %s ", title);
    return area_part(in, 2, 1, in.width - 4, in.height - 2);
}

void draw_box_note(area box, bool bottom, style look, const char *text)
{
    area edge = area_part(box, 1, bottom ? box.height - 1 : 0, box.width - 2, 1);
    char *spaced = floe_sprintf(" %s ", text);
    draw_right(edge, edge.width, 0, look, spaced);
    free(spaced);
}

void draw_scrollbar(area box, int first, int shown, int count)
{
    area track = area_part(box, box.width - 1, 1, 1, box.height - 2);
    if (shown >= count)
        return;
    int size = FLOE_MAX(track.height * shown / count, 1);
    int top = (int)lround((double)(track.height - size) * first / (count - shown));
    draw_fill(area_part(track, 0, top, 1, size), TONE_ACCENT, L'┃');
}

void draw_bar(area in, double fraction)
{
    int from = 0, size = (int)lround(in.width * fmin(fraction, 1));
    if (!(fraction >= 0)) {
        size = 3;
        from = (int)fmod(floe_now() * 10, in.width + size) - size;
    }
    draw_fill(area_part(in, 0, 0, in.width, 1), TONE_FAINT, L'░');
    draw_fill(area_part(in, from, 0, size, 1), TONE_ACCENT, L'█');
}
