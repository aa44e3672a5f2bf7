#include "ui/tui/widgets/page.h"

#include <string.h>

#include "base/memory.h"

enum {
    SIDEWAYS_STEP = 8
};

static int characters_in(const char *line)
{
    int count = 0;
    for (; *line; line++)
        count += (*line & 0xc0) != 0x80;
    return count;
}

void page_set(page *self, const char *text)
{
    page_free(self);
    self->text = floe_strdup(text);
    int most = 1;
    for (const char *at = text; *at; at++)
        most += *at == '\n';
    self->lines = FLOE_NEW(const char *, most);
    for (char *rest = self->text; rest && *rest;) {
        const char *line = strsep(&rest, "\n");
        int width = characters_in(line);
        self->width = FLOE_MAX(self->width, width);
        self->lines[self->count++] = line;
    }
}

void page_free(page *self)
{
    free(self->text);
    free(self->lines);
    self->text = NULL;
    self->lines = NULL;
    self->count = self->width = 0;
}

void page_draw(page *self, area place)
{
    self->place = place;
    self->first = FLOE_CLAMP(self->first, 0, self->count - place.height);
    self->shift = FLOE_CLAMP(self->shift, 0, self->width - place.width);
    for (int y = 0; y < FLOE_MIN(place.height, self->count - self->first); y++) {
        const char *line = self->lines[self->first + y];
        bool heading = self->headings && *line != ' ';
        draw_text(place, -self->shift, y, heading ? TONE_ACCENT | STYLE_BOLD : TONE_PLAIN, line);
    }
}

void page_navigate(page *self, motion where)
{
    if (where == MOVE_LEFT || where == MOVE_RIGHT)
        self->shift += where == MOVE_LEFT ? -SIDEWAYS_STEP : SIDEWAYS_STEP;
    else
        self->first =
            motion_apply(where, self->first, FLOE_MAX(self->place.height - 1, 1), self->count);
}
