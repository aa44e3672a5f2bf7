/* Colours and glyphs, within what the terminal and the user allow. */
#ifndef FLOE_UI_TUI_THEME_H
#define FLOE_UI_TUI_THEME_H

#include <stdbool.h>
#include <wchar.h>

#include "ui/plot/plot.h"

enum {
    HEAT_STEPS = 6
};

/* Each is of middling brightness on the terminal's own background, so light and dark both do. */
typedef enum {
    TONE_PLAIN,
    TONE_FAINT,
    TONE_ACCENT,
    TONE_GOOD,
    TONE_BAD,
    TONE_WARNING,
    TONE_FROZEN,
    TONE_INFO,
    TONE_SELECTED, /* has a background of its own, or is in reverse video */
    TONE_SERIES,   /* + a plot's colour */
    TONE_HEAT = TONE_SERIES + PLOT_COLOURS, /* + a step, from bad to good */
    TONE_COUNT = TONE_HEAT + HEAT_STEPS
} tone;

/* A tone with any of these: TONE_BAD | STYLE_BOLD. They show without colour too. */
typedef int style;
enum {
    STYLE_TONE = 0xff,
    STYLE_BOLD = 1 << 8,
    STYLE_REVERSE = 1 << 9,
    STYLE_UNDERLINE = 1 << 10,
};

typedef struct {
    bool coloured;
    bool utf8;    /* the terminal takes it */
    bool unicode; /* and the user wants lines and plots drawn with it */
} theme;

/* For the terminal that is open. It heeds NO_COLOR and the locale. */
theme theme_detect(void);

/* Makes `look` the style of what is drawn next. */
void theme_use(const theme *self, style look);

/* `glyph`, or the ASCII character that stands in for it. */
wchar_t theme_glyph(const theme *self, wchar_t glyph);

#endif
