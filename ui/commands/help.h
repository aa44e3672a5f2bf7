/* Help, made from the command table. */
#ifndef FLOE_UI_HELP_H
#define FLOE_UI_HELP_H

#include <stdio.h>

#include "ui/commands/command.h"

typedef struct {
    char text[400];
} help_phrase;

/* The headings, by command_topic. */
extern const char *const help_topic_names[];

typedef struct {
    const char *example, *meaning;
} help_design_form;

/* What a design is, as the lead-in to its forms, which end in {0}. */
extern const char help_design_meaning[];
extern const help_design_form help_design_forms[];

/* What `help` explains besides the commands. It ends in {0}. */
typedef struct {
    const char *name;
    void (*write)(FILE *out);
} help_page;

extern const help_page help_pages[];

/* "swap I J"; "--list L"; an option's help with its choices. */
help_phrase help_usage(const command *about);
help_phrase help_option_usage(const option *about);
help_phrase help_option_meaning(const option *about);

/* Every command by topic, and the forms of a DESIGN. */
void help_overview(FILE *out);

/* One command with all its options. */
void help_command(const command *about, FILE *out);

/* `text` wrapped to 79 columns from `column`, where the cursor is, on. */
void help_wrap(const char *text, int column, FILE *out);

#endif
