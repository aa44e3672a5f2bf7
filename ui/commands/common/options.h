/* All the options of a command: its own, and those of the groups that it takes. */
#ifndef FLOE_UI_OPTIONS_H
#define FLOE_UI_OPTIONS_H

#include "ui/commands/command.h"

enum {
    MOST_OPTIONS = 64
};

typedef struct {
    const option *items[MOST_OPTIONS];
    int count;
    int own; /* how many, at the front, are the command's own */
} option_list;

/* An option of its own hides a shared one of the same name. */
option_list options_of(const command *about);

/* The options of some groups, with those that every command takes. */
option_list options_shared(option_groups groups);

/* NULL if there is none. `name` has no dashes; "o" is "output" and "h" is "help". */
const option *options_find(const option_list *list, const char *name);

/* "-" or "--". */
const char *option_dashes(const option *about);

#endif
