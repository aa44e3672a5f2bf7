/* All the options of a command: its own, and those of the groups that it takes. */
#ifndef FLOE_UI_OPTIONS_H
#define FLOE_UI_OPTIONS_H

#include "ui/commands/command.h"

/* Shared options that are described together. */
typedef struct {
    const char *name;
    const char *purpose;   /* a sentence, or NULL */
    option_groups needs;   /* a command takes them if it has all of these */
    const option *options; /* ending in {0} */
} option_group;

/* In the order of help, ending in {0}. Of two options with one name, a command takes the first. */
extern const option_group shared_groups[];

enum {
    MOST_OPTIONS = 64
};

typedef struct {
    const option *items[MOST_OPTIONS];
    const option_group *groups[MOST_OPTIONS]; /* of each; NULL for the command's own, which lead */
    int count;
} option_list;

/* An option of its own hides a shared one of the same name. */
option_list options_of(const command *about);

/* The options of some groups, without --db and --help. */
option_list options_in(option_groups groups);

/* The same with those two. */
option_list options_shared(option_groups groups);

/* NULL if there is none. `name` has no dashes; "o" is "output" and "h" is "help". */
const option *options_find(const option_list *list, const char *name);

/* "-" or "--". */
const char *option_dashes(const option *about);

#endif
