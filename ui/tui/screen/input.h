/* Keys and the mouse. */
#ifndef FLOE_UI_TUI_INPUT_H
#define FLOE_UI_TUI_INPUT_H

#include <stdbool.h>

/* A Unicode character, a control character, or one of these. */
typedef int key_code;
enum {
    PRESS_TAB = '\t',
    PRESS_ENTER = '\r',
    PRESS_ESCAPE = 0x1b,
    PRESS_BACKSPACE = 0x7f,
    PRESS_UP = 0x110000,
    PRESS_DOWN,
    PRESS_LEFT,
    PRESS_RIGHT,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_HOME,
    PRESS_END,
    PRESS_DELETE,
    PRESS_BACK_TAB,
    PRESS_F1,
    PRESS_ALT = 1 << 24, /* added to a key */
};

#define CONTROL(letter) ((letter) - 'a' + 1)

typedef enum {
    MOUSE_PRESS,
    MOUSE_RELEASE,
    MOUSE_RIGHT,
    MOUSE_WHEEL_UP,
    MOUSE_WHEEL_DOWN,
} mouse_action;

typedef struct {
    mouse_action action;
    int column, row; /* of the screen */
} mouse_event;

typedef struct {
    enum {
        INPUT_NONE,    /* nothing is waiting */
        INPUT_IGNORED, /* something came that means nothing here */
        INPUT_KEY,
        INPUT_MOUSE,
    } kind;
    key_code key;
    mouse_event mouse;
} input_event;

/* Never waits for a key to be pressed. */
input_event input_read(void);

/* Has this ASCII key read next. */
void input_put_back(key_code key);

typedef struct {
    char text[16];
} key_label;

/* In ASCII: "x", "Space", "Ctrl-R", "PgUp". */
key_label key_describe(key_code key);

#endif
