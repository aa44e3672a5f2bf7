#include "ui/tui/screen/theme.h"

#include <curses.h>
#include <langinfo.h>
#include <string.h>

#include "base/memory.h"

enum {
    OWN = -1 /* the terminal's own colour */
};

/* With 256 colours, and with 8. */
static const struct {
    short rich, plain;
} inks[TONE_COUNT] = {
    [TONE_PLAIN] = {OWN, OWN},
    [TONE_FAINT] = {244, OWN},
    [TONE_ACCENT] = {32, COLOR_CYAN},
    [TONE_GOOD] = {34, COLOR_GREEN},
    [TONE_BAD] = {167, COLOR_RED},
    [TONE_WARNING] = {172, COLOR_MAGENTA},
    [TONE_FROZEN] = {68, COLOR_CYAN},
    [TONE_INFO] = {OWN, OWN},
    [TONE_SELECTED] = {231, COLOR_WHITE},
    [TONE_SERIES] = {32, COLOR_CYAN},
    {166, COLOR_RED},
    {35, COLOR_GREEN},
    {170, COLOR_MAGENTA},
    {136, COLOR_YELLOW},
    {37, COLOR_BLUE},
    {99, COLOR_MAGENTA},
    {161, COLOR_RED},
    [TONE_HEAT] = {167, COLOR_RED},
    {172, COLOR_MAGENTA},
    {142, COLOR_YELLOW},
    {71, COLOR_GREEN},
    {37, COLOR_CYAN},
    {33, COLOR_BLUE},
};

static const struct {
    const wchar_t *glyphs;
    char ascii;
} stand_ins[] = {
    {L"─━–−", '-'}, {L"│▏", '|'},  {L"╭╮╰╯├┤┬┴┼▒", '+'}, {L"█■┃", '#'}, {L"·░", '.'}, {L"▲↑", '^'},
    {L"▼↓", 'v'},   {L"◀←‹", '<'}, {L"▶→›", '>'},        {L"…", '~'},   {L"◆", 'X'},  {L"○", 'o'},
    {L"●★•", '*'},  {L"▣", 'F'},   {L"⊘", '/'},          {L"◉", 'I'},   {L"▀", '"'},  {L"▄", ','},
    {L"▓", '%'},    {L"×✗", 'x'},  {L"✓", '+'},          {L"±", '~'},
};

static bool start_colours(void)
{
    const char *refusal = getenv("NO_COLOR");
    if ((refusal && *refusal) || !has_colors() || start_color() == ERR)
        return false;
    if (use_default_colors() == ERR || COLOR_PAIRS <= TONE_COUNT)
        return false;
    bool rich = COLORS >= 256;
    for (int t = 1; t < TONE_COUNT; t++) {
        int paper = t != TONE_SELECTED ? OWN : rich ? 25 : COLOR_BLUE;
        init_pair((short)t, rich ? inks[t].rich : inks[t].plain, (short)paper);
    }
    return true;
}

theme theme_detect(void)
{
    bool utf8 = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    return (theme){.coloured = start_colours(), .utf8 = utf8, .unicode = utf8};
}

void theme_use(const theme *self, style look)
{
    int ink = look & STYLE_TONE;
    if (!self->coloured && ink == TONE_SELECTED)
        look ^= STYLE_REVERSE;
    attr_t attributes = (look & STYLE_BOLD ? A_BOLD : 0) | (look & STYLE_REVERSE ? A_REVERSE : 0) |
                        (look & STYLE_UNDERLINE ? A_UNDERLINE : 0);
    (wattr_set)(stdscr, attributes, (short)(self->coloured ? ink : 0), NULL);
}

wchar_t theme_glyph(const theme *self, wchar_t glyph)
{
    if (glyph < 0x80 || self->unicode)
        return glyph;
    for (int i = 0; i < FLOE_COUNT(stand_ins); i++)
        if (wcschr(stand_ins[i].glyphs, glyph))
            return stand_ins[i].ascii;
    return self->utf8 ? glyph : L'?';
}
