#include "ui/tui/screen/input.h"

#include <ctype.h>
#include <curses.h>
#include <limits.h>

#include "base/memory.h"
#include "store/escape.h"

enum {
    SEQUENCE_GAP_MS = 25 /* the longest pause inside one key's bytes */
};

static const struct {
    int from_curses;
    key_code key;
    const char *name;
} named_keys[] = {
    {' ', ' ', "Space"},
    {'\t', PRESS_TAB, "Tab"},
    {'\n', PRESS_ENTER, "Enter"},
    {KEY_ENTER, PRESS_ENTER, "Enter"},
    {PRESS_ESCAPE, PRESS_ESCAPE, "Esc"},
    {'\b', PRESS_BACKSPACE, "Backspace"},
    {KEY_BACKSPACE, PRESS_BACKSPACE, "Backspace"},
    {KEY_UP, PRESS_UP, "Up"},
    {KEY_DOWN, PRESS_DOWN, "Down"},
    {KEY_LEFT, PRESS_LEFT, "Left"},
    {KEY_RIGHT, PRESS_RIGHT, "Right"},
    {KEY_PPAGE, PRESS_PAGE_UP, "PgUp"},
    {KEY_NPAGE, PRESS_PAGE_DOWN, "PgDn"},
    {KEY_HOME, PRESS_HOME, "Home"},
    {KEY_END, PRESS_END, "End"},
    {KEY_DC, PRESS_DELETE, "Del"},
    {KEY_BTAB, PRESS_BACK_TAB, "Shift-Tab"},
    {KEY_F(1), PRESS_F1, "F1"},
};

static const input_event ignored = {.kind = INPUT_IGNORED};

static input_event pressed(key_code key)
{
    return (input_event){.kind = INPUT_KEY, .key = key};
}

static int next_byte(int wait_ms)
{
    timeout(wait_ms);
    return getch();
}

/* xterm's button code, and its cell counted from 1. */
static input_event mouse_report(long code, long column, long row, bool released)
{
    enum {
        LEFT = 0,
        RIGHT = 2,
        ANY_RELEASE = 3,
        MODIFIERS = 4 | 8 | 16,
        WHEEL_UP = 64,
        WHEEL_DOWN = 65,
    };
    long button = code & ~(long)MODIFIERS;
    input_event event = {.kind = INPUT_MOUSE,
                         .mouse = {MOUSE_PRESS, (int)column - 1, (int)row - 1}};
    if (button == ANY_RELEASE || (released && button == LEFT))
        event.mouse.action = MOUSE_RELEASE;
    else if (!released && button == RIGHT)
        event.mouse.action = MOUSE_RIGHT;
    else if (button == WHEEL_UP || button == WHEEL_DOWN)
        event.mouse.action = button == WHEEL_UP ? MOUSE_WHEEL_UP : MOUSE_WHEEL_DOWN;
    else if (button != LEFT)
        return ignored;
    return event;
}

/*
 * What follows Esc [. The mouse is decoded here, as curses drops reports that arrive together. Any
 * other sequence is one that terminfo lacks, and its bytes must not act as keys.
 */
static input_event read_sequence(void)
{
    long numbers[3] = {0};
    int count = 0, byte = next_byte(SEQUENCE_GAP_MS);
    if (byte == 'M') {
        for (int i = 0; i < FLOE_COUNT(numbers); i++)
            numbers[i] = next_byte(SEQUENCE_GAP_MS) - ' ';
        return mouse_report(numbers[0], numbers[1], numbers[2], false);
    }
    bool is_mouse = byte == '<';
    for (; byte >= ' ' && byte < '@'; byte = next_byte(SEQUENCE_GAP_MS)) {
        count += byte == ';';
        if (isdigit(byte) && count < FLOE_COUNT(numbers))
            numbers[count] = FLOE_MIN(numbers[count] * 10 + byte - '0', SHRT_MAX);
    }
    if (!is_mouse || count != 2 || (byte != 'M' && byte != 'm'))
        return ignored;
    return mouse_report(numbers[0], numbers[1], numbers[2], byte == 'm');
}

/* Esc alone, Alt with a key, or a sequence. */
static input_event read_escaped(void)
{
    int next = next_byte(0);
    if (next == '[')
        return read_sequence();
    if (next == KEY_BACKSPACE || next == PRESS_BACKSPACE)
        return pressed(PRESS_ALT | PRESS_BACKSPACE);
    if ((next >= 'a' && next <= 'z') || next == '.')
        return pressed(PRESS_ALT | next);
    if (next != ERR)
        ungetch(next);
    return pressed(PRESS_ESCAPE);
}

/* Decoded here, and not by curses, so that it is the same in every locale. */
static input_event read_character(int first)
{
    char bytes[5] = {(char)first};
    int count = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : first >= 0xc0 ? 2 : 1;
    for (int i = 1; i < count; i++) {
        int next = next_byte(SEQUENCE_GAP_MS);
        if (next < 0x80 || next >= 0xc0) {
            if (next != ERR)
                ungetch(next);
            return ignored;
        }
        bytes[i] = (char)next;
    }
    unsigned code = 0;
    return utf8_decode(bytes, &code) > 0 && code != 0 ? pressed((key_code)code) : ignored;
}

input_event input_read(void)
{
    int first = next_byte(0);
    if (first == ERR)
        return (input_event){.kind = INPUT_NONE};
    if (first == PRESS_ESCAPE)
        return read_escaped();
    for (int i = 0; i < FLOE_COUNT(named_keys); i++)
        if (named_keys[i].from_curses == first)
            return pressed(named_keys[i].key);
    return first < KEY_MIN ? read_character(first) : ignored;
}

void input_put_back(key_code key)
{
    ungetch(key);
}

key_label key_describe(key_code key)
{
    key_label name = {{(char)key}};
    if (key < ' ')
        snprintf(name.text, sizeof name.text, "Ctrl-%c", key + '@');
    for (int i = 0; i < FLOE_COUNT(named_keys); i++)
        if (named_keys[i].key == key)
            snprintf(name.text, sizeof name.text, "%s", named_keys[i].name);
    return name;
}
