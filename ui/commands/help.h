/* Help, made from the command table. */
#ifndef FLOE_UI_HELP_H
#define FLOE_UI_HELP_H

#include <stdio.h>

#include "ui/commands/command.h"

/* Every command by topic, and the forms of a DESIGN. */
void help_overview(FILE *out);

/* One command with all its options. */
void help_command(const command *about, FILE *out);

/* `text` wrapped to 79 columns from `column`, where the cursor is, on. */
void help_wrap(const char *text, int column, FILE *out);

#endif
