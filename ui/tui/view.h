/* A view, or a window over one such as the pager, and the table of its keys. */
#ifndef FLOE_UI_TUI_VIEW_H
#define FLOE_UI_TUI_VIEW_H

#include "ui/tui/screen/draw.h"
#include "ui/tui/screen/input.h"

typedef struct workbench workbench;
typedef struct view_class view_class;

/* In the order of their number keys. */
typedef enum {
    VIEW_EDIT,
    VIEW_COMPARE,
    VIEW_FRONTS,
    VIEW_CURVES,
    VIEW_CATALOGUE,
    VIEW_JOBS,
    VIEW_COUNT
} view_id;

/* A view's own state embeds this as its first member. */
typedef struct {
    const view_class *class;
    workbench *bench;
    bool closed; /* a window sets it, and is then taken away */
} view;

typedef enum {
    MOVE_UP,
    MOVE_DOWN,
    MOVE_LEFT,
    MOVE_RIGHT,
    MOVE_PAGE_UP,
    MOVE_PAGE_DOWN,
    MOVE_FIRST,
    MOVE_LAST,
} motion;

enum {
    KEYS_THROUGH = -1 /* {'1', KEYS_THROUGH, '6'}: the argument rises by one for each */
};

/* The help, the hint line and the manual are made from these. A table ends in a zeroed row. */
typedef struct {
    key_code keys[3];
    const char *hint; /* a word or two for the hint line, or NULL; the first rows that fit show */
    const char *help; /* a phrase of at most 56 characters */
    void (*act)(view *self, int argument);
    int argument;
    bool (*applies)(const view *self); /* NULL for always; else the key falls to a later row */
    bool (*hinted)(const view *self);  /* NULL to show the hint whenever the key applies */
} binding;

/* A word or a mark on the screen, and what it means, in ASCII. A table ends in a zeroed row. */
typedef struct {
    const char *term, *meaning;
} glossary_entry;

/* A view has `name`, `about`, `bindings` and `draw`, a window all but `about`; the rest may be
 * NULL. */
struct view_class {
    const char *name;
    const char *about; /* the paragraph that opens its help */
    const glossary_entry *glossary;
    const binding *bindings; /* tried before those of every view, in views.c */
    bool gives_way;          /* a window that closes for a key of every view, such as : */
    size_t size;             /* of its state, which starts zeroed */
    void (*start)(view *self);
    void (*release)(view *self); /* what the state holds, tasks too; not the state itself */
    /*
     * Catches up with tasks, the document and the catalogue. While the view is in front, it is
     * called before each draw and a few times a second. True if there is something new to draw.
     */
    bool (*poll)(view *self);
    void (*draw)(view *self, area body);
    plot *(*plot)(const view *self);            /* a new plot like the one on the screen, or NULL */
    void (*navigate)(view *self, motion where); /* the arrows, hjkl and the like */
    /* False if it was of no use; the wheel then moves up or down. */
    bool (*point)(view *self, const mouse_event *mouse);
    /* After REQUEST_FILTER it gets the text at each key, and on Esc the text that it began with. */
    void (*filter)(view *self, const char *text);
    const char *filter_help; /* shown above that prompt */
};

view *view_create(const view_class *class, workbench *bench);
void view_destroy(view *self);

/* Actions for a table of keys: closing a window, and a motion. */
void view_close(view *self, int unused);
void view_navigate(view *self, int where);

/* Runs the first row of `table` that has this key and applies. False if there is none. */
bool view_press(view *self, const binding *table, key_code key);

/* The row to which `where` leads from `row`, among `count` rows of which `page` show at once. */
int motion_apply(motion where, int row, int page, int count);

#endif
